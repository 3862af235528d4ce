// The distances of listed pairs, a batch at a time. Hops are first sought from both ends of all pairs at once. What
// that leaves, and any other distance, takes a search from each source, as far as its farthest target.
#include <fmt/format.h>

#include "external/spool.hpp"
#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "scaffold/search/parts.hpp"
#include "scaffold/search/two_ended_search.hpp"
#include "scaffold/sources.hpp"

namespace graphmill::detail {
namespace {

constexpr std::uint32_t kBatchPairs = 4096;
// Of a batch, its ends, its targets and their bound.
constexpr std::size_t kBytesPerPair = 256;
// One search serves a source with more targets than this sooner.
constexpr std::size_t kMostTargetsFromBothEnds = 64;
// Deriving the reversed view takes about as long as this many searches.
constexpr std::uint64_t kSearchesPerView = 8;

// In id order, without repeats. They join the checkpoint's identity.
Spool<NodePair> read_pairs(Analysis& job, const std::filesystem::path& table) {
  struct ListedEnd {
    std::uint64_t number;
    Ordinal ordinal;
    Node node;
  };
  Sorter<ListedEnd> ends(job.context(), job.memory(0.25));
  find_listed_nodes(job, table, ListValue::target, [&](const Vertex& end, std::uint64_t number) {
    ends.push({number, end.ordinal, end.node});
  });
  Sorter<NodePair> sorted(job.context(), job.memory(0.9));
  for (ends.sort(); !ends.empty();) {
    const ListedEnd source = ends.take();
    const ListedEnd target = ends.take();
    sorted.push({source.ordinal, target.ordinal, source.node, target.node});
  }
  Spool<NodePair> pairs(job.context());
  RunningChecksum digest;
  for (sorted.sort(); !sorted.empty();) {
    const NodePair pair = sorted.take();
    if (!sorted.empty() && sorted.front() == pair) continue;
    pairs.push(pair);
    digest.add(std::as_bytes(std::span(&pair, 1)));
  }
  pairs.finish();
  if (pairs.size() >= kNoNode) throw UsageError(fmt::format("--pairs takes fewer than {} pairs", kNoNode));
  job.identify_by(fmt::format("pairs {}", digest.value()));
  return pairs;
}

// Calls take(first, end) for the pairs of each source.
template <class Take>
void for_each_source(std::span<const NodePair> pairs, const Take& take) {
  for (std::uint32_t first = 0, end = 0; first < pairs.size(); first = end) {
    while (end < pairs.size() && pairs[end].source == pairs[first].source) ++end;
    take(first, end);
  }
}

void meet_in_the_middle(Analysis& job, Direction direction, double limit, std::span<const NodePair> pairs,
                        std::span<double> distances) {
  std::vector<std::uint32_t> chosen;
  std::uint64_t searches = 0;
  for_each_source(pairs, [&](std::uint32_t first, std::uint32_t end) {
    if (end - first > kMostTargetsFromBothEnds) return;
    while (first < end) chosen.push_back(first++);
    ++searches;
  });
  if (searches <= (job.info().directed && direction == Direction::out ? kSearchesPerView : 0)) return;
  job.end_round(search_from_both_ends(job, direction, limit, pairs, chosen, searches, distances));
}

template <class Distance>
class PairSearch {
 public:
  PairSearch(Analysis& job, const SearchKind& kind, const SearchOptions& options,
             const SearchKernels<Distance>& kernels)
      : job_(job),
        kind_(kind),
        options_(options),
        kernels_(kernels),
        pairs_(read_pairs(job, options.pairs_file)),
        along_(job.routes(options.direction)),
        found_(job, pairs_.size()),
        states_(job) {}

