// How the rows of a table hold edges. Matrix Market and DIMACS files are such tables too, below their headers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <algorithm>
#include <memory>
#include "formats/numbers.hpp"
#include "formats/table/cell_lists.hpp"
#include "formats/table/fields.hpp"
#include "formats/table/row_filter.hpp"

namespace graphmill {

struct IdRange {
  std::uint64_t least = 0;
  std::uint64_t most = std::numeric_limits<std::uint64_t>::max();

  [[nodiscard]] bool holds(std::uint64_t id) const { return id - least <= most - least && least <= most; }
};

// Columns count from 0.
struct TableLayout {
  Delimiter delimiter;
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight;
  std::optional<std::size_t> time;

  std::optional<std::size_t> direction;  // a column that row_direction() reads
  std::optional<bool> directed;          // what it must say in every row; unset where an option settles that
  bool follows_arrows = false;           // "a <- b" runs from b

  // A row has from `least_width` to `width` fields, then perhaps empty ones. If `ragged`, it may have any more.
  std::size_t least_width = 2;
  std::size_t width = 2;
  bool ragged = false;

  bool cuts_long_lines = false;  // a line past the limit is cut there, for a format that needs only its start
  bool named = false;
  bool bipartite = false;
  bool wary_of_ids = false;  // integers that a spreadsheet may have mangled are refused
  DecimalMark mark = DecimalMark::point;
  std::string weight_key;           // if not empty, the weight's column holds NetworkX's {'key': 2}
  bool rounds_times = false;        // nanoseconds are kept as nearly as a double can
  std::vector<std::string> header;  // it is skipped where it comes again, as in files that were joined

  RowFilter filter;
  std::vector<std::string> missing;  // ends that are no nodes
  bool fans_out = false;             // as in SIF: a row has any number of targets, or is a node alone

  bool lists = false;             // a target is an item of a list, and an empty one is an empty list
  std::string split;              // what stands between the items, if they are in one cell of text
  bool sided = false;             // ids have left: or right: before them
  double date_ticks = 1;          // what a second of a date counts as
  std::vector<std::string> keys;  // the cells from `width` on, which the file's folders give; empty if none is used

  // What every row is checked for, since the first rows cannot show it.
  bool wary_of_missing = false;        // NA and the like among names
  bool among_integers = false;         // most of the names are integers, so 2,3 is hardly one
  std::vector<std::string> relations;  // sorted; a column was passed over because these were no nodes

  std::shared_ptr<const ListItems> list_items;  // unless targets cannot be lists, or are read as such

  // For formats that declare their nodes.
  bool declared = false;
  IdRange sources;
  IdRange targets;
  bool dimacs = false;
  char tag = 0;  // the first field of an edge's row, if it has one

  // Ascending.
  [[nodiscard]] std::vector<std::size_t> used_columns() const {
    std::vector<std::size_t> columns = filter.columns();
    columns.insert(columns.end(), {source, target});
    for (const std::optional<std::size_t>& column : {weight, time, direction}) {
      if (column) columns.push_back(*column);
    }
    std::ranges::sort(columns);
    columns.erase(std::ranges::unique(columns).begin(), columns.end());
    return columns;
  }
};

}  // namespace graphmill
