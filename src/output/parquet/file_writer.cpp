#include "output/parquet/file_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/endings.hpp"
#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "io/unnamed_file.hpp"
#include "output/parquet/thrift_writer.hpp"

namespace graphmill::parquet {
namespace {

// Readers divide their work by row groups, and some hold one whole, however well it was compressed.
constexpr std::uint32_t kMostGroupRows = 1U << 20U;
constexpr std::uint32_t kMostRawChunkBytes = 64 * kMiB;
constexpr std::size_t kParquetWriteBytes = 64 * kKiB;
// LIST, as a ConvertedType and as a field of LogicalType.
constexpr unsigned kConvertedList = 3;
constexpr unsigned kLogicalList = 3;

std::filesystem::path without_compression(const std::filesystem::path& path) {
  if (compression_ending(path).empty()) return path;
  throw UsageError(fmt::format("{}: Parquet is compressed within; leave out {}", printable(path.string()),
                               compression_ending(path)));
}

// A column that never had a value is taken for whole numbers.
Physical physical_of(CellType type) {
  if (type == CellType::text) return Physical::byte_array;
  return type == CellType::real ? Physical::float64 : Physical::int64;
}

}  // namespace

FileWriter::FileWriter(const std::filesystem::path& path, const std::atomic<bool>* cancel, std::size_t group_bytes,
                       std::uint64_t small_groups)
    : file_(without_compression(path), cancel), group_bytes_(group_bytes), small_groups_(small_groups), path_(path) {
  if (file_.is_terminal()) throw UsageError("Parquet is not for a terminal; use -o FILE or a pipe");
  write(kMagic);
}

void FileWriter::add_column(std::string_view name, CellType type) { columns_.push_back({std::string(name), type}); }

void FileWriter::add(std::span<const EncodedPage> pages) {
  std::size_t bytes = 0;
  for (const EncodedPage& page : pages) bytes += page.bytes.size();
  const bool is_large =
      std::ranges::any_of(columns_, [](const Column& c) { return c.raw_bytes >= kMostRawChunkBytes; });
  const bool is_full = held_bytes_ + bytes > group_bytes_;
  if (held_rows_ >= kMostGroupRows || is_large || (is_full && groups_ < small_groups_)) {
    end_group();
  } else if (is_full) {
    spill();
  }
  for (std::size_t i = 0; i < pages.size(); ++i) {
    Column& column = columns_[i];
    column.type = pages[i].type;
    column.needs_unsigned = column.needs_unsigned || pages[i].needs_unsigned;
    column.pages.push_back(pages[i].bytes);
    column.raw_bytes += static_cast<std::uint32_t>(pages[i].raw_bytes);
    column.is_list = pages[i].items > 0;
    column.items += static_cast<std::uint32_t>(pages[i].items);
  }
  held_bytes_ += bytes;
  held_rows_ += static_cast<std::uint32_t>(pages[0].rows);
}

void FileWriter::write(std::string_view bytes) {
  size_ += bytes.size();
  if (pending_.size() + bytes.size() < kParquetWriteBytes) {
    pending_ += bytes;
    return;
  }
  file_.write(std::as_bytes(std::span(pending_)));
  file_.write(std::as_bytes(std::span(bytes)));
  pending_.clear();
}

void FileWriter::spill() {
  if (!spill_) {
    const bool is_stream = path_ == "-" || std::filesystem::is_other(path_);
    spill_ = create_unnamed_file(
        is_stream ? std::filesystem::temp_directory_path()
                  : std::filesystem::weakly_canonical(std::filesystem::absolute(path_)).parent_path());
  }
  for (Column& column : columns_) {
    for (const std::string& page : column.pages) {
      const Bytes bytes = std::as_bytes(std::span(page));
      spill_.write(spilled_bytes_, bytes);
      column.spilled.push_back({spilled_bytes_, page.size(), checksum(bytes)});
      spilled_bytes_ += page.size();
    }
    column.pages.clear();
  }
  held_bytes_ = 0;
}

void FileWriter::write_spilled(Column& column) {
  std::string page;
  for (const SpilledPage& spilled : column.spilled) {
    page.resize(spilled.size);
    const std::span bytes = std::as_writable_bytes(std::span(page));
    if (spill_.read(spilled.offset, bytes) != spilled.size || checksum(bytes) != spilled.checksum) {
      throw IoError(fmt::format("{} came back changed; check that disk", printable(spill_.path().string())));
    }
    write(page);
  }
  column.spilled.clear();
}

void FileWriter::end_group() {
  if (held_rows_ == 0) return;
  ++groups_;
  rows_ += held_rows_;
  ledger_.push_back(std::exchange(held_rows_, 0));
  for (Column& column : columns_) {
    const std::uint64_t start = size_;
    write_spilled(column);
    for (const std::string& page : column.pages) write(page);
    column.pages.clear();
    ledger_.push_back(static_cast<std::uint32_t>(size_ - start));
    ledger_.push_back(std::exchange(column.raw_bytes, 0));
    if (column.is_list) ledger_.push_back(std::exchange(column.items, 0));
  }
  held_bytes_ = spilled_bytes_ = 0;
}

void FileWriter::put_schema(std::string& out) const {
  ThriftRecord(out).text(4, "schema").i32(5, columns_.size()).end();
  for (const Column& column : columns_) {
    if (column.is_list) {
      ThriftRecord list(out);
      list.i32(3, Repetition::required).text(4, column.name).i32(5, 1).i32(6, kConvertedList);
      ThriftRecord logical = list.record(10);
      logical.record(kLogicalList).end();
      logical.end();
      list.end();
      ThriftRecord(out).i32(3, Repetition::repeated).text(4, "list").i32(5, 1).end();
    }
    ThriftRecord element(out);
    element.i32(1, physical_of(column.type)).i32(3, column.is_list ? Repetition::required : Repetition::optional);
    element.text(4, column.is_list ? "element" : column.name);
    if (column.type == CellType::text) {
      ThriftRecord logical = element.i32(6, Converted::utf8).record(10);
      logical.record(static_cast<unsigned>(Logical::string)).end();
      logical.end();
    }
    // Spark has no unsigned type, so that is kept for when it is needed.
    if (column.needs_unsigned) {
      ThriftRecord logical = element.i32(6, Converted::uint64).record(10);
      logical.record(static_cast<unsigned>(Logical::integer)).i8(1, 64).flag(2, false).end();
      logical.end();
    }
    element.end();
  }
}

void FileWriter::put_group(std::string& out, std::uint64_t& offset) {
  const auto take = [this] {
    const std::uint64_t number = ledger_.front();
    ledger_.pop_front();
    return number;
  };
  const std::uint64_t rows = take();
  std::uint64_t raw_total = 0;
  ThriftRecord group(out);
  group.list(1, Wire::record, columns_.size());
  for (const Column& column : columns_) {
    const std::uint64_t stored = take();
    const std::uint64_t raw = take();
    const std::uint64_t values = column.is_list ? take() : rows;
    ThriftRecord chunk(out);
    ThriftRecord metadata = chunk.i64(2, offset).record(3);
    const bool whole = column.type == CellType::whole;
    metadata.i32(1, physical_of(column.type)).list(2, Wire::i32, whole ? 3 : 2);
    put_zigzag(out, static_cast<std::int64_t>(Encoding::plain));
    put_zigzag(out, static_cast<std::int64_t>(Encoding::rle));
    if (whole) put_zigzag(out, static_cast<std::int64_t>(Encoding::delta_binary_packed));
    metadata.list(3, Wire::binary, column.is_list ? 3 : 1);
    put_binary(out, column.name);
    if (column.is_list) {
      put_binary(out, "list");
      put_binary(out, "element");
    }
    metadata.i32(4, Codec::zstd).i64(5, values).i64(6, raw).i64(7, stored).i64(9, offset).end();
    chunk.end();
    offset += stored;
    raw_total += raw;
  }
  group.i64(2, raw_total).i64(3, rows).end();
}

void FileWriter::finish(std::string_view exported) {
  end_group();
  const std::uint64_t footer_start = size_;
  std::string out;
  ThriftRecord footer(out);
  footer.i32(1, 1).list(2, Wire::record,
                        1 + columns_.size() + 2 * std::ranges::count(columns_, true, &Column::is_list));
  put_schema(out);
  footer.i64(3, rows_).list(4, Wire::record, groups_);
  for (std::uint64_t offset = kMagic.size(); !ledger_.empty(); out.clear()) {
    put_group(out, offset);
    write(out);
  }
  if (!exported.empty()) {
    footer.list(5, Wire::record, 1);
    ThriftRecord(out).text(1, kExportKey).text(2, exported).end();
  }
  footer.text(6, "graphmill").end();
  put_word32(out, size_ + out.size() - footer_start);
  write(out += kMagic);
  file_.write(std::as_bytes(std::span(pending_)));
  file_.commit();
}

}  // namespace graphmill::parquet
