// Each column of a sample, described once. Every guess about columns is made from these.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "formats/guess/column_names.hpp"
#include "formats/guess/name_pairs.hpp"
#include "formats/table/sample.hpp"
#include "formats/typed/columns.hpp"

namespace graphmill {

enum class CellKind { empty, integer, fraction, date, text };

// A mark for a missing value is empty, and 7.0 is an integer. A time of day is a date, and so is 31/01/2024.
CellKind kind_of_cell(std::string_view cell);

struct ColumnProfile {
  std::string name;  // empty without a header
  NameWords words;
  TypedColumn type{.name = {}, .type = ColumnType::text};
  NameTopic topic = NameTopic::other;  // of the name, where the values bear it out
  CellKind kind = CellKind::empty;     // of most cells
  std::size_t filled = 0;
  std::vector<std::string_view> values;  // distinct and sorted
  bool counts_up = false;                // by one, from row to row
  double least = 0;                      // of the numbers
  double greatest = 0;

  [[nodiscard]] bool is_numeric() const { return kind == CellKind::integer || kind == CellKind::fraction; }
  [[nodiscard]] bool is_nested() const { return type.type == ColumnType::unread || type.list; }
  [[nodiscard]] bool is_distinct() const { return values.size() == filled; }
  // Unix times in some unit, or days written as 20240131.
  [[nodiscard]] bool holds_stamps() const;
  [[nodiscard]] bool holds_years() const;
  // Row numbers or times.
  [[nodiscard]] bool is_serial() const { return counts_up || holds_years() || holds_stamps(); }
};

// Its views are into the rows' text.
class TableProfile {
 public:
  // `keys` more columns, from the file's folders, follow its own `width`. `types` may be empty.
  TableProfile(HeaderNames names, SampleRows rows, std::size_t width, std::size_t keys,
               std::span<const TypedColumn> types);

  [[nodiscard]] const ColumnProfile& operator[](std::size_t column) const { return columns_[column]; }
  [[nodiscard]] std::size_t width() const { return columns_.size(); }
  [[nodiscard]] std::size_t own_width() const { return own_width_; }
  [[nodiscard]] SampleRows rows() const { return rows_; }
  [[nodiscard]] HeaderNames names() const { return names_; }

  // The distinct values that two columns have in common.
  [[nodiscard]] std::size_t shared(std::size_t a, std::size_t b) const;
  // Whether most rows have the same cell in both.
  [[nodiscard]] bool mirror(std::size_t a, std::size_t b) const;
  // Whether rows that agree in `key` agree in `other`.
  [[nodiscard]] bool determines(std::size_t key, std::size_t other) const;

  // For messages: "column 3 ('cost')", and what an option would call it.
  [[nodiscard]] std::string in_words(std::size_t column) const;
  [[nodiscard]] std::string as_option(std::size_t column) const;
  // "1 'year' (2019), 2 'author' (ann), ..."
  [[nodiscard]] std::string listing() const;

 private:
  HeaderNames names_;
  SampleRows rows_;
  std::size_t own_width_;
  std::vector<ColumnProfile> columns_;
};

}  // namespace graphmill
