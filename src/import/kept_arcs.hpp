// The arcs of a stored graph, less those that an import leaves out, read by all threads.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "external/spool.hpp"
#include "io/slice_order.hpp"
#include "store/arc_scan.hpp"
#include "store/arc_sorter.hpp"

namespace graphmill {

inline constexpr Wanted kAllColumns{.weights = true, .times = true};

struct ArcEnds {
  Node source;
  Node target;

  auto operator<=>(const ArcEnds&) const = default;
};

struct ArcFilter {
  std::optional<Spool<ArcEnds>> removed{};  // ascending
  bool drops_loops = false;
  bool one_arc_an_edge = false;  // of an undirected graph: the one whose source is not the greater
  // Sets to kNoNode the sources of whatever other arcs are to be left out.
  std::function<void(const ArcBlock& arcs, std::span<Node> sources)> strike{};

  [[nodiscard]] bool passes_all() const { return !removed && !drops_loops && !one_arc_an_edge && !strike; }
};

// One pass over a view.
class KeptArcs {
 public:
  // A block, and the source of each of its arcs: kNoNode for one that is left out. The caller may overwrite those.
  struct Block {
    const ArcBlock& arcs;
    std::span<Node> sources;

    [[nodiscard]] ArcBatch with_targets(const Node* targets) const;
  };

  // What one takes, rounded up.
  static std::size_t bytes(const Context& context, const Adjacency& view, Wanted wanted);

  KeptArcs(Context& context, const Adjacency& view, const ArcFilter& filter, Wanted wanted);
  // Workers ask for each block once, in ascending order. It lasts until that worker's next call.
  Block read(unsigned worker, std::uint64_t number);
  // In its place, all threads take the blocks. It reports progress in arcs.
  void for_each(const std::function<void(unsigned worker, const Block& block)>& take);

 private:
  struct Worker {
    ArcScan scan;
    Buffer<Node> sources;
  };

  void strike_removed(const Block& block);

  Context& context_;
  const ArcFilter& filter_;
  std::uint64_t blocks_;
  std::vector<Worker> workers_;
  SliceOrder order_;
  std::optional<Spool<ArcEnds>::Reader> removed_;
};

}  // namespace graphmill
