// Tables of one edge a row: SNAP and KONECT edge lists, Graphalytics .e files, CSV, TSV and our own exports.
#include <algorithm>
#include <utility>

#include "formats/endings.hpp"
#include "formats/faults.hpp"
#include "formats/format_reader.hpp"
#include "formats/guess/header.hpp"
#include "formats/guess/look_alikes.hpp"
#include "formats/printable.hpp"
#include "formats/schema/columns.hpp"
#include "formats/schema/matching.hpp"
#include "formats/table/row_parser.hpp"
#include "formats/table/rows.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// The whole lines in the stream's window, or the start of one that is too long for it.
std::string_view whole_lines(InputStream& stream) {
  const std::string_view text = stream.peek();
  const std::size_t last = text.find_last_of("\r\n");
  return stream.ended() || last == std::string_view::npos ? text : text.substr(0, last + 1);
}

// The words of "# FromNodeId ToNodeId".
std::vector<std::string> comment_cells(std::string_view comment, const Delimiter& delimiter) {
  take_while(comment, [](char c) { return contains("#%/ \t", c); });
  const std::vector<SampleRow> rows = sample_rows(comment, delimiter);
  return rows.empty() ? std::vector<std::string>() : cells_of(rows[0]);
}

void warn(const InputStream& stream, std::string_view warning) {
  stream.context().warn(file_error(stream.name(), warning).what());
}

class EdgeListReader final : public FormatReader {
 public:
  explicit EdgeListReader(const ImportOptions& options) : options_(options) {}

  std::optional<FileKind> start(InputStream& stream, const Preamble& preamble) override {
    if (preamble.konect_weights == "dynamic" && options_.weight_column.empty()) {
      throw file_error(stream.name(),
                       "in this KONECT network edges are added and removed over time; "
                       "--weight-column none reads every event as an edge");
    }
    layout_.bipartite = preamble.bipartite || options_.bipartite;
    has_labels_ = preamble.has_labels;
    doubtful_ = {};
    if (preamble.exported) {
      adopt(stream.name(), *preamble.exported);
    } else if (!guess(stream, preamble)) {
      return std::nullopt;
    }
    settled_ = true;
    return FileKind{describe(preamble), preamble.directed ? preamble.directed : layout_.directed};
  }

  [[nodiscard]] bool puts_files_off() const override { return true; }

  std::uint64_t read(InputStream& stream, Intake& /*intake*/) override {
    for (const std::string& warning : std::exchange(warnings_, {})) warn(stream, warning);
    if (!direction_doubt_.empty() && !std::exchange(doubted_direction_, true)) warn(stream, direction_doubt_);
    batch_.push_back({.stream = &stream, .layout = layout_, .above = doubtful_});
    return 0;
  }

  std::uint64_t read_batch(Intake& intake) override {
    std::vector<TextTable> tables = std::exchange(batch_, {});
    if (tables.empty()) return 0;
    const std::uint64_t edges = read_tables(tables, intake);
    const TextTable& first = tables[0];
    if (std::exchange(counted_edges_, {}) == first.edges - 1) {
      warn(*first.stream,
           fmt::format("line {0} was read as an edge, but may count the nodes and the {1} edges below it; "
                       "--skip-lines {0} leaves it out, and --no-header keeps it",
                       first.stream->line(), first.edges - 1));
    }
    return edges;
  }

 private:
  void adopt(std::string_view file, const ExportedKind& kind) {
    layout_.delimiter = {"\t", true};
    // The options apply as to any table with this header.
    names_ = {"source", "target"};
    if (kind.weights) names_.emplace_back("weight");
    if (kind.times) names_.emplace_back("time");
    ImportOptions options = options_;
    options.schema.reset();
    if (kind.times && options.time_column.empty()) options.time_column = "time";
    if (kind.names && options.ids == IdKind::automatic) options.ids = IdKind::string;
    reading_ = choose_columns(layout_, {file, names_, {}, {}}, options).reading;
    layout_.header.clear();
    layout_.wary_of_missing = layout_.wary_of_ids = false;
    layout_.list_items.reset();
  }

