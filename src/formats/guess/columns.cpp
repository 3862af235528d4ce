#include "formats/guess/columns.hpp"

#include <algorithm>

#include "formats/faults.hpp"
#include "formats/guess/ends.hpp"
#include "formats/guess/header.hpp"
#include "formats/guess/weights.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "formats/table/directions.hpp"
#include "formats/text.hpp"
#include "formats/times.hpp"

namespace graphmill {
namespace {

using ColumnChoice = std::optional<std::size_t>;

std::size_t width_of(const ColumnEvidence& evidence) {
  const std::size_t width = evidence.header.empty() ? usual_width(evidence.data) : evidence.header.size();
  return std::max<std::size_t>(evidence.triples && evidence.header.empty() ? 3 : 2, width);
}

HeaderNames names_in(const ColumnEvidence& evidence) {
  return evidence.header.empty() && comment_names_columns(evidence.comment, evidence.data) ? evidence.comment
                                                                                           : evidence.header;
}

class ColumnChooser {
 public:
  ColumnChooser(TableLayout& layout, const ColumnEvidence& evidence, const ImportOptions& options)
      : layout_(layout),
        evidence_(evidence),
        header_(evidence.header),
        data_(evidence.data),
        options_(options),
        width_(width_of(evidence)),
        table_(names_in(evidence), data_, width_) {}

  ColumnVerdict choose() {
    layout_.time = asked_for("--time-column", options_.time_column);
    const ColumnChoice attributes = attribute_column(table_, options_.weight_column);
    layout_.weight = attributes ? attributes : asked_for("--weight-column", options_.weight_column);
    layout_.direction = direction_column();
    const bool ends_asked_for = place_ends();
    choose_direction(ends_asked_for);
    choose_weight(layout_, table_, !header_.empty(), options_, verdict_.reading);
    choose_widths();
    layout_.filter = RowFilter(
        options_, [this](std::string_view name) { return filtered_column(name); }, data_);
    choose_ids();
    layout_.mark = decimal_mark();
    choose_time_unit();
    check_id_spaces();

    verdict_.reading.columns = describe_columns(layout_, table_.names());
    verdict_.reading.named = layout_.named;
    verdict_.reading.bipartite = layout_.bipartite;
    verdict_.reading.weighted = layout_.weight.has_value();
    verdict_.reading.timed = layout_.time.has_value();
    return verdict_;
  }

 private:
  [[nodiscard]] ColumnChoice column_called(std::string_view name) const {
    return find_named_column(header_.empty() && evidence_.comment.size() == width_ ? evidence_.comment : header_, name);
  }

  [[nodiscard]] std::size_t required_column(std::string_view option, std::string_view value) const {
    if (const std::optional<std::uint64_t> number = parse_count(value)) {
      if (*number >= 1 && *number <= width_) return *number - 1;
      throw UsageError(fmt::format("{} {}: the columns are 1 to {}", option, value, width_));
    }
    if (const ColumnChoice named = column_called(value)) return *named;
    throw UsageError(fmt::format("{} {}: {}", option, excerpt(value),
                                 header_.empty() ? "no header has that name; give the column's number, from 1"
                                                 : "the header has only " + table_.listing()));
  }

  [[nodiscard]] ColumnChoice asked_for(std::string_view option, const std::string& value) const {
    if (value.empty() || (value == "none" && (option == "--weight-column" || option == "--time-column"))) return {};
    return required_column(option, value);
  }

