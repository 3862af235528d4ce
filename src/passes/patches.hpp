// Locality for the methods that work in an ArcTable between ordinals. On a long graph, such as a road map, their rounds
// are thin, and each node would cost a page. Numbered by place (clustering.hpp), a page is a patch of the map.
//
// Ties then go by place. So these places are made from the graph between ordinals, and not from the stored numbering,
// and whether to use them depends on the graph alone.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/arc_table.hpp"
#include "engine/job.hpp"
#include "sort/key_sorter.hpp"
#include "sort/spool.hpp"

namespace graphmill {

// Calls its second argument for each neighbour of the first.
using ListNeighbours = std::function<void(Node, const std::function<void(Node)>&)>;

// It lasts as long as the table does. `target_of` gives an arc's target.
template <class Table, class TargetOf = std::identity>
ListNeighbours neighbours_in(Table& table, TargetOf target_of = {}) {
  return [&table, target_of](Node node, const std::function<void(Node)>& take) {
    auto graph = table.cursor();
    graph.for_each(graph.range(node), [&](const auto& arc) { take(std::invoke(target_of, arc)); });
  };
}

// Whether searches from a few nodes mostly stay narrow for many levels.
bool is_long(Context& context, std::uint64_t nodes, const ListNeighbours& neighbours);

// Until make(), each node's place is its ordinal. A key's top 64 bits are a pair of nodes.
class Patches {
 public:
  explicit Patches(Job& job) : job_(&job) {}

  // With all spare memory. Each edge must be listed at both ends.
  void make(const ListNeighbours& neighbours);
  [[nodiscard]] bool made() const { return places_.has_value(); }

  // Takes a sorter and gives one, neither yet sorted.
  template <class Key>
  [[nodiscard]] KeySorter<Key> to_places(KeySorter<Key> pairs) const;
  // If the keys ascend, so do those that it gives.
  template <class Key>
  [[nodiscard]] Spool<Key> to_ordinals(Spool<Key> pairs) const;
  // Both lists ascend.
  [[nodiscard]] std::vector<Node> places_of(std::vector<Node> ordinals) const;
  // Calls take(place, ordinal) for every place, in order.
  void for_each(const std::function<void(Node, Ordinal)>& take) const;

  void save(CheckpointWriter& out) const;
  void load(CheckpointReader& in);

 private:
  Job* job_;
  std::optional<Spool<Node>> places_;    // by ordinal
  std::optional<Spool<Node>> ordinals_;  // by place
};

}  // namespace graphmill