  void run() {
    const Claim claim(job_.context().budget(), kBatchPairs * kBytesPerPair);
    job_.resume(found_, done_, distances_, searched_, states_, totals_);
    auto listed = pairs_.read();
    for (Node skipped = 0; skipped < done_; ++skipped) listed.pop();
    for (std::vector<NodePair> batch; !listed.empty(); batch.clear(), distances_.clear()) {
      const std::size_t most = std::min(kBatchPairs, job_.context().tuning().block_nodes);
      for (; !listed.empty() && batch.size() < most; listed.pop()) batch.push_back(listed.front());
      if (distances_.empty()) {
        distances_.assign(batch.size(), kOpenDistance);
        if (kind_.counts_hops) meet_in_the_middle(job_, options_.direction, kind_.limit, batch, distances_);
      }
      for_each_source(batch, [&](std::uint32_t first, std::uint32_t end) {
        const bool goes_on = !listed.empty() && listed.front().source == batch[first].source;
        search_from_source(std::span(batch).subspan(first, end - first), &distances_[first], goes_on);
      });
      NodeEditor<double> editor(found_);
      for (const double distance : distances_) editor[done_++] = distance;
      editor.finish();
    }
  }

  void write(RowSink& rows) {
    std::uint64_t reached = 0;
    auto listed = pairs_.read();
    NodeReader<double> distances(found_);
    job_.write_table({"source", "target", kind_.column}, rows, [&](const AddRow& add) {
      for (Node i = 0; !listed.empty(); ++i, listed.pop()) {
        reached += distances[i] != kUnreached ? 1U : 0U;
        if (options_.reached_only && distances[i] == kUnreached) continue;
        add(std::array<Cell, 3>{listed.front().source, listed.front().target, distance_cell<Distance>(distances[i])});
      }
    });
    job_.summarise("pairs", pairs_.size());
    job_.summarise("reached", reached);
  }

 private:
  // If the source `goes_on` in the next batch, the search is a whole one, and serves that too.
  void search_from_source(std::span<const NodePair> pairs, double* distances, bool goes_on) {
    std::vector<Vertex> targets;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      if (distances[i] == kOpenDistance) targets.push_back({pairs[i].target_node, pairs[i].target});
    }
    if (targets.empty()) return;
    if (std::exchange(searched_, pairs[0].source) != pairs[0].source) {
      states_ = NodeColumn<Distance>(job_);
      activate_nodes(states_, {{pairs[0].source_node, pairs[0].source}});
      kernels_.start(states_);
    }
    std::ranges::sort(targets, {}, &Vertex::node);
    settle_distances(job_, kernels_, along_, kind_.limit, goes_on ? std::vector<Vertex>() : targets, states_, totals_);
    NodeReader<Distance> reader(states_);
    for (const Vertex& target : targets) {
      const auto pair = std::ranges::lower_bound(pairs, target.ordinal, {}, &NodePair::target);
      refuse_overflow(distances[pair - pairs.begin()] = real_distance(reader[target.node]));
    }
  }

  Analysis& job_;
  const SearchKind& kind_;
  const SearchOptions& options_;
  const SearchKernels<Distance>& kernels_;
  Spool<NodePair> pairs_;
  Routes along_;

  NodeColumn<double> found_;
  Node done_ = 0;                  // the pairs that it holds
  std::vector<double> distances_;  // of the batch that follows them
  Ordinal searched_ = kNoOrdinal;  // the source of `states_`
  NodeColumn<Distance> states_;
  Totals totals_;
};

}  // namespace

template <class Distance>
void search_pairs(Analysis& job, const SearchKind& kind, const SearchOptions& options,
                  const SearchKernels<Distance>& kernels, RowSink& rows) {
  require_distributable("--pairs", job.job().ranks().count());
  PairSearch<Distance> search(job, kind, options, kernels);
  search.run();
  search.write(rows);
}

template void search_pairs(Analysis&, const SearchKind&, const SearchOptions&, const SearchKernels<Hops>&, RowSink&);
template void search_pairs(Analysis&, const SearchKind&, const SearchOptions&, const SearchKernels<double>&, RowSink&);

}  // namespace graphmill::detail
