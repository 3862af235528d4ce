#include "formats/parquet/schema.hpp"

#include <fmt/format.h>

#include <array>
#include <optional>

#include "formats/table/fields.hpp"

namespace graphmill::parquet {
namespace {

constexpr unsigned kMicrosecondScale = 6;
constexpr std::uint64_t kLongestDecimalDigits = 38;

struct SchemaElement {
  std::string name;
  std::optional<Physical> physical;
  std::uint64_t length = 0;
  Repetition repetition = Repetition::required;
  std::uint64_t children = 0;
  Logical logical = Logical::none;
  std::uint64_t scale = 0;
  std::uint64_t precision = 0;
  bool is_signed = true;
  bool opaque = false;
  bool annotated = false;
};

void apply_converted_type(SchemaElement& element, Converted type) {
  if (type == Converted::decimal) element.logical = Logical::decimal;
  if (type == Converted::date) element.logical = Logical::date;
  if (type >= Converted::uint8 && type <= Converted::uint64) element.is_signed = false;
  if (type == Converted::interval) element.opaque = true;
  if (type == Converted::timestamp_millis || type == Converted::timestamp_micros) {
    element.logical = Logical::timestamp;
    element.scale = type == Converted::timestamp_millis ? 3 : kMicrosecondScale;
  }
}

void read_logical_type(SchemaElement& element, std::int64_t kind, ThriftValue& details) {
  element.logical = static_cast<Logical>(kind);
  details.fields([&](std::int64_t id, ThriftValue& value) {
    if (element.logical == Logical::decimal && id == 1) element.scale = value.count();
    if (element.logical == Logical::decimal && id == 2) element.precision = value.count();
    if (element.logical == Logical::integer && id == 2) element.is_signed = value.flag();
    if (element.logical != Logical::timestamp || id != 2) return;
    value.fields([&](std::int64_t unit, ThriftValue& /*empty*/) {  // milli, micro, nano
      element.opaque = unit < 1 || unit > 3;
      element.scale = 3 * static_cast<std::uint64_t>(unit);
    });
  });
}

SchemaElement read_schema_element(ThriftValue& record) {
  SchemaElement element;
  std::optional<Converted> converted;
  record.fields([&](std::int64_t id, ThriftValue& value) {
    if (id == 1) element.physical = value.code<Physical>();
    if (id == 2) element.length = static_cast<std::uint64_t>(value.integer());
    if (id == 3) element.repetition = value.code<Repetition>();
    if (id == 4) element.name = value.text(kLongestColumnName);
    if (id == 5) element.children = value.count();
    if (id == 6) converted = value.code<Converted>();
    if (id == 7) element.scale = static_cast<std::uint64_t>(value.integer());
    if (id == 8) element.precision = static_cast<std::uint64_t>(value.integer());
    if (id == 10) value.fields([&](std::int64_t kind, ThriftValue& of) { read_logical_type(element, kind, of); });
  });
  element.annotated = converted || element.logical != Logical::none;
  if (converted && element.logical == Logical::none) apply_converted_type(element, *converted);
  return element;
}

void set_meaning(Column& column, ColumnType type, Conversion conversion = Conversion::none, std::uint64_t scale = 0) {
  column.typed.type = type;
  column.typed.scale = static_cast<unsigned>(scale);
  column.conversion = conversion;
}

void interpret_integers(Column& column, const SchemaElement& element) {
  const Conversion extension = column.physical == Physical::int32 ? Conversion::sign_extension : Conversion::none;
  if (!element.is_signed) return set_meaning(column, ColumnType::unsigned_integer);
  if (element.logical == Logical::date) return set_meaning(column, ColumnType::date, extension);
  if (element.logical == Logical::timestamp)
    return set_meaning(column, ColumnType::timestamp, extension, element.scale);
  if (element.logical != Logical::decimal) return set_meaning(column, ColumnType::integer, extension);
  if (element.scale <= kLargestScale10) set_meaning(column, ColumnType::decimal, extension, element.scale);
}

void interpret_bytes(Column& column, const SchemaElement& element) {
  if (element.logical == Logical::decimal) {
    if (element.precision > kLongestDecimalDigits || element.scale > element.precision) return;
    column.decimal_scale = static_cast<unsigned>(element.scale);
    if (element.precision > kLargestScale10) return set_meaning(column, ColumnType::text, Conversion::long_decimal);
    return set_meaning(column, ColumnType::decimal, Conversion::short_decimal, element.scale);
  }
  if (element.logical == Logical::float16 && column.width == 2) {
    return set_meaning(column, ColumnType::single, Conversion::float16);
  }
  const bool uuid = element.logical == Logical::uuid && column.width == 16;
  set_meaning(column, element.annotated ? ColumnType::text : ColumnType::bytes,
              uuid ? Conversion::uuid : Conversion::none);
}

// `path` leads from a top-level field down to its only leaf. A list is repeated at the top or just below it.
Column column_of(std::span<const SchemaElement> path, std::uint64_t leaf) {
  const SchemaElement& element = path.back();
  const auto count = [path](Repetition repetition) {
    return static_cast<std::size_t>(std::ranges::count(path, repetition, &SchemaElement::repetition));
  };
  const bool is_flat = path.size() == 1 && count(Repetition::required) + count(Repetition::optional) == 1;
  const bool is_list = count(Repetition::repeated) == 1 &&
                       path[std::min<std::size_t>(path.size() - 1, 1)].repetition == Repetition::repeated;
  Column column{.typed = {.name = path[0].name},
                .leaf = leaf,
                .levels = static_cast<unsigned>(path.size() - count(Repetition::required))};
  if (element.children > 0 || !element.physical || !(is_flat || is_list)) return column;
  column.typed.list = is_list;
  column.physical = *element.physical;
  if (column.physical < Physical::boolean || column.physical > Physical::fixed_byte_array) {
    throw damaged("a column has no known type");
  }
  const std::array<std::uint64_t, 8> widths = {0, 4, 8, 12, 4, 8, 0, element.length};
  column.width = widths.at(static_cast<std::size_t>(column.physical));
  const bool fits = column.physical != Physical::fixed_byte_array || (column.width > 0 && column.width < kLongestValue);
  if (!fits || element.opaque) return column;

  if (column.physical == Physical::boolean) set_meaning(column, ColumnType::boolean);
  if (column.physical == Physical::int32 || column.physical == Physical::int64) interpret_integers(column, element);
  if (column.physical == Physical::int96)
    set_meaning(column, ColumnType::timestamp, Conversion::int96, kMicrosecondScale);
  if (column.physical == Physical::float32) set_meaning(column, ColumnType::single);
  if (column.physical == Physical::float64) set_meaning(column, ColumnType::real);
  if (column.physical >= Physical::byte_array) interpret_bytes(column, element);
  return column;
}

}  // namespace

// The tree is walked without a stack, so any depth passes.
std::vector<Column> read_schema(ThriftValue& elements) {
  constexpr std::uint64_t kMostChildren = std::uint64_t{1} << 31U;
  std::vector<Column> columns;
  std::uint64_t declared = 0;
  std::uint64_t leaves = 0;
  std::uint64_t descendants_to_come = 0;
  constexpr std::size_t kDeepestList = 3;
  std::vector<SchemaElement> path;
  elements.items([&](std::uint64_t index, ThriftValue& record) {
    const SchemaElement element = read_schema_element(record);
    if (element.children > kMostChildren) throw damaged("its schema is malformed");
    if (index == 0) {
      declared = element.children;
      if (declared <= kMaxColumns) return;
      throw DecodeError(fmt::format("it has {} columns, past the limit of {}", declared, kMaxColumns));
    }
    if (descendants_to_come > 0) {
      --descendants_to_come;
      if (path.back().children == 1 && path.size() < kDeepestList) {
        path.push_back(element);
        columns.back() = column_of(path, leaves);
      }
    } else {
      if (columns.size() == declared) throw damaged("its schema is malformed");
      path = {element};
      columns.push_back(column_of(path, leaves));
    }
    descendants_to_come += element.children;
    if (element.children == 0 && element.physical) ++leaves;
  });
  if (columns.size() != declared || descendants_to_come > 0) throw damaged("its schema is malformed");
  return columns;
}

}  // namespace graphmill::parquet
