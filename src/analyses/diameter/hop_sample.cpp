#include "analyses/diameter/hop_sample.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <queue>
#include <utility>

#include "graphmill/scramble.hpp"

namespace graphmill {
namespace {

constexpr std::uint64_t kSourcesASearch = 64;
constexpr Hops kDeepestShared = 64;
// A small graph gets more sources, for as long as the nodes and arcs of all its searches stay under these.
constexpr std::uint64_t kSharedWork = std::uint64_t{1} << 23;
constexpr std::uint64_t kLoneWork = std::uint64_t{1} << 26;
constexpr std::uint64_t kFewestLoneSources = 16;
constexpr std::uint64_t kMostLoneSources = 256;

// A breadth-first search from 64 sources at once.
struct SharedSearch {
  struct State {
    std::uint64_t seen;
    std::uint64_t fresh;
  };
  using Message = std::uint64_t;
  static constexpr Message kNothing = 0;
  static constexpr std::size_t kPairs = 0;

  static void map(const State& state, const Edges& out, auto& emit) { emit(out, state.fresh); }
  static Message combine(Message a, Message b) { return a | b; }
  static Activity reduce(State& state, Message arrived, Round& round) {
    state.fresh = arrived & ~state.seen;
    state.seen |= arrived;
    round.count(kPairs, std::popcount(state.fresh));
    return active_if(state.fresh != 0);
  }
};

}  // namespace

HopSample::HopSample(Job& job, const Routes& along, HopSearch& search)
    : job_(&job), along_(&along), search_(&search), bits_(job.context(), job.nodes(), sizeof(SharedSearch::State)) {}

void HopSample::draw(const Spool<Candidate>& nodes) {
  constexpr std::uint32_t kSeed = 0x6d696c6c;
  std::priority_queue<std::pair<std::uint32_t, Node>> lowest;
  for (auto reader = nodes.read(); !reader.empty(); reader.pop()) {
    const std::uint32_t priority = scramble(static_cast<std::uint32_t>(reader.front().ordinal) ^ kSeed);
    if (lowest.size() == kMostSources && priority > lowest.top().first) continue;
    if (lowest.size() == kMostSources) lowest.pop();
    lowest.emplace(priority, reader.front().node);
  }
  tally_.drawn = lowest.size();
  for (; !lowest.empty(); lowest.pop()) tally_.sample[lowest.size() - 1] = lowest.top().second;
}

void HopSample::count(Hops depth) {
  const std::uint64_t size = job_->nodes() + along_->front()->arcs();
  if (depth <= kDeepestShared) {
    const std::uint64_t wanted =
        std::min(tally_.drawn, kSourcesASearch * std::max<std::uint64_t>(kSharedWork / size, 1));
    while (tally_.searched < wanted) search_together(std::min(kSourcesASearch, wanted - tally_.searched));
  } else {
    tally_.hops_a_step = (2 * std::uint64_t{depth} + kSteps - 1) / kSteps;
    const std::uint64_t wanted =
        std::min(tally_.drawn, std::clamp(kLoneWork / size, kFewestLoneSources, kMostLoneSources));
    while (tally_.searched < wanted) search_alone();
  }
}

void HopSample::search_together(std::uint64_t sources) {
  using State = SharedSearch::State;
  Totals& batch = tally_.batch;
  if (batch.rounds == 0) {
    std::vector<Node> nodes(&tally_.sample[tally_.searched], &tally_.sample[tally_.searched] + sources);
    std::sort(nodes.begin(), nodes.end());
    bits_ = NodeFile(job_->context(), job_->nodes(), sizeof(State));
    NodeEditor<State> state_of(bits_);
    for (std::size_t bit = 0; bit < nodes.size(); ++bit) {
      state_of[nodes[bit]] = {std::uint64_t{1} << bit, std::uint64_t{1} << bit};
      state_of.activate(nodes[bit]);
    }
    state_of.finish();
  }
  // A checkpoint comes between a round and its entry in the tally, so the entry comes first here.
  while (true) {
    tally_.pairs[batch.rounds] += batch.counters[SharedSearch::kPairs].whole();
    if (bits_.active() == 0) break;
    run_rounds(*job_, SharedSearch{}, *along_, bits_, batch, batch.rounds + 1);
  }
  batch = {};
  tally_.searched += sources;
}

void HopSample::search_alone() {
  const NodeColumn<Hops>& hops = search_->run_from(tally_.sample[tally_.searched]);
  std::vector<decltype(tally_.pairs)> pairs(job_->context().threads());
  hops.for_each([&, step = static_cast<Hops>(tally_.hops_a_step)](unsigned worker, Hops found) {
    if (found > 0 && found != Bfs::kNothing) ++pairs[worker][(found - 1) / step + 1];
  });
  for (const auto& part : pairs) std::ranges::transform(tally_.pairs, part, tally_.pairs.begin(), std::plus{});
  ++tally_.searched;
}

std::vector<double> HopSample::shares() const {
  const std::uint64_t all = std::accumulate(tally_.pairs.begin(), tally_.pairs.end(), std::uint64_t{0});
  std::vector<double> shares{0};
  for (std::uint64_t within = 0; within < all;) {
    within += tally_.pairs[shares.size()];
    shares.push_back(static_cast<double>(within) / static_cast<double>(all));
  }
  return shares;
}

}  // namespace graphmill
