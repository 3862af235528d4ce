// Sources come in order, so their labels are streamed. Targets' labels are held a window at a time: most arcs point
// into the first, which has the hubs, and the others wait in buckets.
#include "passes/relabel.hpp"

#include <array>
#include <vector>

#include "engine/node_access.hpp"
#include "passes/overheads.hpp"
#include "sort/buckets.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {
namespace {

struct HalfLabelledEdge {
  Node node;  // the target
  std::uint32_t source_label;
  double weight;
};

constexpr std::size_t kHalfLabelledShare = 8;

// What one thread has of its own.
struct alignas(64) RelabelLane {
  explicit RelabelLane(const NodeFile& file) : labels(file) {}

  NodeReader<std::uint32_t> labels;
  std::array<RelabelledEdge, 256> batch{};
  std::size_t filled = 0;
};

}  // namespace

std::size_t relabel_overhead(const Context& context, Wanted wanted) {
  return scan_bytes(context, wanted) + bucket_overhead(context) + context.threads() * kCursorBytes;
}

void relabel_edges(Job& job, const NodeFile& labels, Wanted wanted, std::size_t memory,
                   const std::function<void(unsigned worker, std::span<const RelabelledEdge> edges)>& take) {
  Context& context = job.context();
  const Windows windows(job.nodes(), (memory - memory / kHalfLabelledShare) / sizeof(std::uint32_t));
  Buckets<HalfLabelledEdge> waiting(context, windows, memory / kHalfLabelledShare);
  const Buffer<std::uint32_t> held(context.budget(), windows.length());
  std::vector<RelabelLane> lanes;
  lanes.reserve(context.threads());
  while (lanes.size() < context.threads()) lanes.emplace_back(labels);

  Node first = 0;
  const auto finish_edge = [&](unsigned worker, const HalfLabelledEdge& edge) {
    RelabelLane& lane = lanes[worker];
    lane.batch[lane.filled++] = {edge.source_label, held[edge.node - first], edge.weight};
    if (lane.filled == lane.batch.size()) take(worker, {lane.batch.data(), std::exchange(lane.filled, 0)});
  };
  const bool directed = job.info().directed;
  const auto start_edges = [&](unsigned worker, const ArcBlock& block) {
    std::uint32_t finished = block.arcs();
    for (std::uint32_t i = 0; i < block.nodes; ++i) {
      const Node source = block.first_node + i;
      const std::uint32_t label = lanes[worker].labels[source];
      for (std::uint32_t arc = block.starts[i]; arc < block.starts[i + 1]; ++arc) {
        const HalfLabelledEdge edge{block.targets[arc], label, block.weight(arc)};
        if (!directed && edge.node > source) continue;
        if (edge.node < windows.length()) {
          finish_edge(worker, edge);
        } else {
          waiting.push(worker, edge);
          --finished;
        }
      }
    }
    context.advance(finished);
  };

  for (std::uint32_t window = 0; window < windows.count(); ++window) {
    first = windows.first(window);
    for (Node node = first; node < windows.end(window); ++node) held[node - first] = lanes[0].labels[node];
    if (window == 0) {
      for_each_block(context, *job.store().view(context, View::out), wanted, start_edges);
    } else {
      waiting.drain(window, finish_edge);
    }
  }
  for (unsigned worker = 0; worker < lanes.size(); ++worker)
    take(worker, {lanes[worker].batch.data(), lanes[worker].filled});
}

}  // namespace graphmill
