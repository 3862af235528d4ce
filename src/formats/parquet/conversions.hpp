// From values as Parquet stores them to those of their ColumnType.
#pragma once

#include "formats/parquet/encodings.hpp"

namespace graphmill::parquet {

// A sign, 39 digits, a point and a zero before it.
inline constexpr std::size_t kLongestConvertedText = 42;

// Converts the first `count` in place. New text goes to `buffer`, which has kLongestConvertedText for each.
void convert_values(const Column& column, StoredValues& values, std::size_t count, char* buffer);

}  // namespace graphmill::parquet
