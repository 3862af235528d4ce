// What the push-relabel methods share. A node's height is a lower bound on its distance from the goal; whatever it
// holds goes downhill, and it is relabelled when that is blocked. Now and then a global relabel, which is a search from
// the goal, makes all heights exact.
//
// A phase is one such search and the rounds of pushes after it. Every round reads the heights of the round before, but
// for steps within a region (regions.hpp), and how long a phase lasts is reckoned from the graph alone. So neither
// memory nor threads can change the outcome.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>

#include "engine/arc_table.hpp"
#include "external/sparse_shuffle.hpp"
#include "io/memory_plan.hpp"

namespace graphmill {

using Height = std::uint32_t;
// Of a node from which the goal cannot be reached.
inline constexpr Height kCutOff = ~Height{0};

struct HeightProbe {
  Node to;
  Node from;
};

// About how long some rounds take, in units of an arc that is scanned.
class WorkMeter {
 public:
  struct Visits {
    std::uint64_t nodes = 0;
    std::uint64_t arcs = 0;

    void add(std::uint64_t degree) {
      ++nodes;
      arcs += degree;
    }
  };

  // In the locality order the next node is mostly in a page that is held, so pages count for nothing.
  WorkMeter(Context& context, std::uint64_t arcs, bool localised)
      : context_(&context), pages_(localised ? 0 : arcs / kArcsAPage) {}

  // From any thread.
  void add(const Visits& visits) {
    nodes_.fetch_add(visits.nodes, std::memory_order_relaxed);
    arcs_.fetch_add(visits.arcs, std::memory_order_relaxed);
  }
  // Also reports progress, in nodes.
  void end_round() {
    const std::uint64_t nodes = nodes_ - std::exchange(nodes_before_, nodes_);
    pages_read_ += std::min(nodes, pages_);
    context_->advance(nodes);
  }
  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }
  [[nodiscard]] std::uint64_t work() const { return arcs_ + kNodeWork * nodes_ + kPageWork * pages_read_; }

 private:
  // A node's messages take some 50 ns to sort, an arc 3 ns, and a page out of memory a microsecond or more.
  static constexpr std::uint64_t kNodeWork = 16;
  static constexpr std::uint64_t kPageWork = 512;
  static constexpr std::uint64_t kArcsAPage = 512;

  Context* context_;
  std::uint64_t pages_;
  std::atomic<std::uint64_t> nodes_ = 0;
  std::atomic<std::uint64_t> arcs_ = 0;
  std::uint64_t nodes_before_ = 0;
  std::uint64_t pages_read_ = 0;
};

// A height takes one byte unless it is tall, so that those of many nodes stay in memory. Nodes below `first` have none.
class Heights {
 public:
  class Cursor {
   public:
    explicit Cursor(Heights& heights) : first_(heights.first_), bytes_(heights.bytes_), tall_(heights.tall_) {}
    Height operator[](Node node) {
      const Height byte = bytes_[node - first_];
      return byte == kTall ? tall_[node - first_] : byte - 1;
    }
    void set(Node node, Height height) {
      bytes_.edit(node - first_) = std::min(height + 1, kTall);
      if (height + 1 >= kTall) tall_.edit(node - first_) = height;
    }

   private:
    Node first_;
    PagedArray<std::uint8_t>::Cursor bytes_;
    PagedArray<Height>::Cursor tall_;
  };

  // `localised` is whether the nodes are in the locality order. It gives these heights and the table their memory.
  Heights(Context& context, auto& table, Node first, bool localised)
      : first_(first),
        localised_(localised),
        bytes_(context, table.nodes() - first),
        tall_(context, table.nodes() - first) {
    const auto [marks, arrays, shuffles] =
        plan_memory(context, {{.weight = 1, .most = table.nodes() / 8 + 8}, {.weight = 10}, {.weight = 5}});
    called_ = {context.budget(), marks / 8};
    if (localised_) {
      // The pages in use show the same regions in every array, so the heights need only their part.
      bytes_.set_memory(arrays / 16);
      tall_.set_memory(arrays / 8);
      share_memory(arrays / 16 * 13, {&table.records, &table.arcs});
    } else {
      share_memory(arrays, {&bytes_, &table.records, &table.arcs, &tall_});
    }
    shuffle_bytes_ = context.spare() / kShuffleParts;
  }

  Cursor cursor() { return Cursor(*this); }
  // What is left for each of a method's shuffles.
  [[nodiscard]] std::size_t shuffle_bytes() const { return shuffle_bytes_; }
  [[nodiscard]] bool localised() const { return localised_; }
  // If not, a node must get its neighbours' heights from join().
  [[nodiscard]] bool semi_external() const { return localised_ || bytes_.in_memory(); }

  // Cuts every node off.
  void begin_search() {
    bytes_.clear();
    std::fill(called_.begin(), called_.end(), 0);
  }
  // False only if this search has called the node before, which saves a message. From any thread.
  bool first_call(Node node) {
    if (node / 64 >= called_.size()) return true;
    const std::atomic_ref word(called_[node / 64]);
    const std::uint64_t bit = std::uint64_t{1} << (node % 64);
    if ((word.load(std::memory_order_relaxed) & bit) != 0) return false;
    word.fetch_or(bit, std::memory_order_relaxed);
    return true;
  }

  // One thread's part of a level of the search. Gives `height` to each node of the inbox that has none, and calls
  // expand(node, its arcs).
  template <class Expand>
  void label(Inbox<HeightProbe>& inbox, Height height, auto& graph, WorkMeter& meter, const Expand& expand) {
    WorkMeter::Visits visits;
    for (Cursor heights(*this); !inbox.empty();) {
      const Node node = inbox.take().to;
      if (heights[node] != kCutOff) continue;
      heights.set(node, height);
      const ArcRange arcs = graph.range(node);
      visits.add(arcs.size());
      expand(node, arcs);
    }
    meter.add(visits);
  }

  // Calls take(worker, probe, the height of probe.to). The toolkit's join would read all heights in each sparse round.
  template <class Take>
  void join(SparseShuffle<HeightProbe>& probes, const Take& take) {
    probes.deliver([&](unsigned worker, Inbox<HeightProbe>& inbox) {
      for (Cursor heights(*this); !inbox.empty();) {
        const HeightProbe probe = inbox.take();
        take(worker, probe, heights[probe.to]);
      }
    });
  }

 private:
  // Of up to five shuffles, three may be wide at once.
  static constexpr std::size_t kShuffleParts = 3 + 5 / SparseShuffle<HeightProbe>::kIdleShare + 1;
  static constexpr Height kTall = 255;

  Node first_;
  bool localised_;
  std::size_t shuffle_bytes_ = 0;
  PagedArray<std::uint8_t> bytes_;  // the height plus 1, so that a cleared array is all kCutOff; or kTall
  PagedArray<Height> tall_;
  Buffer<std::uint64_t> called_;  // a bit for as many nodes as there is memory for
};

}  // namespace graphmill
