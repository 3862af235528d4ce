// Which rank owns which nodes: it keeps their states, reduces their messages and, as a rule, maps their records.
//
// The nodes are cut into stripes, many for each rank, and each stripe goes to the rank that has least so far. That
// depends on the graph and the number of ranks alone, so all ranks work it out alike, and so does a resumed run.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/cluster/ranks.hpp"
#include "store/adjacency.hpp"

namespace graphmill {

// Whole pages of every node file.
struct Stripe {
  Node first = 0;
  Node end = 0;
  unsigned owner = 0;
  Node local_first = 0;  // a rank's own nodes also have local numbers, without gaps
};

class Spread {
 public:
  Spread(Context& context, Ranks& ranks, const Adjacency& out);

  [[nodiscard]] Ranks& ranks() const { return *ranks_; }
  [[nodiscard]] const std::vector<Stripe>& stripes() const { return stripes_; }
  [[nodiscard]] const std::vector<Stripe>& own_stripes() const { return own_stripes_; }
  [[nodiscard]] std::uint64_t own_nodes() const;

  [[nodiscard]] std::uint32_t stripe_number(Node node) const { return stripe_numbers_[node >> unit_bits_]; }
  [[nodiscard]] const Stripe& stripe_of(Node node) const { return stripes_[stripe_number(node)]; }
  [[nodiscard]] bool owns(Node node) const { return stripe_of(node).owner == ranks_->rank(); }
  [[nodiscard]] Node node_of_local(Node local) const;

 private:
  Ranks* ranks_;
  unsigned unit_bits_;  // of the largest pages
  Buffer<std::uint32_t> stripe_numbers_;
  std::vector<Stripe> stripes_;
  std::vector<Stripe> own_stripes_;
  Claim list_claim_;
};

// Which blocks of a view this rank maps. A stripe with too many of the view's arcs for one rank, such as a hub's, is
// heavy: its states are mirrored on every rank for the map, and all take turns at its blocks.
class MapShare {
 public:
  MapShare(const Spread& spread, const Adjacency& view, BlockIndex& index);

  [[nodiscard]] const std::vector<Stripe>& heavy_stripes() const { return heavy_stripes_; }
  // Whether it maps that block for any of the nodes from `first` up to `end`.
  [[nodiscard]] bool includes(std::uint64_t block, Node first, Node end) const;

 private:
  const Spread* spread_;
  std::vector<bool> is_heavy_;
  std::vector<Stripe> heavy_stripes_;
  std::uint64_t blocks_a_turn_ = 1;
};

}  // namespace graphmill
