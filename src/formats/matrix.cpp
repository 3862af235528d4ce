// One thread reads a matrix. Its labels and its waiting edges take the memory that a table's chunks would have.
#include "formats/matrix.hpp"

#include <algorithm>
#include <vector>

#include "external/spool.hpp"
#include "formats/faults.hpp"
#include "formats/format_reader.hpp"
#include "formats/ids_text.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "formats/table/sample.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// As many as a spreadsheet has.
constexpr std::size_t kMostMatrixColumns = 16384;

bool means_no_edge(std::string_view cell) {
  return cell.empty() || cell == "-" || is_infinity_word(cell) || is_missing_value(cell);
}

struct MatrixShape {
  bool header = false;
  bool row_labels = false;
  std::size_t columns = 0;  // of cells
};

// A row of empty cells is a row too.
std::vector<SampleRow> sample_matrix(std::string_view text, const Delimiter& delimiter, std::size_t& count) {
  std::vector<SampleRow> rows;
  RowSplitter splitter(delimiter, kMostMatrixColumns + 1);
  for (std::size_t cells = 0; !text.empty();) {
    const RowKind kind = splitter.take_row(text);
    if (kind != RowKind::data && (kind != RowKind::blank || splitter.fields().size() < 2)) continue;
    ++count;
    if (rows.size() >= 2 && cells > kProfiledCells) continue;
    rows.push_back({.fields = {splitter.fields().begin(), splitter.fields().end()}, .text = {}});
    cells += rows.back().width();
  }
  return rows;
}

bool are_distinct_labels(std::vector<std::string_view> labels) {
  std::ranges::sort(labels);
  return !labels.empty() && !labels[0].empty() && std::ranges::adjacent_find(labels) == labels.end();
}

// Labels may be numbers too, and then only their places tell. `count` is of all rows, or 0 if that is unknown.
MatrixShape shape_of_matrix(SampleRows rows, std::size_t count, std::optional<bool> header) {
  const SampleRow& top = rows[0];
  const SampleRows below = rows.subspan(1);
  std::vector<std::string_view> across;
  std::vector<std::string_view> down;
  for (std::size_t column = 1; column < top.filled_width(); ++column) across.push_back(top.cell(column));
  for (const SampleRow& row : below) down.push_back(row.cell(0));
  const bool words_down = !std::ranges::all_of(down, is_matrix_cell);
  const bool narrower = !below.empty() && top.width() + 1 == below[0].width();
  const bool corner = !below.empty() && are_distinct_labels(across) && are_distinct_labels(down) &&
                      (top.cell(0).empty() || (!is_matrix_cell(top.cell(0)) && across[0] == down[0]));

  MatrixShape shape;
  const std::size_t width =
      top.width() -
      (top.cell(top.width() - 1).empty() &&
               std::ranges::all_of(rows, [](const SampleRow& row) { return row.filled_width() + 1 == row.width(); })
           ? 1
           : 0);
  shape.header = header.value_or(narrower || corner || !std::ranges::all_of(across, is_matrix_cell) ||
                                 (count == width + 1 && !words_down && are_distinct_labels(across)));
  if (!shape.header) down.push_back(top.cell(0));
  const bool one_too_wide = count == 0 ? down.size() > 2 && !shape.header : count - (shape.header ? 1 : 0) + 1 == width;
  shape.row_labels = !std::ranges::all_of(down, is_matrix_cell) || (shape.header && (narrower || corner)) ||
                     (one_too_wide && are_distinct_labels(down));
  shape.columns = width - (shape.row_labels && !(shape.header && narrower) ? 1 : 0);
  return shape;
}

class MatrixReader final : public FormatReader {
 public:
  explicit MatrixReader(const ImportOptions& options)
      : options_(options), wants_weights_(wants_fixed_weights(options, "matrix")) {}

