// Matrix Market's formats: entry (i, j) is an edge from i to j, and nodes count from 1. In an array, 0 is none.
#include "formats/faults.hpp"
#include "formats/format_reader.hpp"
#include "formats/line_cursor.hpp"
#include "formats/printable.hpp"
#include "formats/schema/columns.hpp"
#include "formats/table/rows.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

class MatrixMarketReader final : public FormatReader {
 public:
  explicit MatrixMarketReader(const ImportOptions& options)
      : options_(options), wants_weights_(wants_fixed_weights(options, "Matrix Market")) {}

  std::optional<FileKind> start(InputStream& stream, const Preamble& preamble) override {
    layout_ = {};
    layout_.named = options_.ids == IdKind::string;
    try {
      read_banner(preamble.matrix_banner);
    } catch (const BadLine& bad) {
      throw file_error(stream.name(), bad.what());
    }
    try {
      read_sizes(stream.peek_line());
    } catch (const BadLine& bad) {
      throw line_error(stream.name(), stream.line(), bad.what());
    }
    stream.skip_line();

    FileKind kind{numbered_reading("mtx", describe_columns(layout_, {}), options_), !symmetric_};
    kind.reading.bipartite = layout_.bipartite;
    kind.reading.weighted = layout_.weight.has_value();
    return kind;
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    const std::uint64_t bad_before = intake.bad_lines();
    const std::uint64_t entries = dense_ ? read_array(stream, intake.batcher()) : read_rows(stream, layout_, intake);
    check_declared_edges(stream, entries_, entries, intake.bad_lines() - bad_before);
    intake.batcher().add_numbered_nodes(intake.context(), layout_.sources.most);
    if (layout_.bipartite) intake.batcher().add_numbered_nodes(intake.context(), layout_.targets.most, Side::right);
    return entries;
  }

 private:
  void read_banner(std::string_view banner) {
    if (banner.empty()) {
      throw BadLine(
          "the %%MatrixMarket line is missing; to read its rows as edges, use --format edges, with "
          "--skip-lines for a line of sizes");
    }
    const std::string_view object = take_word(banner);
    const std::string_view format = take_word(banner);
    const std::string_view field = take_word(banner);
    const std::string_view symmetry = take_word(banner);
    if (object != "matrix" || !is_one_of(format, "coordinate array")) {
      throw BadLine(fmt::format("this is Matrix Market {}, and only 'matrix coordinate' and 'matrix array' hold edges",
                                excerpt(fmt::format("{} {}", object, format))));
    }
    if (!is_one_of(field, "pattern integer unsigned-integer real double complex") ||
        !is_one_of(symmetry, "general symmetric skew-symmetric hermitian")) {
      throw BadLine(fmt::format("{} is no kind of Matrix Market file", excerpt(fmt::format("{} {}", field, symmetry))));
    }
    const bool has_values = field != "pattern";
    if (wants_weights_ && has_values && (field == "complex" || symmetry == "skew-symmetric")) {
      throw BadLine(fmt::format("a {} {} matrix has no one weight for an edge; --weight-column none reads its pattern",
                                field, symmetry));
    }
    dense_ = format == "array";
    if (dense_ && (!has_values || field == "complex" || symmetry == "skew-symmetric")) {
      throw BadLine(fmt::format("a {} {} array is not read; save it in the coordinate format", field, symmetry));
    }
    symmetric_ = symmetry != "general";
    layout_.least_width = layout_.width = 2U + (has_values ? 1U : 0U) + (field == "complex" ? 1U : 0U);
    if (wants_weights_ && has_values) layout_.weight = 2;
  }

  // Column by column; of a symmetric one, the lower triangle. Returns how many entries there were.
  std::uint64_t read_array(InputStream& stream, Batcher& batcher) const {
    std::uint64_t entries = 0;
    std::uint64_t row = 1;
    std::uint64_t column = 1;
    for (LineCursor cursor(stream); !cursor.at_end(); cursor.next_line()) {
      while (!cursor.at_line_end() && !is_comment(cursor.text())) {
        const std::string_view word = take_word(cursor.text());
        const std::optional<double> value = parse_number(word);
        if (!value)
          throw line_error(stream.name(), cursor.line(),
                           fmt::format("the entry {} {}", excerpt(word), why_not_a_number(word)));
        if (++entries <= entries_ && *value != 0) batcher.add_edge({row}, {column}, *value);
        if (row++ < layout_.sources.most) continue;
        ++column;
        row = symmetric_ ? column : 1;
      }
    }
    return entries;
  }

  void read_sizes(std::string_view line) {
    const std::string_view rows = take_word(line);
    const std::string_view columns = take_word(line);
    const std::optional<std::uint64_t> entries = dense_ ? 0 : parse_count(take_word(line));
    if (!entries || !take_word(line).empty())
      throw BadLine(dense_ ? "expected the counts of rows and columns"
                           : "expected the counts of rows, columns and entries");
    entries_ = *entries;
    layout_.declared = true;
    layout_.sources = {1, declared_nodes(rows)};
    layout_.targets = {1, declared_nodes(columns)};
    if (dense_)
      entries_ = symmetric_ ? layout_.sources.most * (layout_.sources.most + 1) / 2
                            : layout_.sources.most * layout_.targets.most;
    const bool square = layout_.sources.most == layout_.targets.most;
    if (symmetric_ && !square) throw BadLine("a symmetric matrix must be square");
    if (symmetric_ && options_.bipartite) throw BadLine("--bipartite does not apply to half of a symmetric matrix");
    layout_.bipartite = !square || options_.bipartite;
  }

  const ImportOptions& options_;
  bool wants_weights_;
  TableLayout layout_;
  std::uint64_t entries_ = 0;
  bool symmetric_ = false;
  bool dense_ = false;
};

}  // namespace

std::unique_ptr<FormatReader> make_matrix_market_reader(const ImportOptions& options) {
  return std::make_unique<MatrixMarketReader>(options);
}

}  // namespace graphmill
