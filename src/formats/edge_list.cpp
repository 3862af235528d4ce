// Tables of one edge a row: SNAP and KONECT edge lists, Graphalytics .e files, CSV, TSV and our own exports.
#include <algorithm>
#include <utility>

#include "formats/endings.hpp"
#include "formats/faults.hpp"
#include "formats/format_reader.hpp"
#include "formats/guess/columns.hpp"
#include "formats/guess/header.hpp"
#include "formats/guess/look_alikes.hpp"
#include "formats/printable.hpp"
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
    if (kind.times && options.time_column.empty()) options.time_column = "time";
    if (kind.names && options.ids == IdKind::automatic) options.ids = IdKind::string;
    reading_ = choose_columns(layout_, {file, names_, {}, {}}, options).reading;
    layout_.header.clear();
    layout_.wary_of_missing = layout_.wary_of_ids = false;
  }

  // Moves the stream past titles and the header. False if nothing follows them.
  bool guess(InputStream& stream, const Preamble& preamble) {
    const std::string_view text = whole_lines(stream);
    layout_.delimiter = choose_delimiter(text, preamble);
    layout_.delimiter.quotes = options_.quotes;
    const std::vector<SampleRow> rows = sample_rows(text, layout_.delimiter);
    const bool follows = settled_ || !layout_.header.empty();
    const TableTop top = follows ? find_repeated_top(rows, options_, layout_.header) : find_table_top(rows, options_);
    const SampleRows data = SampleRows(rows).subspan(top.rows());
    const bool new_header = top.header && cells_of(rows[top.titles]) != layout_.header;
    if (new_header) take_header(rows[top.titles], data);
    titles_ = top.titles;

    const std::uint64_t first_line = stream.line() + (rows.empty() ? 0 : rows[top.titles].line);
    if (top.rows() > 0) {
      const SampleRow& last = rows[top.rows() - 1];
      stream.skip(static_cast<std::size_t>(last.text.data() + last.text.size() - text.data()), last.line + last.lines);
    }
    if (data.empty() && stream.ended() && is_only_filler(stream.peek())) return false;
    if (settled_ && !new_header) return true;
    const bool says_edges = preamble.claimed.nodes || !preamble.konect_weights.empty();
    const bool triples = options_.format == InputFormat::triples || format_ending(stream.path()) == ".sif";
    const bool could_be_other = !settled_ && !says_edges && !triples;
    if (could_be_other) {
      const auto cause = table_look_alike(SampleRows(rows).subspan(top.titles), data, first_line, options_);
      if (cause) throw line_error(stream.name(), first_line, *cause);
    }
    const std::vector<SampleRow> more = sample_rows(text, layout_.delimiter, kProfiledRows);
    choose(line_in(stream.name(), first_line), SampleRows(more).subspan(top.rows()), preamble, triples);
    if (could_be_other) doubt_shape(data);
    return true;
  }

  [[nodiscard]] Delimiter choose_delimiter(std::string_view text, const Preamble& preamble) const {
    if (!options_.delimiter.empty()) return Delimiter::from_option(options_.delimiter);
    if (!preamble.separator.empty()) return {preamble.separator};
    if (options_.format == InputFormat::tsv && contains(text, '\t')) return {"\t"};
    if (settled_ && usual_width(sample_rows(text, layout_.delimiter)) == layout_.width) return layout_.delimiter;
    return guess_delimiter(text, options_.quotes);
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

  void choose(std::string_view place, SampleRows data, const Preamble& preamble, bool triples) {
    const bool named = layout_.named;
    std::vector<std::string> comment = comment_cells(preamble.last_comment, layout_.delimiter);
    if (names_.empty() && options_.header.value_or(true) && is_header_comment(comment, data)) names_ = comment;
    const bool comment_is_names = names_both_ends(comment) || comment_names_columns(comment, data);
    if (options_.header == false && comment_is_names && options_.source_column.empty()) comment.clear();
    ColumnVerdict verdict = choose_columns(layout_, {place, names_, comment, data, triples}, options_);
    reading_ = std::move(verdict.reading);
    warnings_ = std::move(verdict.warnings);
    if (settled_) layout_.named = reading_.named = named;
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
  }

  // Whether the first row is an edge, and whether any is.
  void doubt_shape(SampleRows data) {
    const bool told =
        options_.format == InputFormat::edges || !options_.source_column.empty() || names_both_ends(names_);
    for (const auto doubt_about : {doubt_about_matrix, doubt_about_lists}) {
      if (std::string doubt = told ? "" : doubt_about(data); !doubt.empty()) warnings_ = {std::move(doubt)};
    }
    if (!names_.empty() || options_.header) return;
    if (options_.skip_lines == 0 && options_.format != InputFormat::edges) counted_edges_ = counted_edges(data);
    if (!layout_.named || !might_start_with_header(data, layout_)) return;
    warnings_.push_back(
        fmt::format("the first row, {} and {}, was read as an edge but may be a header; give --header or --no-header",
                    excerpt(data[0].cell(layout_.source)), excerpt(data[0].cell(layout_.target))));
  }

  [[nodiscard]] Reading describe(const Preamble& preamble) const {
    Reading reading = reading_;
    reading.format = preamble.konect_weights.empty() ? "edges" : "konect";
    reading.bipartite = reading.bipartite || layout_.bipartite;
    reading.delimiter = layout_.delimiter.describe();
    if (titles_ > 0) reading.columns += fmt::format("; below {} title row{}", titles_, titles_ == 1 ? "" : "s");
    reading.header = !layout_.header.empty();
    return reading;
  }

  const ImportOptions& options_;
  TableLayout layout_;
  std::vector<TextTable> batch_;
  std::vector<std::string> names_;  // the last header seen, with a place for R's row names
  std::size_t titles_ = 0;
  RowTally doubtful_;
  Reading reading_;
  std::vector<std::string> warnings_;
  std::optional<std::uint64_t> counted_edges_;  // if the first row may be a line of counts
  bool settled_ = false;  // a file with edges has been seen, which further files without a header follow
};

}  // namespace

std::unique_ptr<FormatReader> make_edge_list_reader(const ImportOptions& options) {
  return std::make_unique<EdgeListReader>(options);
}

}  // namespace graphmill