  std::optional<FileKind> start(InputStream& stream, const Preamble& preamble) override {
    const std::string_view text = stream.peek();
    delimiter_ = choose_delimiter(text, preamble);
    std::size_t count = 0;
    const std::vector<SampleRow> rows = sample_matrix(text, delimiter_, count);
    if (rows.empty()) {
      throw file_error(stream.name(), fmt::format("this is no matrix of up to {} columns", kMostMatrixColumns));
    }
    shape_ = shape_of_matrix(rows, stream.ended() ? count : 0, options_.header);

    FileKind kind{
        numbered_reading("matrix", shape_.header || shape_.row_labels ? "labels and cells" : "cells", options_),
        preamble.directed};
    kind.reading.delimiter = delimiter_.describe();
    kind.reading.header = shape_.header;
    kind.reading.weighted = wants_weights_;
    kind.reading.named = named_ = kind.reading.named || (options_.ids == IdKind::automatic && has_names(rows));
    return kind;
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    batcher_ = &intake.batcher();
    labels_.clear();
    rows_ = edges_ = label_bytes_ = 0;
    // Without a header, a column's label is known only when the row of that number comes.
    if (shape_.row_labels && !shape_.header && !options_.bipartite) waiting_.emplace(intake.context());
    RowSplitter splitter(delimiter_, kMostMatrixColumns + 1);
    for (std::string_view text = stream.peek(kMaxRowBytes); !text.empty(); text = stream.peek(kMaxRowBytes)) {
      std::string_view rest = text;
      const RowKind kind = splitter.take_row(rest);
      try {
        if (rest.size() < kLongestLineEnd && !stream.ended())
          throw BadLine("the row is longer than the limit of 512 KiB");
        if (kind == RowKind::bad) throw BadLine(std::string(splitter.problem()));
        if (kind == RowKind::data || (kind == RowKind::blank && splitter.fields().size() > 1))
          take_row(splitter.fields(), kind);
      } catch (const BadLine& bad) {
        throw line_error(stream.name(), stream.line(), bad.what());
      }
      stream.skip(text.size() - rest.size(), splitter.lines());
    }
    if (rows_ != shape_.columns && !options_.bipartite) {
      throw file_error(stream.name(), fmt::format("the matrix has {} rows and {} columns; is it cut off? If they are "
                                                  "different things, use --bipartite",
                                                  rows_, shape_.columns));
    }
    finish();
    return edges_;
  }

 private:
  struct WaitingEdge {
    std::uint32_t row;
    std::uint32_t column;
    double weight;
  };

  [[nodiscard]] Delimiter choose_delimiter(std::string_view text, const Preamble& preamble) const {
    Delimiter delimiter = guess_delimiter(text, options_.quotes);
    // Rows of empty cells, or too many, leave nothing to guess by.
    if (usual_width(sample_rows(text, delimiter)) == 0) {
      const std::string_view line = take_line(text);
      const std::size_t mark = line.find_first_of("\t;,");
      if (mark != std::string_view::npos) delimiter.text = line.substr(mark, 1);
    }
    if (!preamble.separator.empty()) delimiter.text = preamble.separator;
    if (!options_.delimiter.empty()) delimiter.text = Delimiter::from_option(options_.delimiter).text;
    return delimiter;
  }

  [[nodiscard]] bool has_names(SampleRows rows) const {
    const auto is_name = [](std::string_view label) { return !label.empty() && !parse_integer_id(label); };
    const std::span<const Field> top = rows[0].fields;
    if (shape_.header && std::ranges::any_of(top.subspan(top.size() > shape_.columns ? 1 : 0), is_name, &Field::text))
      return true;
    return shape_.row_labels && std::ranges::any_of(rows.subspan(shape_.header ? 1 : 0),
                                                    [&](const SampleRow& row) { return is_name(row.cell(0)); });
  }

  void add_label(const Field& field) {
    const std::string_view label = field.value(buffer_);
    read_id(label, named_);
    label_bytes_ += label.size();
    if (label_bytes_ > kMaxRowBytes) throw BadLine("the labels together are longer than the limit of 512 KiB");
    labels_.emplace_back(label);
  }

