#include "formats/table/columns.hpp"

#include <algorithm>

#include "formats/faults.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "formats/table/directions.hpp"
#include "formats/table/index_column.hpp"
#include "formats/table/row_parser.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

using ColumnChoice = std::optional<std::size_t>;

class ColumnChooser {
 public:
  ColumnChooser(TableLayout& layout, const ColumnEvidence& evidence, const ImportOptions& options)
      : layout_(layout),
        header_(evidence.header),
        comment_(evidence.comment),
        data_(evidence.data),
        options_(options),
        width_(std::max<std::size_t>(2, header_.empty() ? usual_width(data_) : header_.size())) {}

  void choose() {
    layout_.time = asked_for("--time-column", options_.time_column);
    layout_.weight = asked_for("--weight-column", options_.weight_column);
    const bool guess_weight = options_.weight_column.empty();
    EndColumns ends{asked_for("--source-column", options_.source_column),
                    asked_for("--target-column", options_.target_column)};
    layout_.direction = direction_column();
    choose_ends(ends);
    choose_direction(ends.source || ends.target);
    if (guess_weight) layout_.weight = unasked_weight();
    layout_.weight_key = layout_.weight && has_weight_attributes(*layout_.weight) ? "weight" : "";
    layout_.filter = RowFilter(
        options_, [this](std::string_view name) { return *asked_for("--where", std::string(name)); }, data_);
    layout_.missing = options_.missing;
    std::erase(layout_.missing, "none");
    layout_.wary_of_missing = options_.missing.empty();
    choose_widths();
    layout_.named = options_.ids == IdKind::string || (options_.ids == IdKind::automatic && first_edge_has_names());
    layout_.wary_of_ids = options_.ids == IdKind::automatic;
    layout_.mark = decimal_mark();
  }

 private:
  [[nodiscard]] bool has_weight_attributes(std::size_t column) const {
    return std::ranges::any_of(
        data_, [column](const auto& row) { return attribute_of(row.cell(column), "weight").has_value(); });
  }

  [[nodiscard]] ColumnChoice asked_for(std::string_view option, const std::string& value) const {
    if (value.empty() || (value == "none" && (option == "--weight-column" || option == "--time-column"))) return {};
    if (const std::optional<std::uint64_t> number = parse_count(value)) {
      if (*number >= 1 && *number <= width_) return *number - 1;
      throw UsageError(fmt::format("{} {}: the columns are 1 to {}", option, value, width_));
    }
    const bool by_comment = header_.empty() && comment_.size() == width_;
    if (const ColumnChoice named = find_named_column(by_comment ? comment_ : header_, value)) return named;
    throw UsageError(fmt::format("{} {}: {}", option, excerpt(value),
                                 header_.empty() ? "no header has that name; give the column's number, from 1"
                                                 : "the header has only " + header_in_words()));
  }

  [[nodiscard]] std::string header_in_words() const {
    constexpr std::size_t kMostShown = 12;
    std::string words;
    for (const std::string& name : header_.first(std::min(header_.size(), kMostShown))) {
      words.append(words.empty() ? "" : ", ").append(excerpt(name));
    }
    return header_.size() > kMostShown ? words + ", ..." : words;
  }

  // Whether a column is plainly no column of ids.
  [[nodiscard]] bool is_spoken_for(std::size_t column) const {
    if (column == layout_.weight || column == layout_.time || column == layout_.direction) return true;
    if (header_.size() <= 2) return false;
    if (column == 0 && judge_first_column(header_, data_) == IndexColumn::yes) return true;
    return is_index_name(header_[column]) || is_time_name(header_[column]) || column == find_weight_column(header_);
  }

  [[nodiscard]] ColumnChoice direction_column() const {
    if (width_ <= 2) return {};
    const auto is_arrow = [](std::string_view cell) { return arrow_direction(cell).has_value(); };
    if (header_.empty()) return mostly(data_, 1, is_arrow) ? ColumnChoice(1) : ColumnChoice();
    const ColumnChoice type = find_named_column(header_, "type");
    const auto is_direction = [](std::string_view cell) { return row_direction(cell).has_value(); };
    return type && mostly(data_, *type, is_direction) ? type : ColumnChoice();
  }

  // The first row that has a direction gives the graph's.
  void choose_direction(bool ends_asked_for) {
    if (layout_.direction == layout_.source || layout_.direction == layout_.target) layout_.direction.reset();
    layout_.follows_arrows = !ends_asked_for;
    layout_.directed.reset();
    if (!layout_.direction || options_.directed) return;
    for (const SampleRow& row : data_) {
      if (const std::optional<RowDirection> direction = row_direction(row.cell(*layout_.direction))) {
        layout_.directed = direction != RowDirection::both;
        return;
      }
    }
  }

  void choose_ends(EndColumns ends) {
    const EndColumns named = find_end_columns(header_);
    const bool asked = ends.source || ends.target;
    if (!ends.source && named.source != ends.target) ends.source = named.source;
    if (!ends.target && named.target != ends.source) ends.target = named.target;

    std::vector<std::size_t> free;
    for (std::size_t column = width_; column-- > 0;) {
      if (column != ends.source && column != ends.target && !is_spoken_for(column)) free.push_back(column);
    }
    const std::size_t missing = (ends.source ? 0U : 1U) + (ends.target ? 0U : 1U);
    // One end by name and several columns that could be the other: any guess might be wrong.
    if (free.size() < missing || (missing == 1 && free.size() > 1 && !asked)) {
      throw BadLine(fmt::format("cannot tell the {} column{}; use --source-column and --target-column",
                                ends.source ? "target" : "source",
                                header_.empty() ? "" : " among " + header_in_words()));
    }
    for (ColumnChoice* end : {&ends.source, &ends.target}) {
      if (*end) continue;
      *end = free.back();
      free.pop_back();
    }
    if (ends.source == ends.target) throw UsageError("--source-column and --target-column are the same column");
    layout_.source = *ends.source;
    layout_.target = *ends.target;
  }

