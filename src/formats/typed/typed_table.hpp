// From batches of typed columns to edges, with the guesses, options and checks that a text table gets.
// Parquet feeds it, and so can anything else that has columns.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/table/cell_table.hpp"
#include "formats/typed/columns.hpp"

namespace graphmill {

// A table's first rows, as text.
class TypedSample {
 public:
  // The table has at most `rows`.
  TypedSample(std::vector<TypedColumn> columns, std::uint64_t rows);

  // How many more of a column's values are wanted. One that gets too few is taken to end in nulls.
  [[nodiscard]] std::size_t wanted(std::size_t column) const { return rows_.size() - filled_[column]; }
  void add(std::size_t column, const ColumnValues& values, std::size_t rows);

  [[nodiscard]] const std::vector<TypedColumn>& columns() const { return columns_; }
  // Bytes are in hexadecimal where columns() says so.
  [[nodiscard]] std::vector<std::vector<std::string>> rows() const;

 private:
  std::vector<TypedColumn> columns_;
  std::vector<std::vector<std::string>> rows_;
  std::vector<std::size_t> filled_;
};

class TypedTable {
 public:
  // Keeps a reference to the options.
  explicit TypedTable(const ImportOptions& options) : options_(options), cells_(options) {}

  // As CellTable::start().
  FileKind start(std::string_view file, const std::filesystem::path& path, const TypedSample& sample);
  // The columns that a TypedEdges must be given, ascending.
  [[nodiscard]] const std::vector<std::size_t>& used() const { return cells_.used_columns(); }
  [[nodiscard]] const std::vector<TypedColumn>& columns() const { return columns_; }
  [[nodiscard]] const TableLayout& layout() const { return cells_.layout(); }
  // Call before reading the rows.
  void warn(Context& context) { cells_.warn(context); }

 private:
  const ImportOptions& options_;
  CellTable cells_;
  std::vector<TypedColumn> columns_;
};

// For one thread. Give the tallies to Intake::note_rows().
class TypedEdges {
 public:
  TypedEdges(const TypedTable& table, Batcher& batcher, bool skip_bad_rows);

  // `batch` has the values of each column in TypedTable::used(). Stops at a bad row unless those are skipped, and
  // then returns false. If the target is a list, `batch` is one row, and `rows` counts the list's values.
  bool add(std::span<const ColumnValues> batch, std::size_t rows, RowTally& tally);

 private:
  [[nodiscard]] std::size_t place_of(std::size_t column) const;
  std::size_t add_plain_rows(std::span<const ColumnValues> batch, std::size_t first, std::size_t rows);
  bool add_list(std::span<const ColumnValues> batch, std::size_t items, RowTally& tally);
  void add_as_text(std::span<const ColumnValues> batch, std::size_t row, std::size_t item, RowTally& tally);

  const TypedTable& table_;
  Batcher& batcher_;
  EdgeMaker maker_;
  bool skip_bad_rows_;
  bool plain_;
  std::vector<Field> fields_;
  std::vector<std::string> buffers_;
};

}  // namespace graphmill
