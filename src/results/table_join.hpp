// Finds the nodes that the rows of a user's table name. The rows are sorted by id, so a table of any size and order
// takes one pass over the graph's ids.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "external/text_sorter.hpp"
#include "formats/id_list.hpp"
#include "graphmill/program.hpp"
#include "results/unknown_rows.hpp"
#include "store/ids.hpp"

namespace graphmill {

class TableJoin {
 public:
  using Found = std::function<void(const Vertex& node, std::string_view payload, TableLine line)>;
  using Unknown = std::function<void(std::string_view id, std::string_view payload, TableLine line)>;

  // It takes `memory`, and an IdLookup.
  TableJoin(Context& context, const Store& store, std::size_t memory);

  // read_node_list(), with the graph's ids as its hints. `take` may call add().
  void read(const std::filesystem::path& table, ListValue wanted, const ListedNodeTaker& take);
  void add(std::string_view id, const ListedNode& row, std::string_view payload = {});
  // Hands over each row that was added, in id order.
  void join(const Found& found, const Unknown& unknown = {});
  // The same for a table that describes nodes. Rows of other nodes are left out, with a warning if that is all of them.
  // Otherwise it returns them. Throws InputError for two rows of one node that differ.
  UnknownRows join_distinct(const std::filesystem::path& table,
                            const std::function<void(const Vertex& node, std::string_view payload)>& take);

  // "FILE:LINE".
  [[nodiscard]] std::string place_of(TableLine line) const;

 private:
  std::optional<Ordinal> find(std::string_view key, Ordinal guess);
  [[nodiscard]] std::string id_of(std::string_view key) const;

  Context* context_;
  const Store* store_;
  std::size_t memory_;
  IdLookup ids_;
  TextSorter rows_;
  std::vector<std::string> files_;
};

}  // namespace graphmill