  [[nodiscard]] ColumnChoice unasked_weight() const {
    ColumnChoice column = find_weight_column(header_);
    if (header_.empty()) {
      column = is_spoken_for(1) && layout_.target == 2 ? 3 : 2;
      if (*column >= width_ || !(mostly(data_, *column, looks_numeric) || has_weight_attributes(*column))) {
        return {};
      }
    } else if (!column && header_.size() > 3 && header_[3] == "2") {
      column = 3;  // pandas numbered the columns, so they have no names
    } else if (!column && header_.size() > 2 && header_[0] == "0" && header_[2] == "2" &&
               mostly(data_, 2, looks_numeric)) {
      column = 2;
    }
    return column == layout_.source || column == layout_.target || column == layout_.time ? ColumnChoice() : column;
  }

  void choose_widths() {
    const std::size_t used =
        1 + std::max({layout_.source, layout_.target, layout_.weight.value_or(0), layout_.time.value_or(0)});
    layout_.width = std::max(width_, used);
    layout_.ragged = options_.format == InputFormat::edges;
    layout_.least_width = used;
    if (layout_.ragged) return;
    for (const SampleRow& row : data_) {
      if (row.width() == width_) layout_.least_width = std::max(layout_.least_width, row.filled_width());
    }
  }

  [[nodiscard]] bool first_edge_has_names() const {
    for (const SampleRow& row : data_) {
      const std::string_view source = row.cell(layout_.source);
      const std::string_view target = row.cell(layout_.target);
      const bool is_edge = row.width() >= layout_.least_width && !source.empty() && !target.empty() &&
                           (layout_.ragged || row.filled_width() <= layout_.width) &&
                           (!layout_.weight || !layout_.weight_key.empty() || looks_numeric(row.cell(*layout_.weight)));
      if (!is_edge) continue;
      // NA could be a gap among integers or a name among names, so a later edge must tell.
      const auto is_name = [](std::string_view id) { return !parse_integer_id(id) && !is_missing_value(id); };
      if (is_name(source) || is_name(target)) return true;
      if (!is_missing_value(source) && !is_missing_value(target)) return false;
    }
    return !data_.empty() && !parse_integer_id(data_[0].cell(layout_.source));
  }

  // A number that can be read only one way settles it. Failing that, semicolons go with decimal commas.
  [[nodiscard]] DecimalMark decimal_mark() const {
    bool commas = false;
    bool whole = false;
    bool points = false;
    for (const SampleRow& row : data_) {
      const std::string_view cell = row.cell(layout_.weight.value_or(layout_.time.value_or(kMaxColumns)));
      if (!looks_numeric(cell)) continue;
      if (contains(cell, ',') && parse_number(cell, DecimalMark::point)) return DecimalMark::comma;
      if (contains(cell, '.') && parse_number(cell, DecimalMark::comma)) return DecimalMark::point;
      commas = commas || contains(cell, ',');
      points = points || contains(cell, '.');
      whole = whole || is_digits(cell);
    }
    const bool thousands_points = points && whole && options_.delimiter.empty();
    return layout_.delimiter.text == ";" && (commas || thousands_points) ? DecimalMark::comma : DecimalMark::point;
  }

  TableLayout& layout_;
  HeaderNames header_;
  HeaderNames comment_;
  SampleRows data_;
  const ImportOptions& options_;
  std::size_t width_;
};

}  // namespace

void choose_columns(TableLayout& layout, const ColumnEvidence& evidence, const ImportOptions& options) {
  ColumnChooser(layout, evidence, options).choose();
}

std::string doubt_about_columns(const TableLayout& layout, const ColumnEvidence& evidence,
                                const ImportOptions& options) {
  const HeaderNames header = evidence.header;
  // A header may be narrower than the rows below it.
  if (std::max(layout.source, layout.target) >= header.size()) return {};
  const std::string_view sources = id_space(header[layout.source]);
  const std::string_view targets = id_space(header[layout.target]);
  if (sources != targets && !layout.bipartite) {
    return fmt::format(
        "sources and targets have different id spaces, {} and {}, but equal ids were read as one node; "
        "--bipartite keeps them apart",
        excerpt(sources), excerpt(targets));
  }
  const bool guessed = layout.source == 0 && options.source_column.empty();
  if (!guessed || judge_first_column(header, evidence.data) != IndexColumn::perhaps) return {};
  return fmt::format(
      "the column {} was read as the source but may number the rows; give --source-column and "
      "--target-column",
      excerpt(header[0]));
}

std::string describe_columns(const TableLayout& layout, HeaderNames header) {
  std::string words;
  const auto say = [&](std::string_view role, ColumnChoice column) {
    if (!column) return;
    words += fmt::format("{}{} {}", words.empty() ? "" : ", ", role, *column + 1);
    if (*column >= header.size()) return;
    const std::string name = excerpt(header[*column]);
    words += fmt::format(" ({})", std::string_view(name).substr(1, name.size() - 2));
  };
  say("source", layout.source);
  say("target", layout.target);
  say("weight", layout.weight);
  say("time", layout.time);
  return words;
}

}  // namespace graphmill
