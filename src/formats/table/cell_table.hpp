// For formats that name their columns and split their own rows, such as Parquet and JSON Lines: the same guesses,
// options and checks as a text table gets. Cells are given as text: empty for null, and ISO 8601 for a time.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/format_reader.hpp"
#include "formats/table/edge_maker.hpp"

namespace graphmill {

class CellTable {
 public:
  // Keeps a reference to the options.
  explicit CellTable(const ImportOptions& options) : options_(options) {}

  // Call for each file, with its first rows. A file with the names of the one before is read like it. The reading
  // lacks its format. Throws InputError, naming `file`, if the ends cannot be told, and UsageError for a bad option.
  FileKind start(std::string_view file, const std::vector<std::string>& names,
                 std::span<const std::vector<std::string>> sample);

  // Give it to an EdgeMaker for each thread, and their tallies to Intake::note_rows(). See also has_plain_cells().
  [[nodiscard]] const TableLayout& layout() const { return layout_; }
  // Ascending. An EdgeMaker looks at no other cells.
  [[nodiscard]] std::vector<std::size_t> used_columns() const;
  // Call before reading the rows.
  void warn(Context& context);

 private:
  const ImportOptions& options_;
  TableLayout layout_;
  std::vector<std::string> names_;
  FileKind kind_;
  std::vector<std::string> warnings_;
};

}  // namespace graphmill
