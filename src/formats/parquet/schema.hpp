// A Parquet file's top-level columns: how each is stored, and what its values mean.
#pragma once

#include <cstdint>
#include <vector>

#include "formats/parquet/thrift_reader.hpp"
#include "formats/typed/columns.hpp"
#include "formats/typed/pandas_index.hpp"

namespace graphmill::parquet {

// Longer names of columns are cut.
inline constexpr std::size_t kLongestColumnName = 256;

// What turns a stored value into one of its ColumnType.
enum class Conversion { none, sign_extension, int96, float16, short_decimal, long_decimal, uuid };

struct Column {
  TypedColumn typed;
  std::uint64_t leaf = 0;  // which of a row group's chunks holds it
  Physical physical = Physical::boolean;
  std::size_t width = 0;  // of a value in bytes; 0 for booleans and where it varies
  unsigned levels = 0;    // the definition level of a value that is there
  Conversion conversion = Conversion::none;
  unsigned decimal_scale = 0;
  std::optional<IndexRange> range{};  // of pandas' index, which then has no leaf

  [[nodiscard]] bool is_stored_as_bytes() const {
    return physical == Physical::int96 || physical >= Physical::byte_array;
  }
};

// `elements` is the flattened tree. Groups other than lists of plain values come out as ColumnType::unread.
std::vector<Column> read_schema(ThriftValue& elements);

}  // namespace graphmill::parquet
