#include "engine/relabel.hpp"

#include "engine/record_passes.hpp"
#include "graphmill/shuffle.hpp"

namespace graphmill {
namespace {

// What one thread has of its own.
struct alignas(kCacheLine) Relabeller {
  explicit Relabeller(const NodeFile& file) : labels(file) {}

  NodeReader<std::uint32_t> labels;
  std::array<RelabelledEdge, 256> batch{};
  std::size_t filled = 0;
};

// The source's label, and the weight in halves so that there is no padding.
struct HalfLabelledEdge {
  std::uint32_t source;
  std::array<std::uint32_t, 2> weight;
};

}  // namespace

std::size_t relabel_overhead(const Context& context, Wanted wanted) {
  return scan_bytes(context, wanted) + context.threads() * kCursorBytes;
}

void relabel_edges(Job& job, const NodeColumn<std::uint32_t>& labels, Wanted wanted, std::size_t memory,
                   const std::function<void(unsigned worker, std::span<const RelabelledEdge> edges)>& take) {
  std::vector<Relabeller> workers;
  workers.reserve(job.context().threads());
  while (workers.size() < job.context().threads()) workers.emplace_back(labels);
  const auto produce = [&, directed = job.info().directed](auto& probe) {
    scan_records(job.context(), {job.view(View::out)}, wanted, [&](unsigned worker, const detail::Records& records) {
      for (Node source = records.first_node; source - records.first_node < records.nodes; ++source) {
        const Edges out = records.edges(source);
        const std::uint32_t label = workers[worker].labels[source];
        for (std::size_t i = 0; i < out.size() && (directed || out.targets[i] <= source); ++i) {
          probe(worker, out.targets[i], {label, std::bit_cast<std::array<std::uint32_t, 2>>(out.weight(i))});
        }
      }
    });
  };
  join<HalfLabelledEdge>(labels, memory, produce,
                         [&](unsigned worker, std::uint32_t target, Node /*node*/, const HalfLabelledEdge& edge) {
                           Relabeller& own = workers[worker];
                           own.batch[own.filled++] = {edge.source, target, std::bit_cast<double>(edge.weight)};
                           if (own.filled == own.batch.size())
                             take(worker, {own.batch.data(), std::exchange(own.filled, 0)});
                         });
  for (unsigned worker = 0; worker < workers.size(); ++worker)
    take(worker, {workers[worker].batch.data(), workers[worker].filled});
}

}  // namespace graphmill