  [[nodiscard]] ReadId column_id(std::size_t column) const {
    return labels_.empty() ? ReadId{column + 1} : read_id(labels_[column], named_);
  }

  ReadId row_id(const Field& first) {
    if (!options_.bipartite && rows_ == shape_.columns) {
      throw BadLine(fmt::format(
          "there are more rows than the {} columns; if they are different things, use --bipartite", shape_.columns));
    }
    if (!shape_.row_labels) return options_.bipartite ? ReadId{rows_ + 1} : column_id(rows_);
    if (waiting_) add_label(first);
    const std::string_view label = first.value(buffer_);
    if (!options_.bipartite && labels_[rows_] != label && std::ranges::find(labels_, label) == labels_.end()) {
      throw BadLine(fmt::format("no column has the label {}; if rows and columns are different things, use --bipartite",
                                excerpt(label)));
    }
    return read_id(label, named_);
  }

  void take_row(std::span<const Field> cells, RowKind kind) {
    if (kind == RowKind::blank && (shape_.row_labels || rows_ == shape_.columns || (shape_.header && labels_.empty())))
      return;
    const bool is_header = shape_.header && labels_.empty();
    const std::size_t first = shape_.row_labels && !(is_header && cells.size() == shape_.columns) ? 1 : 0;
    while (cells.size() > first + shape_.columns && cells.back().text.empty()) cells = cells.first(cells.size() - 1);
    if (cells.size() != first + shape_.columns) {
      throw BadLine(fmt::format("the row has {} fields, not {}", cells.size(), first + shape_.columns));
    }
    if (is_header) {
      for (const Field& field : cells.subspan(first)) add_label(field);
      return;
    }
    const ReadId source = row_id(cells[0]);
    batcher_->add_node(source);
    for (std::size_t column = 0; column < shape_.columns; ++column) {
      const double weight = weight_in(cells[first + column].text);
      if (weight == 0) continue;
      ++edges_;
      if (waiting_) {
        waiting_->push({static_cast<std::uint32_t>(rows_), static_cast<std::uint32_t>(column), weight});
      } else {
        batcher_->add_edge(source, column_id(column), weight);
      }
    }
    ++rows_;
  }

  [[nodiscard]] double weight_in(std::string_view cell) const {
    if (cell == "0" || std::ranges::find(options_.missing, cell) != options_.missing.end()) return 0;
    if (const std::optional<double> weight = parse_weight(cell)) return *weight;
    if (means_no_edge(cell)) return 0;
    throw BadLine(fmt::format("the cell {} {}", excerpt(cell), why_not_a_number(cell)));
  }

  void finish() {
    for (std::size_t column = 0; column < shape_.columns; ++column) {
      batcher_->add_node(column_id(column), options_.bipartite ? Side::right : Side::left);
    }
    if (!waiting_) return;
    waiting_->finish();
    for (auto edges = waiting_->read(); !edges.empty(); edges.pop()) {
      batcher_->add_edge(column_id(edges.front().row), column_id(edges.front().column), edges.front().weight);
    }
    waiting_.reset();
  }

  const ImportOptions& options_;
  bool wants_weights_;
  bool named_ = false;
  Delimiter delimiter_;
  MatrixShape shape_;

  Batcher* batcher_ = nullptr;
  std::vector<std::string> labels_;  // of the columns
  std::optional<Spool<WaitingEdge>> waiting_;
  std::string buffer_;
  std::size_t label_bytes_ = 0;
  std::uint64_t rows_ = 0;
  std::uint64_t edges_ = 0;
};

}  // namespace

bool is_matrix_cell(std::string_view text) { return means_no_edge(text) || parse_weight(text).has_value(); }

std::unique_ptr<FormatReader> make_matrix_reader(const ImportOptions& options) {
  return std::make_unique<MatrixReader>(options);
}

}  // namespace graphmill
