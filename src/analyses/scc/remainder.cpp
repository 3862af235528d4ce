#include "analyses/scc/remainder.hpp"

#include <array>

#include "analyses/scc/marks.hpp"
#include "engine/node_access.hpp"
#include "store/arc_scan.hpp"
#include "store/arc_sorter.hpp"

namespace graphmill::strong {

void Remainder::save(CheckpointWriter& writer) const {
  out.save(writer);
  in.save(writer);
  writer.put(sources);
}

Remainder Remainder::load(Context& context, CheckpointReader& reader) {
  return {Spool<Pair>::load(context, reader), Spool<Pair>::load(context, reader), reader.get<std::uint64_t>()};
}

RemainderBuilder::RemainderBuilder(Context& context)
    : remainder_{Spool<Pair>(context), Spool<Pair>(context)}, forward_(context, context.spare() / 2) {}

void RemainderBuilder::add(Pair reversed) {
  if (high_half(reversed) == low_half(reversed) || reversed == last_) return;
  last_ = reversed;
  remainder_.in.push(reversed);
  forward_.push(join_halves(low_half(reversed), high_half(reversed)));
}

Remainder RemainderBuilder::finish() {
  remainder_.in.finish();
  forward_.sort();
  for (Node source = kNoNode; !forward_.empty(); forward_.pop()) {
    if (high_half(forward_.front()) != source) ++remainder_.sources;
    source = high_half(forward_.front());
    remainder_.out.push(forward_.front());
  }
  remainder_.out.finish();
  return std::move(remainder_);
}

Remainder open_arcs(Context& context, const Adjacency& view, const NodeFile& marks) {
  context.phase("shrink", "edges", view.arcs());
  NodeReader<Mark> mark_of(marks);
  ArcScan scan(context, view);
  Sorter<WideKey> by_target(context, context.spare() / 2);
  while (const ArcBlock* block = scan.next()) {
    for (std::uint32_t i = 0; i < block->nodes; ++i) {
      const Node source = block->first_node + i;
      const Mark mark = mark_of[source];
      if (!mark.is_open()) continue;
      for (const Node target : block->of(i)) by_target.push({.low = mark.work, .high = join_halves(target, source)});
    }
    context.advance(block->arcs());
  }
  by_target.sort();

  RemainderBuilder builder(context);
  for (; !by_target.empty(); by_target.pop()) {
    const WideKey& arc = by_target.front();
    const Mark mark = mark_of[high_half(arc.high)];
    if (mark.is_open() && mark.work == arc.low) builder.add(arc.high);
  }
  return builder.finish();
}

std::shared_ptr<const Adjacency> as_view(Context& context, const Spool<Pair>& arcs, std::uint64_t nodes) {
  context.phase("shrink", "edges", arcs.size());
  auto reader = arcs.read();
  const std::size_t memory = context.spare();
  ArcSorter sorter(context, memory, {.nodes = nodes});
  std::array<Node, 256> sources{};
  std::array<Node, sources.size()> targets{};
  while (!reader.empty()) {
    std::size_t size = 0;
    for (; size < sources.size() && !reader.empty(); ++size, reader.pop()) {
      sources[size] = high_half(reader.front());
      targets[size] = low_half(reader.front());
    }
    sorter.add(0, {{sources.data(), size}, {targets.data(), size}, {}, {}});
  }
  StagedFolder folder(context);
  const ViewRecord record = sorter.write(folder, View::out, Duplicates::keep, memory);
  const Folder written = folder.open();
  return std::make_shared<const Adjacency>(StoredFolder::of_scratch(written), View::out, nodes, record);
}

}  // namespace graphmill::strong
