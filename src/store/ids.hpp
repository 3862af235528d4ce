// Between users' ids, their ordinals and node numbers.
//
// Nodes are numbered by falling class of in-degree and, within a class, in id order. So a pass in id order is a merge
// of one ascending pass over each class, and needs no sort.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "graphmill/rows.hpp"
#include "graphmill/types.hpp"
#include "store/store.hpp"

namespace graphmill {

// The lookups below are for one thread each. Each takes under 1 MiB, plus the cache that it is given.

// Random access by id or ordinal. Ascending lookups read each block once.
class IdLookup {
 public:
  IdLookup(Context& context, const Store& store, std::size_t cache_bytes = 0);
  // `text` is as a user types it. Empty if the graph has no such node.
  std::optional<Ordinal> find(std::string_view text);
  // Throws UsageError, naming `text` and the `option` that it came from, if the graph has no such node.
  Ordinal require(std::string_view text, std::string_view option);
  Node node(Ordinal ordinal);
  // Text lasts until the next call.
  Value id(Ordinal ordinal);
};

// The ordinals of nodes. Ascending lookups read each block once.
class OrdinalLookup {
 public:
  OrdinalLookup(Context& context, const Store& store, std::size_t cache_bytes = 0);
  Ordinal operator()(Node node);
  // Those of the nodes from `first` on.
  void read(Node first, std::span<Ordinal> ordinals);
};

// Every node, in id order.
class IdScan {
 public:
  struct Item {
    Ordinal ordinal;
    Node node;
    unsigned node_class;  // below kClasses; the nodes of one class come in ascending order, without gaps
    Value id;
  };

  IdScan(Context& context, const Store& store);
  // Null at the end. The item lasts until the next call.
  const Item* next();
};

}  // namespace graphmill
