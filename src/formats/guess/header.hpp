// Tells titles and a header from data. A row of data taken for either would be lost in silence, so doubt means data.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "formats/guess/column_names.hpp"
#include "formats/table/layout.hpp"
#include "formats/table/sample.hpp"
#include "graphmill/input.hpp"

namespace graphmill {

inline constexpr std::size_t kMostTitleRows = 20;

struct TableTop {
  std::size_t titles = 0;  // rows above the header, or above the data
  bool header = false;

  [[nodiscard]] std::size_t rows() const { return titles + (header ? 1 : 0); }
};

TableTop find_table_top(SampleRows rows, const ImportOptions& options);

// Whether the words of the comment above `data`, as numpy writes a header, say more than the columns' order would.
bool is_header_comment(const std::vector<std::string>& words, SampleRows data);
// Whether they at least name the columns, rather than being prose of as many words.
bool comment_names_columns(HeaderNames words, SampleRows data);
// What a header would call a column, and hardly anybody a node: "relation", "year", "userId" or "first name".
bool is_column_word(std::string_view cell);

// Whether a first row that was taken for an edge has names that never come again, as a header would.
bool might_start_with_header(SampleRows rows, const TableLayout& layout);

// Whether the first row's cell could be a column's name, and is made of other kinds of character than all below it.
bool stands_out(SampleRows rows, std::size_t column);

// Whether each row of `data` starts with a quoted number that `header` has no name for, as R writes tables.
bool has_row_names(const SampleRow& header, SampleRows data);

}  // namespace graphmill
