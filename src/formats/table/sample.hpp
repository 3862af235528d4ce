// The first rows of a table, from which its delimiter, header and columns are guessed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "formats/table/fields.hpp"

namespace graphmill {

// Enough to tell a table's shape.
inline constexpr std::size_t kSampleRows = 100;
// Enough for two columns of a large graph to share some ids. The cells bound the memory of a sample of wide rows.
inline constexpr std::size_t kProfiledRows = 1000;
inline constexpr std::size_t kProfiledCells = 3 * kMaxColumns;

struct SampleRow {
  std::vector<Field> fields;
  std::string_view text;   // as in the file, line end included
  std::uint64_t line = 0;  // from 0 at the start of the sample
  std::uint64_t lines = 1;
  bool after_blank = false;

  [[nodiscard]] std::size_t width() const { return fields.size(); }
  // Up to the last field that is not empty.
  [[nodiscard]] std::size_t filled_width() const;
  // Empty past the last field.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < fields.size() ? fields[column].text : std::string_view();
  }
};

using SampleRows = std::span<const SampleRow>;

// Rows of data alone: no comments, blank rows or ones that cannot be split.
std::vector<SampleRow> sample_rows(std::string_view text, const Delimiter& delimiter, std::size_t most = kSampleRows);

std::vector<std::string> cells_of(const SampleRow& row);

// The commonest width above 1; among equals, the first that has numbers. 0 if there is none.
std::size_t usual_width(SampleRows rows);

// The candidate that splits the most rows evenly and cleanly.
Delimiter guess_delimiter(std::string_view text, std::optional<bool> quotes = {});

// Whether `test` passes the cell in `column` for at least half of the rows, and for one at least.
template <class Test>
bool mostly(SampleRows rows, std::size_t column, Test test) {
  const auto passed = std::ranges::count_if(rows, [&](const SampleRow& row) { return test(row.cell(column)); });
  return passed > 0 && 2 * passed >= std::ssize(rows);
}

}  // namespace graphmill
