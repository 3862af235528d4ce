#include "formats/schema/matching.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/faults.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

bool overrides(const std::string& option, const SchemaColumn& column) {
  return !option.empty() && option != column.option;
}

bool is_schema_name(const Schema& schema, std::string_view cell) {
  return !plain_name(cell).empty() && !looks_numeric(cell) &&
         (find_named_column(schema.names, cell) || cell == schema.source.name || cell == schema.target.name);
}

class SchemaMatcher {
 public:
  SchemaMatcher(const ImportOptions& options, HeaderNames names, std::size_t width)
      : schema_(options.schema.value()), names_(names), width_(width), match_{options} {}

  SchemaMatch match() {
    ImportOptions& options = match_.options;
    if (options.split.empty()) options.split = schema_.split;
    if (options.weight_column.empty() && schema_.no_weights) options.weight_column = "none";
    match_.has_ends = names_.empty() ? has_schema_width() : has_end_names();
    if (!match_.has_ends || schema_.fans_out) return match_;

    const bool overridden =
        overrides(options.source_column, schema_.source) || overrides(options.target_column, schema_.target);
    if (!overridden || options.source_column.empty())
      set_end(options.source_column, schema_.source, "--source-column", overridden);
    if (!overridden || options.target_column.empty())
      set_end(options.target_column, schema_.target, "--target-column", overridden);
    if (schema_.time && !overrides(options.time_column, *schema_.time))
      set(options.time_column, *schema_.time, "--time-column");
    if (schema_.weight && !overrides(options.weight_column, *schema_.weight)) {
      set(options.weight_column, *schema_.weight, "--weight-column");
      if (!schema_.weight_key.empty()) options.weight_column = schema_.weight->option;
    }
    // Weights that only this file has are found, and then refused.
    const std::optional<std::size_t> weight = find_weight_column(names_);
    if (!schema_.weight && options.weight_column.empty() && (!weight || is_schema_name(schema_, names_[*weight]))) {
      options.weight_column = "none";
    }
    return match_;
  }

 private:
  // Rows of another width are bad lines to an import that skips those.
  [[nodiscard]] bool has_schema_width() const {
    const bool is_wide_enough = match_.options.format == InputFormat::edges && width_ > schema_.width;
    return schema_.width > 0 &&
           (width_ == schema_.width || width_ == 0 || is_wide_enough || match_.options.skip_bad_lines);
  }

  // Where numbers give the ends, or the schema is only a hint, it takes both names.
  [[nodiscard]] bool has_end_names() const {
    const ImportOptions& options = match_.options;
    const bool source = find(schema_.source).has_value();
    const bool target = find(schema_.target).has_value();
    const bool needs_both =
        schema_.width == 0 || (is_digits(options.source_column) && is_digits(options.target_column));
    return needs_both ? source && target : source || target;
  }

  [[nodiscard]] std::optional<std::size_t> find(const SchemaColumn& column) const {
    if (names_.empty() || std::ranges::equal(names_, schema_.names)) return column.index;
    if (column.name.empty()) return std::nullopt;
    const std::optional<std::size_t> found = find_named_column(names_, column.name);
    if (!found || &column != &schema_.target || column.name != schema_.source.name) return found;
    // Both ends may have one name, as in LDBC's Person.id|Person.id.
    const std::optional<std::size_t> second = find_named_column(names_.subspan(*found + 1), column.name);
    return second ? std::optional(*found + 1 + *second) : std::nullopt;
  }

  void set(std::string& option, const SchemaColumn& column, std::string_view option_name) const {
    const std::optional<std::size_t> found = find(column);
    if (!found) {
      throw BadLine(
          fmt::format("it lacks the column {} of the graph's first file; rename its own, or add it apart with {}",
                      excerpt(column.name), option_name));
    }
    option = std::to_string(*found + 1);
  }

  // An option may have given this end's column to the other end.
  void set_end(std::string& option, const SchemaColumn& column, std::string_view option_name, bool overridden) const {
    const std::string other = &column == &schema_.source ? match_.options.target_column : match_.options.source_column;
    if (!overridden || find_asked_column(names_, width_, other) != find(column)) set(option, column, option_name);
  }

  const Schema& schema_;
  HeaderNames names_;
  std::size_t width_;
  SchemaMatch match_;
};

bool is_schema_header(const Schema& schema, const SampleRow& row) {
  const std::vector<std::string> cells = cells_of(row);
  if (cells == schema.names) return true;
  const auto has = [&](const SchemaColumn& end) {
    return is_schema_name(schema, end.name) && find_named_column(cells, end.name);
  };
  // Hardly a node is called from_account.
  const auto is_telling = [&](const SchemaColumn& end) {
    return has(end) && (contains(end.name, '_') || plainness_of_end(end.name) > 0) && row.cell(end.index) == end.name;
  };
  const bool all_known = std::ranges::all_of(cells, [&](const std::string& cell) {
    return is_schema_name(schema, cell) && std::ranges::count(cells, cell) == 1;
  });
  return all_known || (has(schema.source) && has(schema.target)) || is_telling(schema.source) ||
         is_telling(schema.target);
}

}  // namespace

SchemaMatch match_schema(const ImportOptions& options, HeaderNames names, std::size_t width) {
  return options.schema ? SchemaMatcher(options, names, width).match() : SchemaMatch{options};
}

std::optional<TableTop> find_schema_header(const Schema& schema, SampleRows rows) {
  for (std::size_t titles = 0; titles < std::min(rows.size(), kMostTitleRows); ++titles) {
    const SampleRow& row = rows[titles];
    const bool is_title = row.filled_width() < std::min<std::size_t>(schema.width, 2) && titles + 1 < rows.size();
    if (!is_title && is_schema_header(schema, row)) return TableTop{titles, true};
    if (!is_title) break;
  }
  return std::nullopt;
}

bool has_schema_name(const Schema& schema, const SampleRow& row) {
  return std::ranges::any_of(row.fields, [&](const Field& field) { return is_schema_name(schema, field.text); });
}

}  // namespace graphmill
