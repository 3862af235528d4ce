// Tables whose columns have types, as Parquet and Arrow hold them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace graphmill {

// All but text are held in a word each.
enum class ColumnType {
  unread,  // nested, or of a type that no edge needs; it never has values
  text,
  bytes,  // held as text, and taken for that unless a sample shows otherwise
  hex,    // bytes that are no text
  boolean,
  integer,  // std::int64_t
  unsigned_integer,
  single,     // the bits of a float
  real,       // the bits of a double
  decimal,    // std::int64_t, in units of 10^-scale
  date,       // std::int64_t days since 1970
  timestamp,  // std::int64_t, in units of 10^-scale seconds since 1970 in UTC
};

// 10^18 is the largest power of ten in a word.
inline constexpr unsigned kLargestScale10 = 18;

struct TypedColumn {
  std::string name;
  ColumnType type = ColumnType::unread;
  unsigned scale = 0;  // at most kLargestScale10
  bool list = false;   // each row has any number of values
};

// Consecutive rows of one column. A null has a place too, with any value.
struct ColumnValues {
  const std::uint64_t* words = nullptr;
  const std::string_view* texts = nullptr;
  const std::uint8_t* present = nullptr;  // 1 or 0 for each row; null if all are present
  bool continues = false;                 // these items of a list belong to the row that the last ones did

  [[nodiscard]] bool has(std::size_t row) const { return present == nullptr || present[row] != 0; }
  [[nodiscard]] ColumnValues from(std::size_t row) const {
    const auto moved = [row](auto* items) { return items == nullptr ? items : items + row; };
    return {moved(words), moved(texts), moved(present)};
  }
};

// The cell as a CSV file would have it, perhaps in `buffer`: a null is empty, and a time is in ISO 8601.
std::string_view cell_text(const TypedColumn& column, const ColumnValues& values, std::size_t row, std::string& buffer);

// The same for a cell that is an id. Throws BadLine for a float so large that it may be a rounded one.
std::string_view id_text(const TypedColumn& column, const ColumnValues& values, std::size_t row, std::string& buffer);
// Whether any of the first values is no text.
bool holds_binary(const ColumnValues& values, std::size_t rows);

// Whether its values are ids just as they are written, where a float's 7.0 stands for 7.
constexpr bool is_exact(ColumnType type) { return type != ColumnType::unread && type <= ColumnType::unsigned_integer; }
constexpr bool is_time(ColumnType type) { return type >= ColumnType::date; }
// Whether number_of() applies.
constexpr bool is_numeric(ColumnType type) { return type >= ColumnType::integer; }
// What the cell's text would be read as, with dates and timestamps in Unix seconds. NaN where only the text can tell.
double number_of(const TypedColumn& column, std::uint64_t word);

// The bits of the float that equals a half-precision one.
std::uint64_t single_of_half(std::uint16_t half);
// Writes 16 bytes as a UUID's 36 characters, and returns their end.
char* write_uuid(char* out, std::string_view bytes);

// `digits` with a decimal point before the last `scale` of them.
std::string decimal_text(bool negative, std::string digits, unsigned scale);

}  // namespace graphmill
