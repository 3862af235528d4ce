// For formats that name their columns and split their own rows, such as Parquet and JSON Lines: the same schema,
// options and checks as a text table gets. Cells are given as text: empty for null, and ISO 8601 for a time.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/format_reader.hpp"
#include "formats/table/edge_maker.hpp"
#include "formats/typed/columns.hpp"

namespace graphmill {

class CellTable {
 public:
  // Keeps a reference to the options.
  explicit CellTable(const ImportOptions& options) : options_(options) {}

  // Call for each file, with its first rows. `path` gives the partition keys. The reading lacks its format. Throws
  // InputError, naming `file`, if the ends cannot be told or read, and UsageError for a bad option.
  FileKind start(std::string_view file, const std::filesystem::path& path, std::span<const TypedColumn> columns,
                 std::span<const std::vector<std::string>> sample);

  // Give it to an EdgeMaker for each thread, and their tallies to Intake::note_rows(). See also has_plain_cells().
  [[nodiscard]] const TableLayout& layout() const { return layout_; }
  // Of the file's own, ascending. An EdgeMaker looks at no other cells.
  [[nodiscard]] const std::vector<std::size_t>& used_columns() const { return used_; }
  // Call before reading the rows.
  void warn(Context& context);

 private:
  const ImportOptions& options_;
  TableLayout layout_;
  std::vector<std::size_t> used_;
  std::vector<std::string> names_;  // of the file before, whose doubts are not raised again
  std::vector<std::string> warnings_;
  bool doubted_direction_ = false;
};

}  // namespace graphmill
