// Clusters by label propagation with a limit on their size. A node asks to join the cluster to which it has most
// weight, and the cluster takes those that gain most while it has space.
#include <algorithm>

#include "analyses/partition/level.hpp"
#include "graphmill/gather.hpp"
#include "scaffold/neighbour_labels.hpp"

namespace graphmill::partitioning {
namespace {

constexpr std::uint32_t kClusteringSweeps = 3;

using Sizes = NodeColumn<std::uint32_t>;

// The best of the other clusters beside each node. It calls take(worker, node, cluster, gain, size), with the cluster
// kNoNode if there is none.
template <class Take>
class alignas(64) FavouriteCluster {
 public:
  FavouriteCluster(const Level& level, const NodeColumn<Node>& labels, std::uint32_t seed, const Take& take)
      : sizes_(level.sizes), labels_(labels), seed_(seed), take_(&take) {}

  void begin(Node node) {
    node_ = node;
    own_ = labels_[node];
    own_weight_ = 0;
    best_ = {};
  }
  void add(unsigned /*worker*/, Node label, std::uint64_t weight) {
    if (label == own_) {
      own_weight_ = weight;
    } else if (weight >= best_.weight) {
      best_ = std::max(best_, {weight, scramble(label ^ seed_)});
    }
  }
  void end(unsigned worker) {
    const Node cluster = best_.weight == 0 ? kNoNode : unscramble(best_.tie) ^ seed_;
    (*take_)(worker, node_, cluster, static_cast<std::int64_t>(best_.weight - own_weight_), sizes_[node_]);
  }

 private:
  // All nodes break ties alike, so that neighbours tend to choose the same.
  struct Offer {
    std::uint64_t weight;
    std::uint32_t tie;

    friend auto operator<=>(const Offer&, const Offer&) = default;
  };

  NodeReader<std::uint32_t> sizes_;
  NodeReader<Node> labels_;
  std::uint32_t seed_;
  const Take* take_;
  Node node_ = 0;
  Node own_ = 0;
  std::uint64_t own_weight_ = 0;
  Offer best_{};
};

struct JoinRequest {
  Node cluster;
  Descending<float> gain;  // for its size
  Node node;
  std::uint32_t size;
};

// The requests of the chosen nodes that would gain, or else of them all. Sorted.
template <class Chosen>
Sorter<JoinRequest> ask_to_join(Analysis& job, const Level& level, const NodeColumn<Node>& labels, const Chosen& chosen,
                                bool must_gain, std::uint32_t seed) {
  const auto [for_requests, for_labels] = plan_neighbour_labels(job, level.lists, 2);
  Sorter<JoinRequest> requests(job, for_requests);
  const auto ask = [&](unsigned worker, Node node, Node cluster, std::int64_t gain, std::uint32_t size) {
    if (gain > 0 || !must_gain)
      requests.push({cluster, {static_cast<float>(gain) / static_cast<float>(size)}, node, size}, worker);
  };
  weigh_neighbour_labels(job, level.lists, labels, for_labels, chosen,
                         [&] { return FavouriteCluster(level, labels, seed, ask); });
  requests.sort();
  return requests;
}

void relabel(Shuffle<Node>& moves, NodeColumn<Node>& labels) {
  moves.scatter(labels, [](Node& label, Node cluster) { label = cluster; });
}

// `taken` counts all that ever joined a cluster, which spares telling it of those that leave.
void propagate(Analysis& job, const Level& level, NodeColumn<Node>& labels, std::uint32_t limit, std::uint32_t seed) {
  Sizes taken = level.sizes.copy();
  for (std::uint32_t step = 0; step < kClusteringSweeps * Step::kInSweep; ++step) {
    const Step chosen{scramble(seed + step / Step::kInSweep), step % Step::kInSweep};
    Sorter<JoinRequest> requests = ask_to_join(job, level, labels, chosen, true, seed);
    Shuffle<Node> moves(labels, job.memory(1));
    NodeEditor<std::uint32_t> size_of(taken);
    while (!requests.empty()) {
      const JoinRequest request = requests.take();
      if (std::uint64_t{size_of[request.cluster]} + request.size > limit) continue;
      size_of[request.cluster] += request.size;
      moves.send(0, request.node, request.cluster);
    }
    size_of.finish();
    relabel(moves, labels);
  }
}

// For each of `count` groups.
Sizes add_up_sizes(Analysis& job, const Level& level, const NodeColumn<Node>& groups, std::uint64_t count) {
  Sizes totals(job, count);
  Shuffle<std::uint32_t> sizes(totals, job.memory(1));
  groups.for_each([&](unsigned worker, Node group, std::uint32_t size) { sizes.send(worker, group, size); },
                  level.sizes);
  sizes.scatter(totals, [](std::uint32_t& total, std::uint32_t size) { total += size; });
  return totals;
}

// Nodes that are left alone, as a hub's leaves are, or that have no edges, join those with the same favourite.
void join_lone_nodes(Analysis& job, const Level& level, NodeColumn<Node>& labels, const Sizes& totals,
                     std::uint32_t limit, std::uint32_t seed) {
  struct Lone {
    Node favourite;
    Node node;
    std::uint32_t size;
  };
  NodeColumn<Node> favourites(job, labels.size());
  {
    Sorter<JoinRequest> requests = ask_to_join(
        job, level, labels, [](Node /*node*/) { return true; }, false, seed);
    Shuffle<Node> told(favourites, job.memory(1));
    requests.for_each_batch([&](unsigned worker, std::uint64_t /*number*/, std::span<const JoinRequest> batch) {
      for (const JoinRequest& request : batch) told.send(worker, request.node, request.cluster);
    });
    relabel(told, favourites);
  }
  Sorter<Lone> lone(job, job.memory(0.5));
  labels.for_each(
      [&](unsigned worker, Node label, Node node, Node favourite, std::uint32_t size, std::uint32_t total) {
        if (label == node && size == total) lone.push({favourite, node, size}, worker);
      },
      favourites, level.sizes, totals);
  Shuffle<Node> moves(labels, job.memory(1));
  for (lone.sort(); !lone.empty();) {
    const Lone first = lone.take();
    for (std::uint64_t size = first.size; !lone.empty() && lone.front().favourite == first.favourite; lone.pop()) {
      size += lone.front().size;
      if (size > limit) break;
      moves.send(0, lone.front().node, first.node);
    }
  }
  relabel(moves, labels);
}

// Adds the edges of each node's cluster to the other clusters.
class alignas(64) ClusterEdges {
 public:
  ClusterEdges(const NodeColumn<Node>& clusters, ListBuilder& builder) : clusters_(clusters), builder_(&builder) {}

