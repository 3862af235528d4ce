#include "engine/relabel.hpp"

#include "graphmill/shuffle.hpp"
#include "store/arc_scan.hpp"
#include "store/half_arc.hpp"

namespace graphmill {
namespace {

struct alignas(kCacheLine) LabelReader : NodeReader<std::uint32_t> {
  using NodeReader::NodeReader;
};

// `downward` leaves out the arcs to greater nodes.
void relabel(Context& context, const Adjacency& view, const NodeColumn<std::uint32_t>& labels, Wanted wanted,
             bool downward, std::size_t memory, const ArcBatcher::Take& take) {
  std::vector<LabelReader> readers;
  readers.reserve(context.threads());
  while (readers.size() < context.threads()) readers.emplace_back(labels);
  ArcBatcher batcher(context, take);
  wanted = {.weights = wanted.weights && view.has(kWeights), .times = wanted.times && view.has(kTimes)};
  with_half_arc(wanted, [&]<class Half>(Half /*type*/) {
    const auto produce = [&](auto& probe) {
      for_each_block(context, view, wanted, [&](unsigned worker, const ArcBlock& block) {
        for (std::uint32_t i = 0; i < block.nodes; ++i) {
          const Node greatest = downward ? block.first_node + i : kNoNode;
          const std::uint32_t label = readers[worker][block.first_node + i];
          for (std::uint32_t arc = block.starts[i]; arc < block.starts[i + 1] && block.targets[arc] <= greatest; ++arc)
            probe(worker, block.targets[arc], Half(label, block, arc));
        }
        context.advance(block.arcs());
      });
    };
    join<Half>(labels, memory, produce, [&](unsigned worker, std::uint32_t target, Node /*node*/, const Half& arc) {
      batcher.add(worker, arc.end(), target, arc.weight(), arc.time());
    });
  });
  batcher.flush();
}

}  // namespace

std::size_t relabel_overhead(const Context& context, Wanted wanted) {
  return scan_bytes(context, wanted) + context.threads() * kCursorBytes + ArcBatcher::bytes(context);
}

void relabel_arcs(Context& context, const Adjacency& view, const NodeColumn<std::uint32_t>& labels, Wanted wanted,
                  std::size_t memory, const ArcBatcher::Take& take) {
  relabel(context, view, labels, wanted, false, memory, take);
}

void relabel_edges(Job& job, const NodeColumn<std::uint32_t>& labels, Wanted wanted, std::size_t memory,
                   const ArcBatcher::Take& take) {
  relabel(job.context(), *job.view(View::out), labels, wanted, !job.info().directed, memory, take);
}

}  // namespace graphmill
