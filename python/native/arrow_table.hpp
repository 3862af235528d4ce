// An Arrow stream as a table that is read once, a few rows at a time. A lone column, such as a Series, is a table too.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include <functional>
#include <utility>
#include "arrow_column.hpp"

namespace graphmill::python {

using SharedStream = std::shared_ptr<Owned<ArrowArrayStream>>;

// Keeps its batch alive, so any thread may convert it.
struct ArrowSlice {
  std::shared_ptr<const ArrowArray> batch;
  std::int64_t first = 0;
  std::size_t rows = 0;
  std::uint64_t row_in_table = 0;
};

// Each failure is an InputError that starts with `name`.
class ArrowTable {
 public:
  ArrowTable(SharedStream stream, std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::vector<TypedColumn> columns() const;
  // For one thread at a time. Never an empty slice.
  std::optional<ArrowSlice> next();
  // They last as long as the slice, and until the buffers are next used. An unread column or a list has none.
  ColumnValues values(const ArrowSlice& slice, std::size_t column, ValueBuffers& buffers) const;
  // Calls take(values, count) with the items of a list's row, a few at a time; with one null if it has none.
  void for_items(const ArrowSlice& slice, std::size_t column, std::size_t row, ValueBuffers& buffers,
                 const std::function<bool(const ColumnValues&, std::size_t)>& take) const;

 private:
  void check(int error) const;

  SharedStream stream_;
  std::string name_;
  bool lone_column_ = false;
  std::vector<std::pair<ArrowColumn, std::size_t>> columns_;  // each with its child in a batch
  std::uint64_t rows_taken_ = 0;
  std::shared_ptr<Owned<ArrowArray>> batch_;
  std::int64_t next_row_ = 0;
  bool ended_ = false;
};

}  // namespace graphmill::python
