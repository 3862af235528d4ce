// One level of the method: a weighted undirected graph in scratch, whose vertices are groups of the level below.
//
// Vertices are numbered in a seeded order that depends on the ids alone, and cut into stripes. A level's arcs never
// change, so each stripe lists its targets by window once, and all later looks at the neighbours cost no sort.
#pragma once

#include <bitset>
#include <functional>
#include <vector>

#include "analyses/leiden/ties.hpp"
#include "engine/job.hpp"
#include "sort/key_sorter.hpp"
#include "sort/spool.hpp"

namespace graphmill::communities {

inline constexpr std::uint32_t kMostStripes = 64;
using Stripes = std::bitset<kMostStripes>;

// Shares out the memory that is spare when it is made.
class LevelMemory {
 public:
  // Throws UsageError if the cap is too small for a buffer for each window.
  explicit LevelMemory(Job& job);
  [[nodiscard]] LookupPlan plan(std::uint64_t keys, std::size_t value_bytes) const;
  [[nodiscard]] std::size_t tie_bytes() const { return tie_bytes_; }
  // What is left for a sort that is filled during Level::visit.
  [[nodiscard]] std::size_t sort_bytes(Context& context, std::uint64_t vertices) const;
  // For the merge of that sort, which takes the place of the window too.
  [[nodiscard]] std::size_t merge_bytes() const { return window_bytes_ + frames_bytes_ + 1; }

 private:
  std::size_t fixed_bytes_;
  std::size_t tie_bytes_;  // for each thread
  std::size_t window_bytes_;
  std::size_t frames_bytes_;
  unsigned readers_;
};

// A vertex, as Level::visit shows it. The visitor must drain `ties`, which leaves out the self-loop.
struct Visit {
  unsigned worker;
  Node vertex;
  Place place;
  Weight degree;
  Weight loop;  // its part of the degree
  Ties* ties;
};

class Level {
 public:
  // Each key has its ends in `high`, and a weight above 0 in `low`. An edge is a key each way, and repeats add up.
  Level(Context& context, const LevelMemory& memory, std::uint64_t vertices, KeySorter<WideKey> arcs);

  [[nodiscard]] std::uint64_t vertices() const { return degrees_.nodes(); }
  [[nodiscard]] std::uint64_t arcs() const { return arcs_; }
  [[nodiscard]] Weight weight() const { return weight_; }  // of all the degrees
  [[nodiscard]] std::uint32_t stripes() const { return static_cast<std::uint32_t>(stripes_.size()); }
  [[nodiscard]] std::uint32_t stripe_of(Node vertex) const { return vertex / stripe_length_; }
  [[nodiscard]] const LevelMemory& memory() const { return *memory_; }
  // With each vertex as a community.
  [[nodiscard]] double modularity(double resolution) const;

  // Sets Place::total from the groups.
  void add_up_groups(Places& places) const;
  // All threads call `take` for the vertices of these stripes that have arcs. It reports arcs as its progress.
  void visit(const Stripes& chosen, const Places& places, const std::function<void(const Visit&)>& take);
  // The level whose vertices are the groups, which are numbered from 0 up to `groups`.
  Level contract(const Places& places, std::uint64_t groups);

 private:
  // A vertex's arcs end with one to kNoNode, which has the weight of its self-loop.
  struct Arc {
    Node target;
    std::uint32_t weight_high;
    std::uint32_t weight_low;
  };
  struct Stripe {
    Spool<Arc> arcs;
    WindowStreams targets;
  };
  // What a thread keeps from one stripe to the next.
  struct alignas(64) Lane {
    Ties ties;
    NodeReader<Place> places;
  };
  class Writer;

  void visit_stripe(unsigned worker, std::uint32_t stripe, Lane& lane, Lookup<Place>::Reader place_of,
                    const std::function<void(const Visit&)>& take) const;

  Context* context_;
  const LevelMemory* memory_;
  LookupPlan plan_;
  std::uint32_t stripe_length_;
  std::vector<Stripe> stripes_;
  NodeFile degrees_;
  std::uint64_t arcs_ = 0;
  Weight weight_ = 0;
  Weight loops_ = 0;
  double squared_degrees_ = 0;
};

}  // namespace graphmill::communities