  // Moves the stream past titles and the header. False if nothing follows them.
  bool guess(InputStream& stream, const Preamble& preamble) {
    const std::string_view text = whole_lines(stream);
    layout_.delimiter = choose_delimiter(text, preamble, stream.path());
    layout_.delimiter.quotes = options_.quotes;
    const std::vector<SampleRow> rows = sample_rows(text, layout_.delimiter);
    const TableTop top = find_top(rows, stream);
    const SampleRows data = SampleRows(rows).subspan(top.rows());
    const std::vector<std::string> names_before = names_;
    if (top.header) {
      take_header(rows[top.titles], data);
    } else {
      follow_last_header(data, preamble);
    }
    titles_ = top.titles;

    const std::uint64_t first_line = stream.line() + (rows.empty() ? 0 : rows[top.titles].line);
    if (top.rows() > 0) {
      const SampleRow& last = rows[top.rows() - 1];
      stream.skip(static_cast<std::size_t>(last.text.data() + last.text.size() - text.data()), last.line + last.lines);
    }
    if (data.empty() && stream.ended() && is_only_filler(stream.peek())) return false;
    const bool says_edges = preamble.claimed.nodes || !preamble.konect_weights.empty();
    const bool triples = options_.format == InputFormat::triples || format_ending(stream.path()) == ".sif";
    const bool is_like_first = options_.schema && usual_width(data) == options_.schema->width;
    const bool could_be_other = !settled_ && !is_like_first && !says_edges && !triples;
    if (could_be_other) {
      const auto cause = table_look_alike(SampleRows(rows).subspan(top.titles), data, first_line, options_);
      if (cause) throw line_error(stream.name(), first_line, *cause);
    }
    const std::vector<SampleRow> more = sample_rows(text, layout_.delimiter, kProfiledRows);
    const bool matched = choose(stream, first_line, SampleRows(more).subspan(top.rows()), preamble, triples);
    if (settled_ && names_ == names_before && (matched || !names_.empty())) warnings_.clear();
    if (could_be_other) doubt_shape(data);
    if (top.header && names_ != names_before) doubt_alignment(rows[top.titles], data);
    if (!top.header && !data.empty() && !says_edges && !triples) doubt_first_row(data, first_line, matched);
    return true;
  }

  [[nodiscard]] Delimiter choose_delimiter(std::string_view text, const Preamble& preamble,
                                           const std::filesystem::path& path) const {
    if (!options_.delimiter.empty()) return Delimiter::from_option(options_.delimiter);
    if (!preamble.separator.empty()) return {preamble.separator};
    if (options_.format == InputFormat::tsv && contains(text, '\t')) return {"\t"};
    if (const std::optional<Schema>& schema = options_.schema;
        schema && schema->width > 1 && !schema->delimiter.empty()) {
      Delimiter known{schema->delimiter, options_.quotes};
      // Tabs are taken for blanks in a file of numbers, and may part names with spaces in the next.
      const bool may_differ = known.is_gap() && contains(text, '\t');
      if (!may_differ && usual_width(sample_rows(text, known)) == schema->width) return known;
    }
    // The folders may hold all columns but one.
    std::string_view rest = text;
    if (!partition_keys(path).empty() && take_line(rest).find_first_of(" \t,;|") == std::string_view::npos)
      return {","};
    return guess_delimiter(text, options_.quotes);
  }

  [[nodiscard]] TableTop find_top(SampleRows rows, const InputStream& stream) const {
    if (rows.empty() || options_.header == false) return {};
    if (usual_width(rows) == 0 && !partition_keys(stream.path()).empty()) return {0, true};
    if (cells_of(rows[0]) == layout_.header) return {0, true};
    if (const auto known = options_.schema ? find_schema_header(*options_.schema, rows) : std::nullopt) return *known;
    const TableTop top = find_table_top(rows, options_);
    if (!settled_ && layout_.header.empty()) return top;
    // A further part may go on where the last one ended, even under --header.
    const SampleRow& first = rows[top.titles];
    return top.header && !(looks_numeric(first.cell(0)) && looks_numeric(first.cell(1))) ? top : TableTop{};
  }

  // A file without a header has the last one's, if it is as wide, or else the comment above it.
  void follow_last_header(SampleRows data, const Preamble& preamble) {
    const std::size_t width = usual_width(data);
    if (width != names_.size() && width != 0 && options_.format != InputFormat::edges && !options_.skip_bad_lines) {
      names_.clear();
      layout_.header.clear();
    }
    std::vector<std::string> comment = comment_cells(preamble.last_comment, layout_.delimiter);
    const bool is_known =
        options_.schema && !comment.empty() && std::ranges::is_permutation(comment, options_.schema->names);
    if (options_.header.value_or(true) && (is_known || is_header_comment(comment, data))) names_ = std::move(comment);
  }

  [[nodiscard]] bool is_only_filler(std::string_view text) const {
    for (RowSplitter splitter(layout_.delimiter); !text.empty();) {
      const RowKind kind = splitter.take_row(text);
      if (kind != RowKind::blank && kind != RowKind::comment) return false;
    }
    return true;
  }

  void take_header(const SampleRow& header, SampleRows data) {
    names_ = layout_.header = cells_of(header);
    if (has_row_names(header, data)) names_.emplace(names_.begin());
  }

