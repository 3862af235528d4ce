#include "analyses/maxflow/solution.hpp"

#include <bit>

#include "passes/edges_by_id.hpp"
#include "sort/sorter.hpp"

namespace graphmill {
namespace {

WideKey flow_row(Node first, Node second, double value) {
  return {.low = std::bit_cast<std::uint64_t>(value), .high = join_halves(first, second)};
}

}  // namespace

void FlowSolution::find_cut() {
  if (!job_->resume(*this)) begin(std::nullopt);
  if (progress_.cut_found != 0) return;
  for (const std::vector<Node> targets = patches_.places_of(targets_);;) {
    network_->drain_into(targets);
    progress_.flow = network_->take_excess(targets);
    const auto better = progress_.units.better(progress_.flow, edges_->size(), progress_.capped != 0);
    if (!better) break;
    begin(better);
  }
  cut_ = list_cut();
  progress_.cut_edges = cut_->size();
  progress_.cut_found = 1;
}

void FlowSolution::begin(std::optional<FlowUnits> units) {
  fill(units);
  if (!units && is_long(job_->context(), job_->nodes(), network_->neighbours())) {
    patches_.make(network_->neighbours());
    fill(units);
  }
  network_->flood_from(patches_.places_of(sources_));
}

void FlowSolution::fill(std::optional<FlowUnits> units) {
  Context& context = job_->context();
  network_.reset();
  context.phase("sort", "edges", 3 * job_->info().edges);
  std::atomic<std::uint32_t> decimals = 0;
  const auto add = [&, incoming = job_->info().directed ? kIncoming : 0](EdgeEnds& sorter, unsigned worker,
                                                                         const RelabelledEdge& edge) {
    const auto bits = std::bit_cast<std::uint64_t>(edge.weight + 0.0);  // adding zero makes -0 into 0
    sorter.push({.low = bits, .high = join_halves(edge.source, edge.target)}, worker);
    sorter.push({.low = bits | incoming, .high = join_halves(edge.target, edge.source)}, worker);
    std::uint32_t most = decimals.load(std::memory_order_relaxed);
    const std::uint32_t own = most > FlowUnits::kMostDecimals ? 0 : FlowUnits::decimals_of(edge.weight);
    while (own > most && !decimals.compare_exchange_weak(most, own)) {
    }
  };
  EdgeEnds ends = patches_.to_places(edges_by_id<WideKey>(*job_, {.weights = job_->info().weighted}, add));
  ends.sort();
  progress_.units = units.value_or(FlowUnits(job_->store().weights().greatest, decimals));
  network_ = FlowNetwork::make(*job_, progress_.units, patches_.made());
  progress_.capped = network_->fill(ends, edges_.emplace(context)) ? 1 : 0;
  edges_->finish();
}

// The edges come by source. Those from the near side are sorted by target, unless the heights are at hand.
FlowRows FlowSolution::list_cut() {
  Context& context = job_->context();
  context.phase("cut", "edges", edges_->size());
  auto heights = network_->heights().cursor();
  const bool at_hand = network_->heights().at_hand();
  Sorter<WideKey> leaving(context, spare_after(context, 2 * kCursorBytes));
  for (auto reader = edges_->read(); !reader.empty();) {
    const std::span<const FlowEdge> edges = reader.take();
    for (const auto& [source, target, capacity] : edges) {
      if (heights[source] != kCutOff || (at_hand && heights[target] == kCutOff)) continue;
      leaving.push(flow_row(target, source, capacity));
    }
    context.advance(edges.size());
  }
  leaving.sort();
  FlowRows cut(context);
  for (; !leaving.empty(); leaving.pop()) {
    const auto [capacity, ends] = leaving.front();
    if (heights[high_half(ends)] != kCutOff)
      cut.push(flow_row(low_half(ends), high_half(ends), std::bit_cast<double>(capacity)));
  }
  cut.finish();
  return cut;
}

FlowRows FlowSolution::end_with(FlowRows between_places) {
  network_.reset();
  return patches_.to_ordinals(std::move(between_places));
}

FlowRows FlowSolution::take_cut() { return end_with(std::move(*cut_)); }

FlowRows FlowSolution::take_sides() {
  FlowRows sides(job_->context());
  {
    auto heights = network_->heights().cursor();
    for (Node node = 0; node < job_->nodes(); ++node)
      sides.push(flow_row(node, node, heights[node] == kCutOff ? 0 : 1));
  }
  sides.finish();
  return end_with(std::move(sides));
}

FlowRows FlowSolution::take_flows() {
  network_->drain_into(patches_.places_of(sources_));
  job_->context().phase("flows");
  FlowRows flows(job_->context());
  network_->for_each_flow(
      *edges_, [&](const FlowEdge& edge, double flow) { flows.push(flow_row(edge.source, edge.target, flow)); });
  flows.finish();
  return end_with(std::move(flows));
}

// Only take_flows() has rounds after the cut is found, and it needs neither the cut nor the heights.
void FlowSolution::save(CheckpointWriter& out) const {
  out.put(progress_);
  patches_.save(out);
  edges_->save(out);
  network_->save(out);
}

void FlowSolution::load(CheckpointReader& in) {
  progress_ = in.get<Progress>();
  patches_.load(in);
  edges_ = Spool<FlowEdge>::load(job_->context(), in);
  network_ = FlowNetwork::make(*job_, progress_.units, patches_.made());
  network_->load(in);
}

}  // namespace graphmill
