// A pandas frame's index, which Parquet and Arrow hold as the last columns, or only in their metadata.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace graphmill {

inline constexpr std::string_view kPandasKey = "pandas";

// Row i has start + i * step.
struct IndexRange {
  std::uint64_t start = 0;
  std::uint64_t step = 1;
};

struct IndexLevel {
  std::string name;
  std::optional<IndexRange> range;  // if no column holds it
};

// The levels that have names, from the value of kPandasKey. None if that is malformed.
std::vector<IndexLevel> named_index_levels(std::string_view metadata);

// Moves their columns to the front, and has `make_range` make those that are missing.
template <class Column, class NameOf, class MakeRange>
void put_index_first(std::vector<Column>& columns, std::string_view metadata, NameOf name_of, MakeRange make_range) {
  std::ptrdiff_t placed = 0;
  for (const IndexLevel& level : named_index_levels(metadata)) {
    const auto found = std::ranges::find(columns.begin() + placed, columns.end(), level.name, name_of);
    if (found == columns.end() && level.range) {
      columns.insert(columns.begin() + placed++, make_range(level));
    } else if (found != columns.end() && !level.range) {
      std::rotate(columns.begin() + placed++, found, found + 1);
    }
  }
}

}  // namespace graphmill
