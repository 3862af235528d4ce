// Each bisection is multilevel itself: it contracts the graph to some dozens of nodes, grows one side from a random
// node, and improves that on the way back by Fiduccia and Mattheyses's method. The best of several attempts is kept.
#include "analyses/partition/bisection.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <optional>
#include <queue>

#include "graphmill/scramble.hpp"

namespace graphmill::partitioning {
namespace {

using SideSizes = std::array<std::int64_t, 2>;

// Less is better.
struct BisectionCost {
  std::int64_t excess = 0;  // over the sides' limits
  std::int64_t cut = 0;

  friend auto operator<=>(const BisectionCost&, const BisectionCost&) = default;
};

struct Bisection {
  std::vector<std::uint8_t> sides;
  BisectionCost cost{};
};

std::int64_t total_size(const SmallGraph& graph) {
  return std::accumulate(graph.sizes.begin(), graph.sizes.end(), std::int64_t{0});
}

// One pass of Fiduccia and Mattheyses: every node may move once, the most gainful first, also at a loss. The moves
// after the best state are then taken back. A side that is over its limit takes no node, so this also grows a side from
// one.
class MovePass {
 public:
  MovePass(const SmallGraph& graph, SideSizes limits, Bisection& bisection)
      : graph_(graph), limits_(limits), bisection_(bisection), gains_(graph.nodes()), moved_(graph.nodes()) {
    for (Node node = 0; node < graph.nodes(); ++node) {
      std::int32_t across = 0;
      for (const auto [target, weight] : graph.of(node)) {
        across += side(target) != side(node) ? weight : 0;
        gains_[node] += side(target) != side(node) ? weight : -weight;
      }
      sizes_[side(node)] += graph.sizes[node];
      cut_ += side(node) == 0 ? across : 0;
      if (across > 0 || graph.of(node).empty()) offer(node);
    }
  }

  // Returns whether it gained anything.
  bool run() {
    const std::size_t patience = std::clamp<std::size_t>(graph_.nodes() / 8, 25, 250);
    const BisectionCost before = bisection_.cost = cost();
    std::vector<Node> since_best;
    while (since_best.size() < patience) {
      const std::optional<Node> node = choose();
      if (!node) break;
      move(*node);
      since_best.push_back(*node);
      if (cost() >= bisection_.cost) continue;
      bisection_.cost = cost();
      since_best.clear();
    }
    for (const Node node : since_best) bisection_.sides[node] ^= 1U;
    return bisection_.cost < before;
  }

 private:
  // Of equal gains the latest wins, which keeps the moves together.
  struct Offer {
    std::int32_t gain;
    std::uint32_t time;
    Node node;

    friend auto operator<=>(const Offer&, const Offer&) = default;
  };

  [[nodiscard]] unsigned side(Node node) const { return bisection_.sides[node]; }
  [[nodiscard]] std::int64_t excess(unsigned of) const { return std::max<std::int64_t>(sizes_[of] - limits_[of], 0); }
  [[nodiscard]] BisectionCost cost() const { return {excess(0) + excess(1), cut_}; }
  void offer(Node node) { offers_[side(node)].push({gains_[node], ++time_, node}); }

  std::optional<Offer> best_offer(unsigned from) {
    auto& offers = offers_[from];
    while (!offers.empty() && (moved_[offers.top().node] || offers.top().gain != gains_[offers.top().node]))
      offers.pop();
    // A side that is too large may have no boundary left.
    for (Node& next = unoffered_[from]; offers.empty() && excess(from) > 0 && next < graph_.nodes(); ++next) {
      if (!moved_[next] && side(next) == from) offer(next);
    }
    return offers.empty() || excess(1 - from) > 0 ? std::nullopt : std::optional(offers.top());
  }

  std::optional<Node> choose() {
    const std::optional<Offer> best = std::max(best_offer(0), best_offer(1));
    return best ? std::optional(best->node) : std::nullopt;
  }

  void move(Node node) {
    sizes_[side(node)] -= graph_.sizes[node];
    bisection_.sides[node] ^= 1U;
    sizes_[side(node)] += graph_.sizes[node];
    cut_ -= gains_[node];
    moved_[node] = true;
    for (const auto [target, weight] : graph_.of(node)) {
      if (moved_[target]) continue;
      gains_[target] += side(target) == side(node) ? -2 * weight : 2 * weight;
      offer(target);
    }
  }