  // Returns whether the schema gave the ends.
  bool choose(const InputStream& stream, std::uint64_t line, SampleRows data, const Preamble& preamble, bool triples) {
    std::vector<std::string> comment = comment_cells(preamble.last_comment, layout_.delimiter);
    const bool comment_is_names = names_both_ends(comment) || comment_names_columns(comment, data);
    if (options_.header == false && comment_is_names && options_.source_column.empty()) comment.clear();
    const std::string place = line_in(stream.name(), line);
    const std::vector<PartitionKey> keys = partition_keys(stream.path(), names_);
    ColumnVerdict verdict = choose_columns(layout_, {place, names_, comment, data, triples, {}, keys}, options_);
    reading_ = std::move(verdict.reading);
    warnings_ = std::move(verdict.warnings);
    direction_doubt_ = std::move(verdict.direction_doubt);
    if (!preamble.konect_weights.empty() && layout_.weight && !contains(reading_.weight_doubt, "--time-column"))
      reading_.weight_doubt.clear();
    doubtful_.lines = preamble.last_comment_line;
    if (!comment_is_names) check_comment(preamble.last_comment, layout_, doubtful_);
    // Lists of numbers mix tabs and spaces freely.
    const auto all_numeric = [](const SampleRow& row) {
      return std::ranges::all_of(row.fields, looks_numeric, &Field::text);
    };
    if (layout_.delimiter.text == "\t" && options_.delimiter.empty() && layout_.header.empty() &&
        std::ranges::all_of(data, all_numeric)) {
      layout_.delimiter = {};
    }
    return verdict.matched;
  }

  // Whether any row is an edge.
  void doubt_shape(SampleRows data) {
    const bool told = options_.format == InputFormat::edges ||
                      (!names_.empty() && data.size() == 2 && looks_numeric(data[0].cell(0))) ||
                      !options_.source_column.empty() || names_both_ends(names_);
    for (const auto doubt_about : {doubt_about_matrix, doubt_about_lists}) {
      if (std::string doubt = told ? "" : doubt_about(data); !doubt.empty()) warnings_ = {std::move(doubt)};
    }
    if (!names_.empty() || options_.header) return;
    if (options_.skip_lines == 0 && options_.format != InputFormat::edges) counted_edges_ = counted_edges(data);
  }

  // Blanks cannot part an empty cell from its neighbours, so the cells after one would move under other names.
  void doubt_alignment(const SampleRow& header, SampleRows data) {
    const std::size_t width = usual_width(data);
    const bool is_guess = options_.delimiter.empty() && layout_.delimiter.text == Delimiter::kBlanks;
    if (!is_guess || width == 0 || header.width() <= width) return;
    warnings_.push_back(fmt::format(
        "the header has {} names and most rows {} cells, so cells may have been read under the wrong names; "
        "--delimiter tab keeps empty cells, and --delimiter space with columns by number keeps this splitting",
        header.width(), width));
  }

  // Of a file that was taken to have no header.
  void doubt_first_row(SampleRows data, std::uint64_t line, bool matched) {
    if (options_.header) return;
    const std::optional<Schema>& schema = options_.schema;
    const std::vector<std::string> cells = cells_of(data[0]);
    const bool is_repeated = std::ranges::is_permutation(cells, std::exchange(last_first_row_, cells)) &&
                             data.size() > 1 && std::ranges::none_of(cells, looks_numeric);
    doubtful_.lines = line;
    if (layout_.named && (names_.empty() || !layout_.header.empty()) &&
        (is_repeated || (schema && has_schema_name(*schema, data[0])) || might_start_with_header(data, layout_))) {
      doubtful_.doubt(RowDoubt::header, [&] {
        return fmt::format(
            "the first row, {} and {}, was read as an edge but may be a header; give --header or --no-header",
            excerpt(data[0].cell(layout_.source)), excerpt(data[0].cell(layout_.target)));
      });
    }
    // By itself the file would be read from its first two columns, and as a day, in the order of the first header.
    if (!matched || schema->names.empty() || !options_.source_column.empty()) return;
    const bool is_plain = layout_.source == 0 && layout_.target == 1;
    if (names_.empty() ? !is_plain : !layout_.header.empty() && layout_.source != schema->source.index) {
      warnings_.push_back(
          fmt::format("it has no header, so it was read as an earlier file was; --source-column {} --target-column {} "
                      "confirms that",
                      layout_.source + 1, layout_.target + 1));
    }
  }

  [[nodiscard]] Reading describe(const Preamble& preamble) const {
    Reading reading = reading_;
    reading.format = preamble.konect_weights.empty() ? "edges" : "konect";
    reading.bipartite = reading.bipartite || layout_.bipartite;
    reading.delimiter = layout_.delimiter.describe();
    if (titles_ > 0) reading.columns += fmt::format("; below {} title row{}", titles_, titles_ == 1 ? "" : "s");
    reading.header = !layout_.header.empty();
    reading.schema.value().has_labels = has_labels_;
    return reading;
  }

  const ImportOptions& options_;
  TableLayout layout_;
  std::vector<TextTable> batch_;
  std::vector<std::string> names_;           // the last header seen, with a place for R's row names
  std::vector<std::string> last_first_row_;  // of the last file without a header
  bool has_labels_ = false;
  std::size_t titles_ = 0;
  RowTally doubtful_;
  Reading reading_;
  std::vector<std::string> warnings_;
  std::string direction_doubt_;
  bool doubted_direction_ = false;
  std::optional<std::uint64_t> counted_edges_;  // if the first row may be a line of counts
  bool settled_ = false;                        // a file with edges has been seen
};

}  // namespace

std::unique_ptr<FormatReader> make_edge_list_reader(const ImportOptions& options) {
  return std::make_unique<EdgeListReader>(options);
}

}  // namespace graphmill
