// The conditions of --where: "COLUMN OP VALUE", where numbers compare as numbers and dates as dates.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/table/sample.hpp"
#include "graphmill/input.hpp"

namespace graphmill {

class RowFilter {
 public:
  // Gives the column that a condition names, or throws UsageError.
  using ColumnFinder = std::function<std::size_t(std::string_view name)>;

  RowFilter() = default;
  // Throws UsageError for a condition that is malformed, or cannot be compared with its column in `sample`.
  RowFilter(const ImportOptions& options, const ColumnFinder& find_column, SampleRows sample);

  // What a condition calls its column; empty if it is malformed.
  static std::string_view column_name(std::string_view condition);

  [[nodiscard]] bool empty() const { return conditions_.empty(); }
  [[nodiscard]] std::vector<std::size_t> columns() const;
  // Warnings of values that look like more conditions, or like one of the columns `names`.
  [[nodiscard]] std::vector<std::string> doubts(std::span<const std::string> names, SampleRows sample) const;
  // Throws BadLine for a cell that cannot be put in order with a condition's value.
  [[nodiscard]] bool passes(std::span<const Field> cells) const;
  // For conditions that are all on one column of numbers: sets to `mark` the entry of each number that fails.
  void mark_failures(const double* numbers, std::span<std::uint32_t> entries, std::uint32_t mark) const;

 private:
  struct Operand {
    std::string text;
    std::optional<std::uint64_t> integer;  // exact, where `number` may be rounded
    std::optional<double> number;
    std::optional<double> date;  // in Unix seconds
  };
  struct Condition {
    std::string text;
    std::size_t column = 0;
    std::string_view relation;    // "=", "!=", "<", "<=", ">" or ">="
    std::vector<Operand> values;  // several for "in", which is "=" to any
  };

  void check_comparable(const Condition& condition, SampleRows sample) const;
  [[nodiscard]] std::optional<int> compare(std::string_view cell, const Operand& value) const;
  [[nodiscard]] bool holds(const Condition& condition, std::string_view cell) const;

  std::vector<Condition> conditions_;
  std::optional<TimeUnit> unit_;
};

}  // namespace graphmill