  const SmallGraph& graph_;
  SideSizes limits_;
  Bisection& bisection_;
  std::vector<std::int32_t> gains_;
  std::vector<bool> moved_;
  std::array<std::priority_queue<Offer>, 2> offers_;
  std::array<Node, 2> unoffered_{};
  SideSizes sizes_{};
  std::int64_t cut_ = 0;
  std::uint32_t time_ = 0;
};

void improve(const SmallGraph& graph, SideSizes limits, Bisection& bisection) {
  constexpr unsigned kMostPasses = 8;
  unsigned passes = 0;
  while (MovePass(graph, limits, bisection).run() && ++passes < kMostPasses) {
  }
}

// In a seeded order, each node that is still alone joins the neighbouring cluster with the most weight for its size.
// Returns each node's cluster, numbered from 0.
std::vector<Node> cluster_greedily(const SmallGraph& graph, std::int64_t limit, std::uint32_t seed) {
  std::vector<Node> clusters(graph.nodes(), kNoNode);
  std::vector<std::uint32_t> sizes;
  for (Node turn = 0; turn < graph.nodes(); ++turn) {
    const Node node = shuffled(turn, graph.nodes(), seed);
    if (clusters[node] != kNoNode) continue;
    Node partner = node;
    double best = 0;
    for (const auto [target, weight] : graph.of(node)) {
      const std::int64_t size = clusters[target] == kNoNode ? graph.sizes[target] : sizes[clusters[target]];
      const double rating = weight / static_cast<double>(size);
      if (rating <= best || size + graph.sizes[node] > limit) continue;
      best = rating;
      partner = target;
    }
    if (clusters[partner] == kNoNode) {
      clusters[partner] = static_cast<Node>(sizes.size());
      sizes.push_back(graph.sizes[partner]);
    }
    clusters[node] = clusters[partner];
    if (partner != node) sizes[clusters[node]] += graph.sizes[node];
  }
  return clusters;
}

// The graph between the groups, which are numbered from 0. Nodes of the group kNoNode are left out.
SmallGraph quotient(const SmallGraph& graph, const std::vector<Node>& groups) {
  std::vector<Node> members(graph.nodes());
  std::iota(members.begin(), members.end(), 0);
  std::erase_if(members, [&](Node node) { return groups[node] == kNoNode; });
  std::ranges::sort(members, {}, [&](Node node) { return std::pair(groups[node], node); });
  SmallGraph result;
  result.arcs.reserve(graph.arcs.size());
  std::vector<std::uint32_t> ends(graph.nodes());  // of the last arc to each group
  for (auto member = members.begin(); member != members.end();) {
    std::uint32_t size = 0;
    for (const Node group = result.nodes(); member != members.end() && groups[*member] == group; ++member) {
      size += graph.sizes[*member];
      for (const auto [target, weight] : graph.of(*member)) {
        const Node other = groups[target];
        if (other == group || other == kNoNode) continue;
        if (ends[other] <= result.starts.back()) {
          result.arcs.push_back({other, 0});
          ends[other] = static_cast<std::uint32_t>(result.arcs.size());
        }
        result.arcs[ends[other] - 1].weight += weight;
      }
    }
    result.close_node(size);
  }
  result.arcs.shrink_to_fit();
  return result;
}

Bisection grow_from_seeds(const SmallGraph& graph, SideSizes limits, std::uint32_t seed) {
  constexpr std::uint32_t kSeedNodes = 6;
  std::optional<Bisection> best;
  for (std::uint32_t turn = 0; turn < std::min(kSeedNodes, graph.nodes()); ++turn) {
    Bisection grown{std::vector<std::uint8_t>(graph.nodes(), 1)};
    grown.sides[shuffled(turn, graph.nodes(), seed)] = 0;
    improve(graph, limits, grown);
    if (!best || grown.cost < best->cost) best = std::move(grown);
  }
  return best.value_or(Bisection{});
}

// `spare_arcs` is how many all coarser graphs may have together.
Bisection bisect(const SmallGraph& graph, SideSizes limits, std::size_t spare_arcs, std::uint32_t seed) {
  constexpr Node kFewNodes = 64;
  if (graph.nodes() <= kFewNodes || graph.arcs.size() > spare_arcs) return grow_from_seeds(graph, limits, seed);
  const std::vector<Node> clusters = cluster_greedily(graph, 2 * total_size(graph) / kFewNodes, seed);
  if (std::ranges::max(clusters) > graph.nodes() / 4 * 3) return grow_from_seeds(graph, limits, seed);
  const SmallGraph coarse = quotient(graph, clusters);
  // Coarse nodes cannot meet the limits exactly, and to try would cost a good cut. The finer graph mends that.
  const std::int64_t slack = total_size(coarse) / coarse.nodes() / 2;
  const Bisection above =
      bisect(coarse, {limits[0] + slack, limits[1] + slack}, spare_arcs - coarse.arcs.size(), scramble(seed + 1));
  Bisection bisection;
  for (const Node cluster : clusters) bisection.sides.push_back(above.sides[cluster]);
  improve(graph, limits, bisection);
  return bisection;
}

struct Splitter {
  // `names` are the nodes' numbers in the whole graph.
  void split(SmallGraph graph, const std::vector<Node>& names, std::uint32_t first, std::uint32_t parts) {
    if (parts == 1 || graph.nodes() <= 1) {
      for (const Node name : names) result[name] = static_cast<Part>(first);
      return;
    }
    const std::array<std::uint32_t, 2> halves{parts / 2, parts - parts / 2};
    const Bisection bisection = best_bisection(graph, halves);
    std::array<SmallGraph, 2> sides;
    std::array<std::vector<Node>, 2> side_names;
    for (const unsigned side : {0U, 1U}) {
      std::vector<Node> numbers(graph.nodes(), kNoNode);
      for (Node node = 0; node < graph.nodes(); ++node) {
        if (bisection.sides[node] != side) continue;
        numbers[node] = static_cast<Node>(side_names[side].size());
        side_names[side].push_back(names[node]);
      }
      sides[side] = quotient(graph, numbers);
    }
    graph = {};
    split(std::move(sides[0]), side_names[0], first, halves[0]);
    split(std::move(sides[1]), side_names[1], first + halves[0], halves[1]);
  }

