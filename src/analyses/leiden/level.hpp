// One level of the method: a weighted undirected graph in scratch, whose vertices are groups of the level below.
//
// Vertices are numbered in a seeded order that depends on the ids alone, and cut into shards. A level's arcs never
// change, so their targets are partitioned for a join only once, and all later looks at the neighbours cost no sort.
#pragma once

#include <bitset>
#include <functional>
#include <vector>

#include "analyses/leiden/neighbour_weights.hpp"
#include "external/ordered_join.hpp"
#include "external/spool.hpp"

namespace graphmill::communities {

inline constexpr std::uint32_t kMostShards = 64;
inline constexpr std::uint32_t kMostBatches = 16;  // of a round (moves.hpp)
using Shards = std::bitset<kMostShards>;

// An edge is an arc each way, with a weight above 0. Repeats add up.
struct LevelArc {
  Node source;
  Node target;
  Weight weight;
};

// Divides the memory that is spare when it is made.
struct LevelMemory {
  explicit LevelMemory(Analysis& job);

  std::uint32_t slices_a_shard;  // so that even a batch of few shards has one for each thread
  std::size_t neighbours;        // for each thread
  std::size_t frames;            // likewise
  std::size_t window;
  std::size_t sort;  // that is filled during Level::visit
};

// A vertex, as Level::visit shows it. The visitor must drain `neighbours`, which leaves out the self-loop.
struct Visit {
  unsigned worker;
  Node vertex;
  Assignment assignment;
  Weight degree;
  Weight loop;  // its part of the degree
  NeighbourWeights* neighbours;
};

// What the modularity of some communities follows from.
struct Quality {
  Weight weight = 0;  // of all the degrees
  Weight inside = 0;  // of the arcs within communities
  double squared_degrees = 0;

  [[nodiscard]] double modularity(double resolution) const;
  // Against other communities of the same graph.
  [[nodiscard]] double gain_over(const Quality& other, double resolution) const;
};

class Level {
 public:
  Level(Analysis& job, const LevelMemory& memory, std::uint64_t vertices, Sorter<LevelArc> arcs);

  [[nodiscard]] std::uint64_t vertices() const { return degrees_.size(); }
  [[nodiscard]] std::uint64_t arcs() const { return arcs_; }
  [[nodiscard]] std::uint32_t shards() const { return shard_of(static_cast<Node>(vertices() - 1)) + 1; }
  [[nodiscard]] std::uint32_t shard_of(Node vertex) const { return vertex / shard_length_; }
  [[nodiscard]] Analysis& job() const { return *job_; }
  [[nodiscard]] const LevelMemory& memory() const { return *memory_; }
  // With each vertex as a community.
  [[nodiscard]] const Quality& quality() const { return quality_; }

  // Sets Assignment::total from the groups.
  void add_up_groups(Assignments& assignments) const;
  // All threads call `take` for the vertices of these shards that have arcs. It reports arcs as its progress.
  void visit(const Shards& chosen, const Assignments& assignments, const std::function<void(const Visit&)>& take);
  // The level whose vertices are the groups, which are numbered from 0 up to `groups`.
  Level contract(const Assignments& assignments, std::uint64_t groups);

 private:
  // A vertex's arcs end with one to kNoNode, which has the weight of its self-loop.
  struct [[gnu::packed]] Arc {
    Node target;
    Weight weight;
  };
  // Consecutive vertices of a shard.
  struct Slice {
    Node first;
    Spool<Arc> arcs;
    ProbeList targets;
  };
  // What a thread keeps from one slice to the next.
  struct alignas(64) WorkerState {
    NeighbourWeights neighbours;
    NodeReader<Assignment> assignments;
  };
  class Writer;

  void visit_slice(unsigned worker, const Slice& slice, WorkerState& own, OrderedJoin<Assignment>::Reader assignment_of,
                   const std::function<void(const Visit&)>& take) const;

  Analysis* job_;
  const LevelMemory* memory_;
  KeyPartitions partitions_;
  std::uint32_t shard_length_;
  std::vector<Slice> slices_;
  NodeColumn<Weight> degrees_;
  std::uint64_t arcs_ = 0;
  Quality quality_;
};

}  // namespace graphmill::communities
