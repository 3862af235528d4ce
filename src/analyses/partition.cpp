// Parts of nearly equal size with few edges between them, in the simple undirected view, by the multilevel method:
// contract clusters until the graph is small, split that, and refine the parts at each level on the way back.
//
// Nodes are numbered in id order, and where contraction stops does not depend on the cap. So neither does the result.
#include <fmt/format.h>

#include <algorithm>

#include "analyses/partition/level.hpp"
#include "graphmill/error.hpp"
#include "graphmill/gather.hpp"
#include "graphmill/learning.hpp"
#include "io/context.hpp"

namespace graphmill {
namespace partitioning {
namespace {

// 3 % over the average, whether that is rounded up before or after.
std::uint64_t size_limit(std::uint64_t nodes, std::uint64_t parts) {
  return std::min((103 * nodes + 100 * parts - 1) / (100 * parts), (nodes + parts - 1) / parts * 103 / 100);
}

// For each level but the last, its nodes' clusters. The levels cost less to make again from these than to save.
struct Hierarchy {
  void save(CheckpointWriter& out) const {
    out.put<std::uint64_t>(clusters.size());
    for (const NodeColumn<Node>& column : clusters) column.save(out);
  }
  void load(CheckpointReader& in) {
    for (auto left = in.get<std::uint64_t>(); left > 0; --left) clusters.emplace_back(*job, 1).load(in);
  }

  Analysis* job;
  std::vector<NodeColumn<Node>> clusters{};
};

class Multilevel {
 public:
  Multilevel(Analysis& job, const PartitionOptions& options)
      : job_(job),
        count_(static_cast<std::uint32_t>(options.parts)),
        seed_(scramble_seed(options.seed)),
        limit_(size_limit(job.nodes(), count_)),
        few_nodes_(std::clamp<std::uint64_t>(kNodesAPart * count_, kFewestNodes, SmallGraph::kMostNodes)),
        hierarchy_{&job},
        parts_(job, 1),
        cluster_limit_(kClusterSlack * job.nodes() / few_nodes_) {
    levels_.push_back({simple_lists_by_id(job), {job, job.nodes()}});
    levels_[0].sizes.update([](std::uint32_t& size) { size = 1; });
  }

  // Each ordinal's part.
  NodeColumn<Part> run() {
    job_.resume(hierarchy_, parts_, cluster_limit_, is_split_);
    for (const NodeColumn<Node>& clusters : hierarchy_.clusters)
      levels_.push_back(contract(job_, levels_.back(), clusters));
    while (!is_split_ || levels_.size() > 1) {
      job_.begin_round();
      if (is_split_) {
        uncoarsen();
      } else if (levels_.back().lists.nodes() > few_nodes_) {
        coarsen();
      } else {
        split();
      }
      job_.end_round({.active = levels_.back().lists.nodes(), .messages = levels_.back().lists.arcs()});
    }
    renumber();
    job_.summarise("cut_edges", cut_weight(job_, levels_[0], parts_));
    return std::move(parts_);
  }

 private:
  static constexpr std::uint64_t kNodesAPart = 100;
  static constexpr std::uint64_t kFewestNodes = 4096;
  // Clusters may be this many times as large as the smallest graph needs them on average, and this many times as large
  // as the nodes of their level.
  static constexpr std::uint64_t kClusterSlack = 4;
  static constexpr std::uint64_t kMostGrowth = 64;

  [[nodiscard]] std::uint32_t seed() const { return scramble(seed_ + static_cast<std::uint32_t>(levels_.size())); }

  void coarsen() {
    const std::uint64_t nodes = levels_.back().lists.nodes();
    const std::uint64_t limit = std::min({cluster_limit_, kMostGrowth * job_.nodes() / nodes, job_.nodes()});
    hierarchy_.clusters.push_back(find_clusters(job_, levels_.back(), static_cast<std::uint32_t>(limit), seed()));
    levels_.push_back(contract(job_, levels_.back(), hierarchy_.clusters.back()));
    if (levels_.back().lists.nodes() > nodes / 4 * 3) cluster_limit_ = std::min(2 * cluster_limit_, job_.nodes());
  }

  void split() {
    SmallGraph graph = load_small_graph(job_, levels_.back());
    const std::vector<Part> parts = [&] {
      const Claim claim(job_.context().budget(), SmallGraph::kMostBytes);
      return bisect_recursively(std::move(graph), count_, limit_, seed());
    }();
    parts_ = NodeColumn<Part>(job_, parts.size());
    parts_.update([&](Part& part, Node node) { part = parts[node]; });
    refine(job_, levels_.back(), parts_, count_, limit_, seed());
    is_split_ = true;
  }

  void uncoarsen() {
    parts_ = gather(job_, parts_, hierarchy_.clusters.back());
    hierarchy_.clusters.pop_back();
    levels_.pop_back();
    refine(job_, levels_.back(), parts_, count_, limit_, seed());
  }

  // Numbers the parts by their first nodes. While some are missing, a node whose part has had one already starts
  // another.
  void renumber() {
    const Buffer<std::uint32_t> sizes(job_.context().budget(), count_);
    const Buffer<std::uint32_t> numbers(job_.context().budget(), count_);  // plus 1
    NodeEditor<Part> part_of(parts_);
    for (Node node = 0; node < job_.nodes(); ++node) sizes[part_of[node]] = 1;
    auto missing = std::ranges::count(sizes, 0U);
    std::ranges::fill(sizes, 0);
    for (Node node = 0, next = 0; node < job_.nodes(); ++node) {
      std::uint32_t& number = numbers[part_of[node]];
      const bool starts_another = number != 0 && missing > 0;
      if (number == 0) number = ++next;
      missing -= starts_another ? 1 : 0;
      ++sizes[part_of[node] = static_cast<Part>(starts_another ? next++ : number - 1)];
    }
    part_of.finish();
    job_.summarise("largest_part", std::uint64_t{std::ranges::max(sizes)});
  }

  Analysis& job_;
  std::uint32_t count_;
  std::uint32_t seed_;
  std::uint64_t limit_;
  std::uint64_t few_nodes_;
  std::vector<Level> levels_;
  Hierarchy hierarchy_;
  NodeColumn<Part> parts_;  // of the last level's nodes, once it is split
  std::uint64_t cluster_limit_;
  bool is_split_ = false;
};

}  // namespace
}  // namespace partitioning

auto fields_of(const PartitionOptions& o) { return std::tie(o.parts, o.seed); }

Stats partition(const Graph& graph, const PartitionOptions& options, RowSink& rows, const Settings& settings) {
  if (options.parts == 0 || options.parts > kMostParts)
    throw UsageError(fmt::format("--parts must be from 1 to {}", kMostParts));
  if (options.parts > graph.info().nodes) {
    throw UsageError(fmt::format("--parts {} is more than the graph's {} nodes", options.parts, graph.info().nodes));
  }
  Analysis job("partition", graph, options, settings);
  const NodeColumn<partitioning::Part> by_ordinal = partitioning::Multilevel(job, options).run();
  NodeColumn<Node> ordinals(job);
  ordinals.update([](Node& ordinal, Vertex vertex) { ordinal = static_cast<Node>(vertex.ordinal); });
  job.write(gather(job, by_ordinal, ordinals), {"part"}, rows);
  return job.finish();
}

}  // namespace graphmill
