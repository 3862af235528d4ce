#include "analyses/scc/remainder.hpp"

#include "store/transpose.hpp"
#include "store/view_builder.hpp"

namespace graphmill::strong {

RemainderBuilder::RemainderBuilder(Context& context)
    : remainder_{Spool<ListedArc>(context), Spool<ListedArc>(context)}, forward_(context, context.spare() / 2) {}

void RemainderBuilder::add(ListedArc reversed) {
  if (reversed.node == reversed.neighbour || reversed == last_) return;
  last_ = reversed;
  remainder_.in.push(reversed);
  forward_.push({reversed.neighbour, reversed.node});
}

Remainder RemainderBuilder::finish() {
  remainder_.in.finish();
  forward_.sort();
  for (Node source = kNoNode; !forward_.empty(); forward_.pop()) {
    if (std::exchange(source, forward_.front().node) != forward_.front().node) ++remainder_.sources;
    remainder_.out.push(forward_.front());
  }
  remainder_.out.finish();
  return std::move(remainder_);
}

Remainder open_arcs(Analysis& job, const Routes& out, const NodeColumn<Mark>& marks) {
  struct Tail {
    Node source;
    Colour colour;
  };
  job.phase("shrink", "edges", out[0]->arcs());
  const std::size_t half = job.memory(0.5);
  Sorter<ListedArc> by_target(job, half);
  const auto produce = [&](const auto& probe) {
    job.for_each_node(out, {}, marks, [&](unsigned worker, Mark mark, const Edges& edges) {
      for (const Node target : edges.targets.first(mark.is_open() ? edges.size() : 0))
        probe(worker, target, {edges.source, mark.work});
    });
  };
  join<Tail>(marks, half, produce, [&](unsigned worker, Mark mark, Node target, Tail tail) {
    if (mark.is_open() && mark.work == tail.colour) by_target.push({target, tail.source}, worker);
  });
  by_target.sort();
  RemainderBuilder builder(job.context());
  while (!by_target.empty()) builder.add(by_target.take());
  return builder.finish();
}

std::shared_ptr<const Adjacency> as_view(Context& context, const Spool<ListedArc>& arcs, std::uint64_t nodes) {
  context.phase("shrink", "edges", arcs.size());
  return view_in_scratch(context, nodes, View::out, [&](StagedFolder& folder, View files) {
    auto reader = arcs.read();
    ViewBuilder builder(context, context.spare(), nodes);
    for (; !reader.empty(); reader.pop()) builder.add(reader.front().node, reader.front().neighbour);
    return builder.write(folder, files);
  });
}

}  // namespace graphmill::strong
