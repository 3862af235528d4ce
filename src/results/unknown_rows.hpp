// The rows of a user's table that name no node of the graph.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "store/store.hpp"

namespace graphmill {

// Where a row stands in a table of one or more files.
struct TableLine {
  std::uint64_t file = 0;
  std::uint64_t line = 0;

  friend auto operator<=>(const TableLine&, const TableLine&) = default;
};

class UnknownRows {
 public:
  // In any order.
  void add(std::string_view id, std::string_view file, TableLine line);
  // Names the first and its nearest match, if there are any. It takes an IdLookup and a LabelLookup.
  void warn(Context& context, const Store& store, std::string_view option) const;

 private:
  std::uint64_t count_ = 0;
  TableLine first_;
  std::string id_;
  std::string file_;
};

}  // namespace graphmill
