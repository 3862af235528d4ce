#include "formats/schema/columns.hpp"

#include <algorithm>

#include "formats/faults.hpp"
#include "formats/guess/ends.hpp"
#include "formats/guess/header.hpp"
#include "formats/guess/weights.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "formats/schema/matching.hpp"
#include "formats/table/cell_lists.hpp"
#include "formats/table/directions.hpp"
#include "formats/text.hpp"
#include "formats/times.hpp"

namespace graphmill {
namespace {

using ColumnChoice = std::optional<std::size_t>;

// Of the file's own columns.
std::size_t width_of(const ColumnEvidence& evidence, const ImportOptions& options, bool matched) {
  if (!evidence.header.empty()) return std::max<std::size_t>(evidence.keys.empty() ? 2 : 1, evidence.header.size());
  if (matched) return options.schema.value().width;
  return std::max<std::size_t>(evidence.triples ? 3 : 2, usual_width(evidence.data));
}

std::vector<std::string> with_keys(HeaderNames names, std::span<const PartitionKey> keys) {
  std::vector<std::string> all(names.begin(), names.end());
  for (const PartitionKey& key : names.empty() ? keys.first(0) : keys) all.push_back(key.name);
  return all;
}

HeaderNames names_in(const ColumnEvidence& evidence) {
  return evidence.header.empty() && comment_names_columns(evidence.comment, evidence.data) ? evidence.comment
                                                                                           : evidence.header;
}

// The rows with their keys. Under --split, a list stands for its first item.
std::vector<SampleRow> rows_to_profile(const ColumnEvidence& evidence, std::size_t width, std::string_view split) {
  std::vector<SampleRow> rows(evidence.data.begin(), evidence.data.end());
  for (SampleRow& row : rows) {
    for (Field& field : split.empty() ? std::span<Field>() : row.fields)
      field.text = CellItems(field.text, split).next().value_or("");
    if (!evidence.keys.empty()) row.fields.resize(width);
    for (const PartitionKey& key : evidence.keys) row.fields.push_back({.text = key.value, .exact = true});
  }
  return rows;
}

// "date", the unit in which the numbers would be Unix times, or "other". Empty if there are none.
std::string_view scale_of_times(const ColumnProfile& times) {
  if (times.kind == CellKind::empty) return {};
  if (times.kind == CellKind::date) return "date";
  for (const TimeUnit unit : {TimeUnit::s, TimeUnit::ms, TimeUnit::us, TimeUnit::ns}) {
    if (could_be_unix_seconds(times.greatest / ticks_in_second(unit))) return name_of(unit);
  }
  return "other";
}

class ColumnChooser {
 public:
  ColumnChooser(TableLayout& layout, const ColumnEvidence& evidence, const SchemaMatch& match)
      : layout_(layout),
        evidence_(evidence),
        header_(evidence.header),
        data_(evidence.data),
        options_(match.options),
        schema_(match.has_ends ? &match.options.schema.value() : nullptr),
        width_(width_of(evidence, options_, match.has_ends)),
        split_(options_.split.empty() ? "" : Delimiter::from_option(options_.split, "--split").text),
        names_(with_keys(names_in(evidence), evidence.keys)),
        rows_(rows_to_profile(evidence, width_, split_)),
        table_(names_, rows_, width_, evidence.keys.size(), evidence.types) {}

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
        options_, [this](std::string_view name) { return filtered_column(name); }, split_.empty() ? rows_ : data_);
    for (std::string& doubt : layout_.filter.doubts(names_, rows_)) verdict_.warnings.push_back(std::move(doubt));
    take_keys();
    choose_ids();
    choose_lists();
    layout_.mark = decimal_mark();
    choose_time_unit();
    check_id_spaces();

    verdict_.reading.columns = describe_columns(layout_, table_.names());
    verdict_.reading.named = layout_.named;
    verdict_.reading.bipartite = layout_.bipartite;
    verdict_.reading.weighted = layout_.weight.has_value();
    verdict_.reading.timed = layout_.time.has_value();
    verdict_.reading.schema = make_schema();
    verdict_.matched = schema_ != nullptr;
    return verdict_;
  }

 private:
  [[nodiscard]] ColumnChoice column_called(std::string_view name) const {
    const HeaderNames names = header_.empty() && evidence_.comment.size() == width_ ? evidence_.comment : header_;
    if (const ColumnChoice own = find_named_column(names, name)) return own;
    const auto key = std::ranges::find(evidence_.keys, name, &PartitionKey::name);
    return key == evidence_.keys.end() ? ColumnChoice()
                                       : width_ + static_cast<std::size_t>(key - evidence_.keys.begin());
  }

