#include "formats/parquet/footer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/printable.hpp"

namespace graphmill::parquet {
namespace {

// The footer's length, and the magic.
constexpr std::size_t kTrailerBytes = 8;
constexpr std::size_t kLongestExportNote = kKiB;
// Sums of rows stay far from overflow.
constexpr std::uint64_t kMostRows = std::uint64_t{1} << 56U;

DecodeError encrypted_file() { return DecodeError{"this Parquet file is encrypted; save a copy without encryption"}; }

// Leaves `in` on the footer.
void select_footer(FileRange& in, std::uint64_t size) {
  in.select(0, size);
  if (in.peek(kMagic.size()).starts_with(kEncryptedMagic)) throw encrypted_file();
  if (!in.peek(kMagic.size()).starts_with(kMagic)) throw DecodeError("this is not Parquet, which starts with PAR1");
  in.select(std::max(size, kMagic.size() + kTrailerBytes) - kTrailerBytes, size);
  if (in.peek(kTrailerBytes).size() < kTrailerBytes || !in.peek(kTrailerBytes).ends_with(kMagic)) {
    throw DecodeError(fmt::format("this Parquet file ends at offset {} without its footer; is it cut off?", size));
  }
  const std::uint64_t length = in.word32();
  if (length > size - kTrailerBytes - kMagic.size()) throw damaged("its footer is longer than the file");
  in.select(size - kTrailerBytes - length, size - kTrailerBytes);
}

void read_key_and_value(ThriftValue& pair, std::string& exported, std::string& pandas) {
  constexpr std::size_t kLongestPandasNote = 512 * kKiB;
  std::string key;
  pair.fields([&](std::int64_t id, ThriftValue& value) {
    if (id == 1) key = value.text(kLongestExportNote);
    if (id == 2 && key == kExportKey) exported = value.text(kLongestExportNote);
    if (id == 2 && key == kPandasKey) pandas = value.text(kLongestPandasNote);
  });
}

Column range_column(const IndexLevel& level) {
  return {.typed = {level.name, ColumnType::integer},
          .physical = Physical::int64,
          .width = sizeof(std::uint64_t),
          .range = level.range};
}

std::uint64_t rows_of_group(ThriftValue& group) {
  std::uint64_t rows = 0;
  group.fields([&](std::int64_t id, ThriftValue& value) {
    if (id == 3) rows = std::min(value.count(), kMostRows);
  });
  return rows;
}

ColumnChunk read_chunk_metadata(ThriftValue& metadata, const Column& column) {
  ColumnChunk chunk;
  std::uint64_t dictionary = 0;
  metadata.fields([&](std::int64_t id, ThriftValue& value) {
    if (id == 1 && value.code<Physical>() != column.physical) throw damaged("a row group and the schema differ");
    if (id == 4) chunk.codec = value.code<Codec>();
    if (id == 5) chunk.values = value.count();
    if (id == 9) chunk.offset = value.count();
    if (id == 11) dictionary = value.count();
  });
  // Some writers put 0 for no dictionary.
  if (dictionary != 0) chunk.offset = std::min(chunk.offset, dictionary);
  return chunk;
}

}  // namespace

Footer::Footer(const InputFile& input) : file(input) {
  Budget budget(kMiB);
  FileRange in(file, budget);
  select_footer(in, file.size().value_or(0));
  pages_end = in.position();
  std::optional<std::uint64_t> declared_rows;
  std::string pandas;
  ThriftValue(in, Wire::record).fields([&](std::int64_t id, ThriftValue& value) {
    if (id == 2) columns = read_schema(value);
    if (id == 3) declared_rows = value.count();
    if (id == 5)
      value.items([&](std::uint64_t /*index*/, ThriftValue& pair) { read_key_and_value(pair, exported, pandas); });
    if (id == 8) throw encrypted_file();
    if (id != 4) return;
    value.items([&](std::uint64_t /*index*/, ThriftValue& group) {
      if (groups++ == 0) groups_start = in.position();
      rows = std::min(rows + rows_of_group(group), kMostRows);
      groups_end = in.position();
    });
  });
  put_index_first(
      columns, pandas, [](const Column& column) { return column.typed.name; }, range_column);
  // An old writer declared 0 rows for every file.
  if (!declared_rows || rows == kMostRows || (rows != declared_rows && declared_rows != 0)) {
    throw damaged("its footer's counts of rows disagree");
  }
}

RowGroups::RowGroups(const Footer& footer, std::span<const std::size_t> wanted)
    : footer_(footer), wanted_(wanted), in_(footer.file, buffer_budget_) {
  in_.select(footer.groups_start, footer.groups_end);
}

std::optional<RowGroup> RowGroups::next() {
  while (groups_read_ < footer_.groups) {
    ++groups_read_;
    RowGroup group = read_group();
    rows_read_ += group.rows;
    if (group.rows > 0) return group;
  }
  return std::nullopt;
}

RowGroup RowGroups::read_group() {
  RowGroup group{.first_row = rows_read_, .chunks = std::vector<ColumnChunk>(wanted_.size())};
  const auto read_chunk = [&](std::uint64_t leaf, ThriftValue& record) {
    const auto is_leaf = [&](std::size_t column) {
      return footer_.columns[column].leaf == leaf && !footer_.columns[column].range;
    };
    const auto found = std::ranges::find_if(wanted_, is_leaf);
    if (found == wanted_.end()) return;
    ColumnChunk& chunk = group.chunks[static_cast<std::size_t>(found - wanted_.begin())];
    record.fields([&](std::int64_t id, ThriftValue& value) {
      if (id == 1 && !value.text(1).empty()) throw DecodeError("its data is in other files; give those instead");
      if (id == 3) chunk = read_chunk_metadata(value, footer_.columns[*found]);
    });
  };
  ThriftValue(in_, Wire::record).fields([&](std::int64_t id, ThriftValue& value) {
    if (id == 1) value.items(read_chunk);
    if (id == 3) group.rows = value.count();
  });
  for (std::size_t i = 0; i < wanted_.size() && group.rows > 0; ++i) {
    const Column& column = footer_.columns[wanted_[i]];
    ColumnChunk& chunk = group.chunks[i];
    if (column.range) chunk.values = group.rows;
    if ((column.typed.list ? chunk.values >= group.rows : chunk.values == group.rows) &&
        chunk.offset < footer_.pages_end)
      continue;
    throw damaged(fmt::format("row group {} does not hold its {} rows of the column {}", groups_read_, group.rows,
                              excerpt(column.typed.name)));
  }
  return group;
}

}  // namespace graphmill::parquet
