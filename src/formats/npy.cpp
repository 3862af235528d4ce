// NumPy's .npy file of integers with two rows or two columns, such as PyTorch Geometric's edge_index.
// The format is described in numpy.lib.format.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "external/spool.hpp"
#include "formats/bytes/signatures.hpp"
#include "formats/faults.hpp"
#include "formats/format_reader.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "formats/typed/typed_table.hpp"

namespace graphmill {
namespace {

struct NpyHeader {
  std::size_t width = 0;  // of an integer, in bytes
  bool is_signed = false;
  bool big_endian = false;
  bool interleaved = false;  // each source is followed by its target; otherwise all sources come first
  std::uint64_t edges = 0;
};

std::uint64_t integer_at(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    value = value << 8U | static_cast<std::uint8_t>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  return value;
}

// What follows a key in the header's Python dictionary.
std::string_view text_after(std::string_view header, std::string_view key) {
  const std::size_t at = header.find(fmt::format("'{}':", key));
  if (at == std::string_view::npos) throw BadLine(fmt::format("its header lacks '{}'; is it cut off?", key));
  return trimmed(header.substr(at + key.size() + std::string_view("'':").size()));
}

NpyHeader take_npy_header(InputStream& stream) {
  constexpr std::size_t kMagicAndVersion = 8;
  const std::string_view head = stream.peek();
  if (!is_npy(head) || head.size() < 2 * kMagicAndVersion) throw BadLine("this is no NumPy array");
  const std::size_t start = kMagicAndVersion + (head[kMagicAndVersion - 2] == 1 ? 2 : 4);
  const std::uint64_t length = integer_at(head.substr(kMagicAndVersion, start - kMagicAndVersion), false);
  if (length > head.size() - start) throw BadLine("its header is cut off, or too long");
  const std::string_view text = head.substr(start, length);

  const std::string_view type = text_after(text, "descr").substr(0, std::string_view("'<i8'").size());
  if (type.size() < 5 || !contains("<>|=", type[1]) || !contains("iu", type[2]) || !contains("1248", type[3]) ||
      type[4] != '\'') {
    throw BadLine(fmt::format("its type, {}, is no integer; save it after .astype('int64')",
                              excerpt(type.substr(std::min<std::size_t>(type.size(), 1), 3))));
  }
  std::string_view shape = text_after(text, "shape");
  const std::string shown = printable(shape.substr(0, std::min<std::size_t>(shape.find(')'), kKiB) + 1));
  const auto take_size = [&shape](char before) {
    const bool found = take_char(shape, before);
    shape = trimmed(shape);
    return found ? parse_count(take_digits(shape)) : std::nullopt;
  };
  const std::optional<std::uint64_t> rows = take_size('(');
  const std::optional<std::uint64_t> columns = take_size(',');
  if (!rows || !columns || !shape.starts_with(')') || (rows != 2U && columns != 2U)) {
    throw BadLine(fmt::format("its shape is {}, and edges have two rows or two columns", shown));
  }
  const bool by_columns = text_after(text, "fortran_order").starts_with("True");
  const NpyHeader header{static_cast<std::size_t>(type[3] - '0'), type[2] == 'i', type[1] == '>',
                         (columns == 2U) != by_columns, columns == 2U ? *rows : *columns};
  stream.skip(start + length);
  return header;
}

class NpyReader final : public FormatReader {
 public:
  explicit NpyReader(const ImportOptions& options) : given_(options), table_(options_) {}

  std::optional<FileKind> start(InputStream& stream, const Preamble& /*preamble*/) override try {
    header_ = take_npy_header(stream);
    if (claims_.empty()) claims_.emplace_back(stream.context().budget(), kSpoolBytes);
    options_ = with_fixed_ends(given_);
    const ColumnType type = header_.is_signed ? ColumnType::integer : ColumnType::unsigned_integer;
    FileKind kind = table_.start(stream.name(), stream.path(), TypedSample({{"source", type}, {"target", type}}, 0));
    kind.reading.format = "npy";
    kind.reading.header = false;
    kind.reading.schema.value().width = 0;
    return kind;
  } catch (const BadLine& bad) {
    throw file_error(stream.name(), bad.what());
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    if (header_.edges == 2) {
      intake.context().warn(file_error(stream.name(),
                                       "it has two rows and two columns, and each row was read as an edge; if each "
                                       "column is one, save its transpose")
                                .what());
    }
    // The file may be compressed or a pipe, so sources wait in scratch for their targets.
    Spool<std::uint64_t> waiting(intake.context());
    for (std::uint64_t done = 0; done < header_.edges && !header_.interleaved; done += kBatchEdges) {
      const auto batch = std::span(sources_).first(std::min<std::uint64_t>(kBatchEdges, header_.edges - done));
      for (std::uint64_t& source : batch) source = take_integer(stream);
      waiting.append(batch);
    }
    waiting.finish();

    auto sources = waiting.read();
    TypedEdges edges(table_, intake.batcher(), intake.skips_bad_lines());
    const std::array<ColumnValues, 2> batch{{{sources_.data()}, {targets_.data()}}};
    RowTally tally;
    tally.lines = 1;
    for (std::uint64_t done = 0; done < header_.edges; done += kBatchEdges) {
      const std::size_t count = std::min<std::uint64_t>(kBatchEdges, header_.edges - done);
      for (std::size_t i = 0; i < count; ++i) {
        sources_[i] = header_.interleaved ? take_integer(stream) : sources.front();
        targets_[i] = take_integer(stream);
        if (!header_.interleaved) sources.pop();
      }
      if (!edges.add(batch, count, tally)) break;
    }
    intake.note_rows(stream.name(), tally, "edge");
    if (!stream.peek(1).empty())
      throw file_error(stream.name(), "more follows its array; save each array to a file of its own");
    return tally.edges;
  }

 private:
  static constexpr std::size_t kBatchEdges = 2048;
  static constexpr std::size_t kSpoolBytes = kMiB;

  std::uint64_t take_integer(InputStream& stream) const {
    const std::string_view bytes = stream.peek(header_.width).substr(0, header_.width);
    if (bytes.size() < header_.width)
      throw file_error(stream.name(), fmt::format("it ends before its {} edges do; is it cut off?", header_.edges));
    const std::uint64_t value = integer_at(bytes, header_.big_endian);
    stream.skip(bytes.size());
    const std::uint64_t sign = header_.is_signed ? std::uint64_t{1} << (8 * header_.width - 1) : 0;
    return (value ^ sign) - sign;
  }

  const ImportOptions& given_;
  ImportOptions options_;
  TypedTable table_;
  NpyHeader header_;
  std::vector<Claim> claims_;
  std::array<std::uint64_t, kBatchEdges> sources_{};
  std::array<std::uint64_t, kBatchEdges> targets_{};
};

}  // namespace

std::unique_ptr<FormatReader> make_npy_reader(const ImportOptions& options) {
  return std::make_unique<NpyReader>(options);
}

}  // namespace graphmill