  void begin(Node node) { own_ = clusters_[node]; }
  void add(unsigned worker, Node other, std::uint64_t weight) {
    if (other != own_) builder_->add(worker, own_, other, static_cast<double>(weight));
  }
  void end(unsigned /*worker*/) {}

 private:
  NodeReader<Node> clusters_;
  ListBuilder* builder_;
  Node own_ = 0;
};

}  // namespace

NodeColumn<Node> find_clusters(Analysis& job, const Level& level, std::uint32_t limit, std::uint32_t seed) {
  const std::uint64_t nodes = level.lists.nodes();
  NodeColumn<Node> labels(job, nodes);
  labels.update([](Node& label, Node node) { label = node; });
  propagate(job, level, labels, limit, seed);
  Sizes totals = add_up_sizes(job, level, labels, nodes);
  if (totals.fold([](std::uint32_t total) -> std::uint64_t { return total > 0 ? 1 : 0; }, std::plus{}) > nodes / 2) {
    join_lone_nodes(job, level, labels, totals, limit, seed);
    totals = add_up_sizes(job, level, labels, nodes);
  }
  // Numbers in the order of the labels keep whatever locality the ids have.
  NodeEditor<std::uint32_t> numbers(totals);
  for (Node label = 0, next = 0; label < nodes; ++label) next += std::exchange(numbers[label], next) > 0 ? 1 : 0;
  numbers.finish();
  return gather(job, totals, labels);
}

Level contract(Analysis& job, const Level& level, const NodeColumn<Node>& clusters) {
  const std::uint64_t count = std::uint64_t{clusters.fold(std::identity{}, std::ranges::max)} + 1;
  Sizes sizes = add_up_sizes(job, level, clusters, count);
  const auto [for_edges, for_labels] = plan_neighbour_labels(job, level.lists, 1);
  // The sort is the quicker for any memory that the labels do not need.
  const std::size_t unneeded =
      for_labels - std::min<std::size_t>(for_labels, clusters.size() * sizeof(Node) / 4 * 5 + kCursorBytes);
  ListBuilder builder(job, count, Repeats::sum, for_edges + unneeded);
  weigh_neighbour_labels(
      job, level.lists, clusters, for_labels - unneeded, [](Node /*node*/) { return true; },
      [&] { return ClusterEdges(clusters, builder); });
  return {builder.finish(), std::move(sizes)};
}

SmallGraph load_small_graph(Analysis& job, const Level& level) {
  struct RankedEdge {
    Descending<float> weight;
    std::uint32_t tie;
    Node source;
    Node target;
  };
  struct KeptArc {
    Node source;
    Node target;
    float weight;
  };
  Sorter<RankedEdge> edges(job, job.memory(0.6));
  level.lists.for_each(job, [&](unsigned worker, const Edges& out) {
    for (std::size_t i = 0; i < out.size() && out.targets[i] < out.source; ++i) {
      const std::uint32_t tie = scramble(scramble(out.source) + out.targets[i]);
      edges.push({{static_cast<float>(out.weight(i))}, tie, out.source, out.targets[i]}, worker);
    }
  });
  const std::uint64_t kept = std::min<std::uint64_t>(edges.size(), SmallGraph::kMostArcs / 2);
  const Buffer<KeptArc> arcs(job.context().budget(), 2 * kept);
  double total = 0;
  edges.sort();
  for (std::size_t i = 0; i < kept; ++i) {
    const RankedEdge edge = edges.take();
    arcs[2 * i] = {edge.source, edge.target, edge.weight.value};
    arcs[2 * i + 1] = {edge.target, edge.source, edge.weight.value};
    total += 2.0 * edge.weight.value;
  }
  std::ranges::sort(arcs, {}, [](const KeptArc& arc) { return std::pair(arc.source, arc.target); });

  const double scale = std::min(1.0, 0x1p29 / std::max(total, 1.0));
  SmallGraph graph;
  graph.arcs.reserve(arcs.size());
  NodeReader<std::uint32_t> sizes(level.sizes);
  for (const KeptArc* arc = arcs.begin(); graph.nodes() < level.lists.nodes(); graph.close_node(sizes[graph.nodes()])) {
    for (; arc != arcs.end() && arc->source == graph.nodes(); ++arc) {
      graph.arcs.push_back({arc->target, std::max(1, static_cast<std::int32_t>(arc->weight * scale))});
    }
  }
  return graph;
}

}  // namespace graphmill::partitioning