  [[nodiscard]] std::size_t required_column(std::string_view option, std::string_view value) const {
    if (const std::optional<std::uint64_t> number = parse_count(value)) {
      if (*number >= 1 && *number <= table_.width()) return *number - 1;
      throw UsageError(fmt::format("{} {}: the columns are 1 to {}", option, value, table_.width()));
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

  // A condition may also call a column by its part, or by its number in the graph's first file.
  [[nodiscard]] std::size_t filtered_column(std::string_view name) const {
    if (const std::uint64_t number = parse_count(name).value_or(0); schema_ != nullptr && schema_->width > 0 &&
                                                                    number > 0 && number <= schema_->names.size() &&
                                                                    names_ != schema_->names) {
      if (const ColumnChoice moved = column_called(schema_->names[number - 1])) return *moved;
    }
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
    if (options_.directed) return;
    if (!layout_.direction) return doubt_direction();
    for (const SampleRow& row : data_) {
      if (const std::optional<RowDirection> direction = row_direction(row.cell(*layout_.direction))) {
        layout_.directed = direction != RowDirection::both;
        return;
      }
    }
  }

  // Such columns have too many conventions to obey: 1, -1 and 0, true and false, forward and both.
  void doubt_direction() {
    for (std::size_t column = 0; column < width_; ++column) {
      const ColumnProfile& profile = table_[column];
      if (column == layout_.source || column == layout_.target || !gives_direction(profile.name, profile.values))
        continue;
      verdict_.direction_doubt = fmt::format(
          "{} seems to give each edge's direction, and was not obeyed; --undirected reads all edges both "
          "ways, --directed keeps them as listed, and --where picks among them",
          table_.in_words(column));
      return;
    }
  }

  // Returns whether an option gave either.
  bool place_ends() {
    EndRequest request{.asked = {asked_for("--source-column", options_.source_column),
                                 asked_for("--target-column", options_.target_column)},
                       .taken = {},
                       .any_ids = options_.ids == IdKind::string || layout_.bipartite};
    const bool asked = request.asked.source || request.asked.target;
    const bool fans_out = schema_ != nullptr && schema_->fans_out;
    const bool triples =
        (evidence_.triples || fans_out) && !asked && width_ >= 3 && !find_named_column(header_, "subject");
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
                       (width_ == 3 || fans_out || std::ranges::any_of(data_, has_other_width));
    if (schema_ != nullptr) ends.reasons = {"the columns have the parts that they had in the graph's first file"};
    if (triples) ends.reasons = {"column 1 and column 3 are source and target: the rows are triples"};
    verdict_.reading.reasons = std::move(ends.reasons);
    if (!ends.warning.empty()) verdict_.warnings.push_back(std::move(ends.warning));
    return schema_ != nullptr ? !schema_->source.option.empty() || !schema_->target.option.empty() : asked;
  }

  void take_keys() {
    layout_.keys.clear();
    if (layout_.used_columns().back() < width_) return;
    for (const PartitionKey& key : evidence_.keys) layout_.keys.push_back(key.value);
  }

  void choose_widths() {
    std::size_t used = 1;
    for (const std::size_t column :
         {layout_.source, layout_.target, layout_.weight.value_or(0), layout_.time.value_or(0)}) {
      if (column < width_ || evidence_.keys.empty()) used = std::max(used, column + 1);
    }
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
    layout_.named = options_.ids == IdKind::string ||
                    (options_.ids == IdKind::automatic &&
                     (has_typed_names(layout_.source) || has_typed_names(layout_.target) || first_edge_has_names()));
    layout_.wary_of_ids = options_.ids == IdKind::automatic || (options_.schema && !options_.schema->ids_given);
    const auto has_side = [](std::size_t column, std::string_view side) {
      return [=](const SampleRow& row) { return row.cell(column).starts_with(side); };
    };
    layout_.sided = layout_.bipartite && options_.schema && !rows_.empty() &&
                    std::ranges::all_of(rows_, has_side(layout_.source, kLeftPrefix)) &&
                    std::ranges::all_of(rows_, has_side(layout_.target, kRightPrefix));
    layout_.wary_of_missing = options_.missing.empty();
    layout_.among_integers =
        table_[layout_.source].kind == CellKind::integer || table_[layout_.target].kind == CellKind::integer;
  }

  void choose_lists() {
    layout_.split = split_;
    layout_.lists = !split_.empty() || table_[layout_.target].type.list;
    layout_.list_items.reset();
    if (layout_.named && layout_.wary_of_ids && !layout_.lists && options_.format != InputFormat::edges) {
      layout_.list_items =
          std::make_shared<const ListItems>(table_[layout_.source].values, table_[layout_.target].values);
    }
  }

  [[nodiscard]] bool has_typed_names(std::size_t column) const {
    return table_[column].type.type == ColumnType::hex || std::ranges::any_of(rows_, [&](const SampleRow& row) {
             const std::string_view id = row.cell(column);
             return !id.empty() && row.fields[column].exact && !is_plain_integer(id) &&
                    std::ranges::count(layout_.missing, id) == 0 && is_edge(row);
           });
  }

  [[nodiscard]] bool is_edge(const SampleRow& row) const {
    const bool is_too_wide =
        !layout_.ragged && !layout_.fans_out && row.filled_width() > layout_.width + evidence_.keys.size();
    if (row.width() < layout_.least_width || is_too_wide) return false;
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
    for (const SampleRow& row : rows_) {
      const std::string_view source = row.cell(layout_.source);
      const std::string_view target = row.cell(layout_.target);
      if (!is_edge(row) || (layout_.missing.empty() && (source.empty() || target.empty()))) continue;
      if (is_name(source) || is_name(target)) return true;
      if (!is_gap(source) && !is_gap(target)) return false;
    }
    return !data_.empty() && (table_[layout_.source].kind != CellKind::integer ||
                              is_name(rows_[0].cell(layout_.source)) || is_name(rows_[0].cell(layout_.target)));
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
    if (schema_ != nullptr && schema_->decimal_comma) return DecimalMark::comma;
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
    const bool graph_has_dates =
        options_.schema && !options_.schema->time_scale.empty() ? options_.schema->time_scale == "date" : dates;
    layout_.date_ticks = graph_has_dates ? 1 : ticks_in_second(options_.time_unit.value_or(TimeUnit::s));
    if (options_.schema && !(dates && options_.time_unit)) check_time_scale(options_.schema->time_scale);
    verdict_.reading.reasons.push_back(table_.in_words(*layout_.time) + " is the time: an option says so");
  }

  void check_time_scale(std::string_view first) {
    const std::string_view scale = scale_of_times(table_[*layout_.time]);
    const auto unit = [](std::string_view word) { return word == "date" ? "s" : word; };
    if (scale.empty() || first.empty() || unit(scale) == unit(first)) return;
    const auto in_words = [](std::string_view word) {
      return word == "date"    ? "dates"
             : word == "other" ? std::string("no Unix times")
                               : fmt::format("Unix times in {}", word);
    };
    const std::string cause =
        fmt::format("its times are {}, and those of the graph's first file are {}; convert them to one unit",
                    in_words(scale), in_words(first));
    if (scale != "other" && first != "other") throw BadLine(cause);
    if (scale == "date" || first == "date") verdict_.warnings.push_back(cause);
  }

  [[nodiscard]] Schema make_schema() const {
    // A manifest is small.
    constexpr std::size_t kMostNameBytes = 8 * kKiB;
    constexpr std::size_t kBytesBesideName = 16;
    const auto column = [this](std::size_t index, const std::string& option) {
      return SchemaColumn{index, header_.empty() ? "" : table_[index].name, option};
    };
    Schema schema;
    schema.width = width_;
    std::size_t bytes = 0;
    for (const std::string& name : header_.empty() ? header_ : names_) {
      bytes += name.size() + kBytesBesideName;
      if (bytes <= kMostNameBytes) schema.names.push_back(name);
    }
    schema.source = column(layout_.source, options_.source_column);
    schema.target = column(layout_.target, options_.target_column);
    if (layout_.weight) schema.weight = column(*layout_.weight, options_.weight_column);
    if (layout_.time) schema.time = column(*layout_.time, options_.time_column);
    if (layout_.time) schema.time_scale = scale_of_times(table_[*layout_.time]);
    schema.delimiter = layout_.delimiter.text;
    schema.split = options_.split;
    schema.weight_key = layout_.weight_key;
    schema.fans_out = layout_.fans_out;
    schema.decimal_comma = layout_.mark == DecimalMark::comma;
    return schema;
  }

  void check_id_spaces() {
    if (layout_.bipartite || options_.one_id_space || schema_ != nullptr) return;
    const ColumnProfile& sources = table_[layout_.source];
    const ColumnProfile& targets = table_[layout_.target];
    const bool integers = sources.kind == CellKind::integer && (targets.kind == CellKind::integer || !layout_.named);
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
  const Schema* schema_;  // if the file matches one
  std::size_t width_;
  std::string split_;
  std::vector<std::string> names_;
  std::vector<SampleRow> rows_;
  TableProfile table_;
  ColumnVerdict verdict_;
};

}  // namespace

ColumnVerdict choose_columns(TableLayout& layout, const ColumnEvidence& evidence, const ImportOptions& options) {
  try {
    const std::size_t width = evidence.header.empty() ? usual_width(evidence.data) : evidence.header.size();
    const SchemaMatch match = match_schema(options, with_keys(evidence.header, evidence.keys), width);
    return ColumnChooser(layout, evidence, match).choose();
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