  Bisection best_bisection(const SmallGraph& graph, std::array<std::uint32_t, 2> halves) {
    // Each of the bisections that are still to come gets an equal share of what the parts may hold beyond the average.
    const std::uint32_t parts = halves[0] + halves[1];
    const std::int64_t total = total_size(graph);
    const std::int64_t slack = std::max<std::int64_t>(limit * parts - total, 0) / std::bit_width(parts - 1);
    const auto limit_of = [&](std::int64_t half) { return ((total + slack) * half + parts - 1) / parts; };
    std::optional<Bisection> best;
    for (std::size_t attempt = 0; attempt < attempts; ++attempt) {
      seed = scramble(seed + 1);
      Bisection found = bisect(graph, {limit_of(halves[0]), limit_of(halves[1])}, 3 * SmallGraph::kMostArcs, seed);
      if (!best || found.cost < best->cost) best = std::move(found);
    }
    return best.value_or(Bisection{});
  }

  std::vector<Part> result;
  std::int64_t limit;
  std::size_t attempts;
  std::uint32_t seed;
};

}  // namespace

std::vector<Part> bisect_recursively(SmallGraph graph, std::uint32_t parts, std::uint64_t limit, std::uint32_t seed) {
  // All attempts together pass over about this many arcs and nodes, which takes some tenths of a second.
  constexpr std::size_t kEffort = 2'000'000;
  constexpr std::size_t kMostAttempts = 8;
  const std::size_t an_attempt = (graph.arcs.size() + graph.nodes() + 1) * std::bit_width(parts);
  Splitter splitter{std::vector<Part>(graph.nodes()), static_cast<std::int64_t>(limit),
                    std::clamp<std::size_t>(kEffort / an_attempt, 1, kMostAttempts), seed};
  std::vector<Node> names(graph.nodes());
  std::iota(names.begin(), names.end(), 0);
  splitter.split(std::move(graph), names, 0, parts);
  return std::move(splitter.result);
}

}  // namespace graphmill::partitioning
