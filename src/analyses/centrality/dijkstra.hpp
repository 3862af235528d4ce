// Dijkstra's search, for one thread and one source after another. A search costs what it reaches. Its arrays are paged,
// so it runs in any memory, but each arc may then cost a page.
#pragma once

#include <cmath>
#include <deque>
#include <limits>

#include "analyses/centrality/path_table.hpp"

namespace graphmill {

class Dijkstra {
 public:
  struct Reached {
    double distance;
    Node node;
  };

  // The memory that it can use for each node.
  static constexpr std::size_t kBytesANode = sizeof(double) + 3 * sizeof(Reached);

  // It follows the arcs of all the tables.
  Dijkstra(Context& context, std::deque<PathTable>& tables, std::size_t memory);

  // Returns how many nodes it reaches. Throws InputError if a distance outgrows a double.
  std::uint64_t search(Node source);
  // Those nodes, by ascending distance. The order among equals depends on their numbers.
  PagedArray<Reached>::Cursor reached() { return reached_.cursor(); }

  // Calls take(target) for each arc from `from` that is on a shortest path.
  template <class Take>
  void for_each_tight_arc(Reached from, const Take& take) {
    auto distances = distances_.cursor();
    for_each_offer(from, [&](Reached offer) {
      if (offer.distance == distances[offer.node]) take(offer.node);
    });
  }

 private:
  class Heap;
  static constexpr double kLongest = std::numeric_limits<double>::max();

  // A length above 0 always adds something, so tight arcs make no cycle.
  static double extend(double distance, double length) {
    const double sum = distance + length;
    return sum > distance || length == 0 ? std::min(sum, kLongest) : std::nextafter(distance, kLongest);
  }

  template <class Take>
  void for_each_offer(Reached from, const Take& take) {
    for (PathTable* table : tables_) {
      auto graph = table->cursor();
      auto lengths = table->lengths.cursor();
      const bool hops = table->lengths.size() == 0;
      for (auto [arc, end] = graph.range(from.node); arc != end; ++arc)
        take(Reached{hops ? from.distance + 1 : extend(from.distance, lengths[arc]), graph.arc(arc)});
    }
  }

  Context* context_;
  std::vector<PathTable*> tables_;
  PagedArray<double> distances_;
  PagedArray<Reached> heap_;
  PagedArray<Reached> reached_;
  std::uint64_t reached_count_ = 0;
};

}  // namespace graphmill