  // A condition may also call a column by its part.
  [[nodiscard]] std::size_t filtered_column(std::string_view name) const {
    if (!column_called(name)) {
      if (is_one_of(name, "source subject")) return layout_.source;
      if (is_one_of(name, "target object")) return layout_.target;
      if (is_one_of(name, "predicate relation") && layout_.source == 0 && layout_.target == 2) return 1;
      if (name == "weight" && layout_.weight) return *layout_.weight;
      if (name == "time" && layout_.time) return *layout_.time;
    }
    return required_column("--where", name);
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

  // Returns whether an option gave either.
  bool place_ends() {
    EndRequest request{.asked = {asked_for("--source-column", options_.source_column),
                                 asked_for("--target-column", options_.target_column)},
                       .taken = {},
                       .any_ids = options_.ids == IdKind::string || layout_.bipartite};
    const bool asked = request.asked.source || request.asked.target;
    const bool triples = evidence_.triples && !asked && width_ >= 3 && !find_named_column(header_, "subject");
    if (triples) request.asked = {0, 2};
    for (const ColumnChoice& column : {layout_.weight, layout_.time, layout_.direction}) {
      if (column) request.taken.push_back(*column);
    }
    EndVerdict ends = choose_ends(table_, request);
    layout_.source = ends.source;
    layout_.target = ends.target;
    layout_.relations.clear();
    if (ends.skips_relation) layout_.relations.assign(table_[1].values.begin(), table_[1].values.end());
    const auto has_other_width = [this](const SampleRow& row) { return row.width() != width_; };
    layout_.fans_out = triples && header_.empty() && !layout_.weight && !layout_.time &&
                       (width_ == 3 || std::ranges::any_of(data_, has_other_width));
    if (triples) ends.reasons = {"column 1 and column 3 are source and target: the rows are triples"};
    verdict_.reading.reasons = std::move(ends.reasons);
    if (!ends.warning.empty()) verdict_.warnings.push_back(std::move(ends.warning));
    return asked;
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

  void choose_ids() {
    layout_.missing = options_.missing;
    std::erase(layout_.missing, "none");
    layout_.named = options_.ids == IdKind::string || (options_.ids == IdKind::automatic && first_edge_has_names());
    layout_.wary_of_ids = options_.ids == IdKind::automatic;
    layout_.wary_of_missing = options_.missing.empty();
    layout_.among_integers =
        table_[layout_.source].kind == CellKind::integer || table_[layout_.target].kind == CellKind::integer;
  }

  [[nodiscard]] bool is_edge(const SampleRow& row) const {
    if (row.width() < layout_.least_width ||
        (!layout_.ragged && !layout_.fans_out && row.filled_width() > layout_.width))
      return false;
    try {
      if (!layout_.filter.passes(row.fields)) return false;
    } catch (const BadLine&) {
      return false;  // it is reported when it is read
    }
    const std::string_view weight = row.cell(layout_.weight.value_or(kMaxColumns));
    return !layout_.weight || !layout_.weight_key.empty() || looks_numeric(weight) || parse_weight(weight) ||
           !layout_.missing.empty();
  }

  [[nodiscard]] bool first_edge_has_names() const {
    // NA could be a gap among integers or a name among names, so a later edge must tell.
    const auto is_gap = [this](std::string_view id) {
      return id.empty() || std::ranges::find(layout_.missing, id) != layout_.missing.end() ||
             (options_.missing.empty() && is_missing_value(id));
    };
    const auto is_name = [&](std::string_view id) { return !parse_integer_id(id) && !is_gap(id); };
    for (const SampleRow& row : data_) {
      const std::string_view source = row.cell(layout_.source);
      const std::string_view target = row.cell(layout_.target);
      if (!is_edge(row) || (layout_.missing.empty() && (source.empty() || target.empty()))) continue;
      if (is_name(source) || is_name(target)) return true;
      if (!is_gap(source) && !is_gap(target)) return false;
    }
    return !data_.empty() && (table_[layout_.source].kind != CellKind::integer ||
                              is_name(data_[0].cell(layout_.source)) || is_name(data_[0].cell(layout_.target)));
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

  void choose_time_unit() {
    if (!layout_.time) {
      if (options_.time_unit) throw UsageError("--time-unit needs --time-column");
      return;
    }
    const bool dates = table_[*layout_.time].kind == CellKind::date;
    if (options_.time_unit) verdict_.reading.time_unit = name_of(*options_.time_unit);
    if (dates) verdict_.reading.time_unit = "date";
    layout_.rounds_times = options_.time_unit == TimeUnit::ns;
    verdict_.reading.reasons.push_back(table_.in_words(*layout_.time) + " is the time: an option says so");
  }

  void check_id_spaces() {
    if (layout_.bipartite || options_.one_id_space) return;
    const ColumnProfile& sources = table_[layout_.source];
    const ColumnProfile& targets = table_[layout_.target];
    const bool integers = sources.kind == CellKind::integer && targets.kind == CellKind::integer;
    if (id_space(sources.name) == id_space(targets.name) &&
        !(integers && name_different_kinds(sources.words, targets.words)))
      return;
    verdict_.warnings.push_back(
        fmt::format("{} and {} seem to number different things, but equal ids were read as one node; --bipartite keeps "
                    "them apart, and --no-bipartite says that they are one",
                    excerpt(sources.name), excerpt(targets.name)));
  }

  TableLayout& layout_;
  const ColumnEvidence& evidence_;
  HeaderNames header_;
  SampleRows data_;
  const ImportOptions& options_;
  std::size_t width_;
  TableProfile table_;
  ColumnVerdict verdict_;
};

}  // namespace

ColumnVerdict choose_columns(TableLayout& layout, const ColumnEvidence& evidence, const ImportOptions& options) {
  try {
    return ColumnChooser(layout, evidence, options).choose();
  } catch (const BadLine& bad) {
    throw file_error(evidence.place, bad.what());
  }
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
