// A search from each source adds to the sums of the nodes that it reaches. The searches add in the order of their
// sources' ids, so the sums round in the same way on any number of threads.
#include <bit>

#include "analyses/centrality/dijkstra.hpp"
#include "analyses/centrality/sample_error.hpp"
#include "analyses/centrality/source_searches.hpp"
#include "analyses/harmonic/measure.hpp"
#include "io/slice_order.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

struct DistanceSums {
  double reached;  // by other nodes
  double sum;      // of their distances, or of the inverses
  double squares;  // of the same terms
};

// The nodes whose ids hash below a threshold. That follows the number of nodes only in steps of an eighth or less, so a
// new node changes nothing, unless it is on a step.
class HashedSample {
 public:
  HashedSample(Job& job, std::uint64_t samples, std::uint64_t seed) : ids_(job.context(), job.store()), seed_(seed) {
    const std::uint64_t step = std::max<std::uint64_t>(std::bit_floor(job.nodes()) / kStepsAnOctave, 1);
    share_ = std::min(static_cast<double>(samples) / static_cast<double>(align_down(job.nodes(), step)), 1.0);
  }

  // The chance that a node is in it.
  [[nodiscard]] double share() const { return share_; }
  // In id order, and then kNoNode.
  Node next() {
    while (const IdScan::Item* item = ids_.next()) {
      if (static_cast<double>(hash_of_id(item->id, seed_)) <= share_ * kHashes) return item->node;
    }
    return kNoNode;
  }

 private:
  static constexpr std::uint64_t kStepsAnOctave = 8;
  static constexpr double kHashes = 0x1p64;

  IdScan ids_;
  std::uint64_t seed_;
  double share_;
};

// A node at a distance of 0 adds nothing to a harmonic sum.
void add_distances(Measure measure, Dijkstra& search, std::uint64_t count, PagedArray<DistanceSums>& all_sums) {
  auto reached = search.reached();
  auto sums_of = all_sums.cursor();
  for (std::uint64_t i = 1; i < count; ++i) {
    const auto [distance, node] = reached[i];
    const double term = measure == Measure::harmonic && distance != 0 ? 1 / distance : distance;
    DistanceSums& sums = sums_of.edit(node);
    sums = {sums.reached + 1, sums.sum + term, sums.squares + term * term};
  }
}

}  // namespace

NodeColumn<double> measure_by_searches(Analysis& job, Measure measure, const Routes& along, bool weighted,
                                       std::uint64_t samples, std::uint64_t seed) {
  std::uint64_t sources = 0;
  for (HashedSample counted(job, samples, seed); counted.next() != kNoNode;) ++sources;
  HashedSample sample(job, samples, seed);
  const double share = sample.share();

  auto sums = std::make_unique<PagedArray<DistanceSums>>(job.context(), job.nodes());
  SliceOrder order(job.context());
  const auto make_search = [&, &all_sums = *sums](std::deque<PathTable>& tables, std::size_t memory) {
    return [&, search = std::make_shared<Dijkstra>(job.context(), tables, memory)](Node source, std::uint64_t turn) {
      const std::uint64_t count = search->search(source);
      order.run(turn, [&] { add_distances(measure, *search, count, all_sums); });
    };
  };
  const SourceSearches searches{.views = along,
                                .lengths = weighted ? Lengths::weights : Lengths::hops,
                                .sources = sources,
                                .next_source = [&] { return sample.next(); },
                                .bytes_a_node = Dijkstra::kBytesANode,
                                .make_search = make_search};
  SampleError error;
  NodeColumn<double> values = searches.run(job, std::move(sums), [&](const DistanceSums& own) {
    const double value = centrality(measure, own.reached / share, own.sum / share, job.nodes());
    if (value > 0) error.add(value, value * std::min(std::sqrt(own.squares) / own.sum, 1.0));
    return value;
  });
  job.summarise("exact", std::uint64_t{share == 1 ? 1U : 0U});
  if (share < 1) {
    job.summarise("sources", sources);
    job.summarise("expected_error", error.stated(share));
  }
  return values;
}

}  // namespace graphmill
