// From arcs in any order to the files of a view, by an external sort.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "graphmill/input.hpp"
#include "graphmill/types.hpp"
#include "io/checkpoint.hpp"
#include "io/publish.hpp"
#include "store/manifest.hpp"

namespace graphmill {

struct ViewShape {
  std::uint64_t nodes = 0;
  bool weighted = false;
  bool timed = false;
};

// Weights and times are finite and never -0. Each is empty unless the shape has it; without weights, each is 1.
struct ArcBatch {
  std::span<const Node> sources;
  std::span<const Node> targets;
  std::span<const double> weights;
  std::span<const double> times;

  [[nodiscard]] double weight(std::size_t i) const { return weights.empty() ? 1 : weights[i]; }
  [[nodiscard]] double time(std::size_t i) const { return times.empty() ? 0 : times[i]; }
};

// Arcs that are in order already, in parts of at most kMaxBlockArcs. One with kNoNode for an end is left out.
struct SortedArcs {
  std::uint64_t parts = 0;
  // Workers ask for each part once, in ascending order. A batch lasts until that worker's next call.
  std::function<ArcBatch(unsigned worker, std::uint64_t part)> read;
};

class ArcSorter {
 public:
  // Takes `memory` bytes of the budget, or a small floor if that is more.
  ArcSorter(Context& context, std::size_t memory, const ViewShape& shape);
  ArcSorter(const ArcSorter&) = delete;
  ArcSorter& operator=(const ArcSorter&) = delete;
  ~ArcSorter();

  // From any of the context's workers at once. A batch may have any size.
  void add(unsigned worker, const ArcBatch& arcs);
  // Adds each arc and, unless it is a self-loop, its reverse.
  void add_both_ways(unsigned worker, const ArcBatch& arcs);

  // For ScratchCheckpoints, as for a Sorter, after the last add().
  void spill();
  void save(CheckpointWriter& out);
  void load(CheckpointReader& in);

  // Sorts, merges repeats and writes the view's files, within `memory` bytes in all (what the sorter holds now
  // included) or a floor of a few MiB a thread. Call it once, and not from inside Context::parallel. It reports
  // progress in arcs added, under the caller's phase. Without weights, every rule but `keep` leaves one plain arc.
  // Throws InputError if a sum of weights overflows. `sorted` are more arcs, which take merging_bytes() besides.
  ViewRecord write(StagedFolder& folder, View view, Duplicates duplicates, std::size_t memory,
                   const SortedArcs& sorted = {});
  // After write(), with all spare memory: View::remainders, if any sum was rounded.
  std::optional<ViewRecord> write_remainders(StagedFolder& folder);

  // The floor of write()'s memory, and what merging takes.
  static std::size_t writing_bytes(const Context& context, const ViewShape& shape);
  static std::size_t merging_bytes(const Context& context, const ViewShape& shape);

 private:
  class Keys;
  template <class Layout>
  class KeysOf;

  std::unique_ptr<Keys> keys_;
};

}  // namespace graphmill
