#include "engine/relabel.hpp"

#include "graphmill/shuffle.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {
namespace {

struct Relabelling {
  Context* context;
  const Adjacency* view;
  const NodeColumn<std::uint32_t>* labels;
  Wanted wanted;
  bool downward;  // leaves out the arcs to greater nodes
  std::size_t memory;
};

// What one thread has of its own.
struct alignas(kCacheLine) Relabeller {
  static constexpr std::size_t kBatch = 256;

  explicit Relabeller(const NodeFile& file) : labels(file) {}

  // The weights come before the times.
  ArcBatch take_batch(Wanted wanted) {
    const std::size_t size = std::exchange(filled, 0);
    return {{sources.data(), size},
            {targets.data(), size},
            {reals[0].data(), wanted.weights ? size : 0},
            {reals[wanted.weights ? 1 : 0].data(), wanted.times ? size : 0}};
  }

  NodeReader<std::uint32_t> labels;
  std::array<Node, kBatch> sources{};
  std::array<Node, kBatch> targets{};
  std::array<std::array<double, kBatch>, 2> reals{};
  std::size_t filled = 0;
};

template <std::size_t kReals>
void relabel_with_reals(const Relabelling& how, const TakeArcs& take) {
  // The source's label, and then the reals in halves so that there is no padding.
  using Probe = std::array<std::uint32_t, 1 + 2 * kReals>;
  Context& context = *how.context;
  std::vector<Relabeller> workers;
  workers.reserve(context.threads());
  while (workers.size() < context.threads()) workers.emplace_back(*how.labels);
  const auto produce = [&](auto& probe) {
    for_each_block(context, *how.view, how.wanted, [&](unsigned worker, const ArcBlock& block) {
      const std::array reals{how.wanted.weights ? block.weights : block.times, block.times};
      for (std::uint32_t i = 0; i < block.nodes; ++i) {
        const Node greatest = how.downward ? block.first_node + i : kNoNode;
        Probe sent{workers[worker].labels[block.first_node + i]};
        for (std::uint32_t arc = block.starts[i]; arc < block.starts[i + 1] && block.targets[arc] <= greatest; ++arc) {
          for (std::size_t k = 0; k != kReals; ++k) std::memcpy(&sent[1 + 2 * k], reals[k] + arc, sizeof(double));
          probe(worker, block.targets[arc], sent);
        }
      }
      context.advance(block.arcs());
    });
  };
  join<Probe>(*how.labels, how.memory, produce,
              [&](unsigned worker, std::uint32_t target, Node /*node*/, const Probe& sent) {
                Relabeller& own = workers[worker];
                own.sources[own.filled] = sent[0];
                own.targets[own.filled] = target;
                for (std::size_t k = 0; k != kReals; ++k)
                  std::memcpy(&own.reals[k][own.filled], &sent[1 + 2 * k], sizeof(double));
                if (++own.filled == Relabeller::kBatch) take(worker, own.take_batch(how.wanted));
              });
  for (unsigned worker = 0; worker < workers.size(); ++worker) take(worker, workers[worker].take_batch(how.wanted));
}

void relabel(Relabelling how, const TakeArcs& take) {
  how.wanted = {.weights = how.wanted.weights && how.view->has(kWeights),
                .times = how.wanted.times && how.view->has(kTimes)};
  if (how.wanted.weights && how.wanted.times) return relabel_with_reals<2>(how, take);
  (how.wanted.weights || how.wanted.times ? relabel_with_reals<1> : relabel_with_reals<0>)(how, take);
}

}  // namespace

std::size_t relabel_overhead(const Context& context, Wanted wanted) {
  return scan_bytes(context, wanted) + context.threads() * kCursorBytes;
}

void relabel_arcs(Context& context, const Adjacency& view, const NodeColumn<std::uint32_t>& labels, Wanted wanted,
                  std::size_t memory, const TakeArcs& take) {
  relabel({&context, &view, &labels, wanted, false, memory}, take);
}

void relabel_edges(Job& job, const NodeColumn<std::uint32_t>& labels, Wanted wanted, std::size_t memory,
                   const TakeArcs& take) {
  relabel({&job.context(), job.view(View::out).get(), &labels, wanted, !job.info().directed, memory}, take);
}

}  // namespace graphmill
