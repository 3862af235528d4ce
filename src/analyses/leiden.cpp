// Communities of high modularity, by the Leiden method. On the undirected view, with W the sum of all degrees,
//
//   modularity = the sum over communities of (its arcs inside / W - resolution * (its degrees / W)^2)
//
// At each level, vertices move between communities until that gains little. Each community is then refined into
// connected parts, and these are the vertices of the next level. The vertices of the last level are the result, so each
// community is connected. A further descent starts from that result, and so can mend what the first levels got wrong.
#include "analyses/leiden.hpp"

#include <cmath>

#include "analyses/leiden/moves.hpp"
#include "graphmill/error.hpp"
#include "passes/component_labels.hpp"
#include "passes/overheads.hpp"
#include "passes/relabel.hpp"
#include "passes/scramble.hpp"

namespace graphmill {
namespace communities {
namespace {

// A level's moves end with a round that gains less modularity than this, or after this many. The next descent gains
// what more rounds would, in fewer.
constexpr double kLeastRoundGain = 1e-3;
constexpr std::uint32_t kMostMoveRounds = 6;
// The same for descents. A third gains too little for what it costs on a large graph.
constexpr double kLeastDescentGain = 1e-4;
std::uint32_t most_descents(const Level& first) { return first.arcs() > (1U << 20) ? 2 : 4; }

// Each node's vertex in the first level.
Places first_vertices(Job& job, std::uint64_t seed) {
  Places vertices(job.context(), job.nodes());
  sweep<Place>(vertices, &job.store(), [&](Place& place, const Vertex& node, Round& /*round*/) {
    place.group = shuffled(static_cast<std::uint32_t>(node.ordinal), job.nodes(), seed);
    return Activity::idle;
  });
  return vertices;
}

Level first_level(Job& job, const LevelMemory& memory, bool weighted, std::uint64_t seed) {
  Context& context = job.context();
  context.phase("prepare", "arcs", job.store().out().arcs());
  // Weights become as large as keeps their sum under 2^62. None above 0 is rounded to 0.
  constexpr int kSumBits = 62;
  const double greatest = weighted ? job.store().weights().greatest : 0;
  const int edge_bits = static_cast<int>(std::bit_width(2 * job.info().edges));
  const int shift = greatest > 0 ? kSumBits - edge_bits - (std::ilogb(greatest) + 1) : 0;
  const Places vertices = first_vertices(job, seed);
  const std::size_t spare = spare_after(context, relabel_overhead(context, {.weights = weighted}));
  const std::size_t label_bytes = std::min<std::size_t>(spare / 2, job.nodes() * 2 * sizeof(Node));
  KeySorter<WideKey> arcs(context, spare - label_bytes, context.threads());
  relabel_edges(job, vertices, {.weights = weighted}, label_bytes, [&](unsigned worker, auto edges) {
    for (const auto& [source, target, weight] : edges) {
      if (weight == 0) continue;
      const Weight whole = weighted ? std::max<Weight>(std::llround(std::ldexp(weight, shift)), 1) : 1;
      arcs.push({.low = whole, .high = join_halves(source, target)}, worker);
      arcs.push({.low = whole, .high = join_halves(target, source)}, worker);
    }
  });
  return {context, memory, job.nodes(), std::move(arcs)};
}

class Leiden {
 public:
  Leiden(Job& job, const LeidenOptions& options, bool weighted)
      : job_(&job),
        options_(&options),
        places_(job.context(), job.nodes()),
        members_(job.context(), job.nodes()),
        best_(job.context(), job.nodes()),
        memory_(job),
        first_(first_level(job, memory_, weighted, options.seed)) {}

  // Returns the modularity. The levels cost less to make again than to save, so a checkpoint has only the places.
  double run() {
    if (!job_->resume(at_, places_, members_, best_)) {
      best_.edit([](Node vertex, Place& place) { place.group = vertex; });
      at_.modularity = first_.modularity(options_->resolution);
      begin_descent();
    } else if (at_.depth > 0 && !at_.finished) {
      above_ = first_.contract(members_, places_.nodes());
    }
    while (!at_.finished) {
      job_->begin_round("arcs", level().arcs() * (at_.settled ? 2 : 1));
      job_->end_round(at_.settled ? refine() : move());
    }
    return at_.modularity;
  }

  // For each node, a number that stands for its community.
  Places communities() {
    Places nodes = first_vertices(*job_, options_->seed);
    follow(nodes, best_);
    return nodes;
  }

 private:
  struct Position {
    double modularity = 0;  // of best_
    std::uint32_t descents = 0;
    std::uint32_t depth = 0;
    std::uint32_t move_rounds = 0;
    bool settled = false;  // this level's moves are over
    bool finished = false;
  };

  Level& level() { return above_ ? *above_ : first_; }
  [[nodiscard]] LookupPlan plan(const Places& keys) const { return memory_.plan(keys.nodes(), sizeof(Weight)); }
  [[nodiscard]] std::uint64_t round_seed() const { return scramble_seed(options_->seed) + job_->rounds_done(); }

  // Replaces each group, taken as a vertex of `next`, by the group of that.
  void follow(Places& places, const Places& next) const {
    set_by_key(places, &Place::group, &Place::group, plan(next), [&](const auto& offer) {
      next.for_each([&](Node vertex, const Place& place) { offer(vertex, place.group); });
    });
  }

  // Names each group by its greatest vertex. The old names are below the number of vertices in `keys`.
  void name_groups(Places& places, const Places& keys) const {
    const auto offers = [&](const auto& offer) {
      places.for_each([&](Node vertex, const Place& place) { offer(place.group, vertex); });
    };
    set_by_key(places, &Place::group, &Place::group, plan(keys), offers, std::ranges::max);
  }

  void begin_descent() {
    above_.reset();
    at_ = {.modularity = at_.modularity, .descents = at_.descents};
    members_.edit([](Node vertex, Place& place) { place = {vertex, 0, 0}; });
    places_ = Places(job_->context(), job_->nodes());
    places_.edit([](Node vertex, Place& place) { place.group = vertex; });
    follow(places_, best_);
    name_groups(places_, places_);
    first_.add_up_groups(places_);
  }

  void end_descent() {
    const double gain = level().modularity(options_->resolution) - at_.modularity;
    if (gain > 0) {
      at_.modularity = level().modularity(options_->resolution);
      std::swap(best_, members_);
    }
    at_.finished = ++at_.descents == most_descents(first_) || gain < kLeastDescentGain;
    if (!at_.finished) begin_descent();
  }

  RoundStats move() {
    const Moved moved = move_vertices(level(), places_, Movers::all, options_->resolution, round_seed());
    at_.settled = ++at_.move_rounds == kMostMoveRounds || moved.gain < kLeastRoundGain;
    return {.active = moved.vertices, .messages = level().arcs(), .change = moved.gain};
  }

  RoundStats refine() {
    places_.edit([](Node vertex, Place& place) { place = {.group = vertex, .bound = place.group, .total = 0}; });
    level().add_up_groups(places_);
    const Moved merged = move_vertices(level(), places_, Movers::lone, options_->resolution, round_seed());
    const RoundStats stats{.active = merged.vertices, .messages = level().arcs()};
    if (merged.vertices == 0) {
      end_descent();
    } else {
      ascend(level().vertices() - merged.vertices);
    }
    return stats;
  }

  // Makes the `parts` groups the vertices of the next level, each in the community that bounded it.
  void ascend(std::uint64_t parts) {
    const auto offer_numbers = [&](const auto& offer) {
      std::uint32_t rank = 0;
      places_.for_each([&](Node vertex, const Place& place) {
        if (place.group == vertex) offer(vertex, shuffled(rank++, parts, round_seed()));
      });
    };
    set_by_key(places_, &Place::group, &Place::group, plan(places_), offer_numbers);
    follow(members_, places_);
    above_ = level().contract(places_, parts);

    Places next(job_->context(), parts);
    next.edit([](Node vertex, Place& place) { place.group = vertex; });
    const auto offer_bounds = [&](const auto& offer) {
      places_.for_each([&](Node /*vertex*/, const Place& place) { offer(place.group, place.bound); });
    };
    set_by_key(next, &Place::group, &Place::group, plan(next), offer_bounds, std::ranges::max);
    name_groups(next, places_);
    above_->add_up_groups(next);
    places_ = std::move(next);
    at_ = {.modularity = at_.modularity, .descents = at_.descents, .depth = at_.depth + 1};
  }

  Job* job_;
  const LeidenOptions* options_;
  Position at_;
  Places places_;   // of the level's vertices
  Places members_;  // for each vertex of the first level, the one of this level that it is in
  Places best_;     // the same at the end of the best descent
  LevelMemory memory_;
  Level first_;
  std::optional<Level> above_;
};

}  // namespace
}  // namespace communities

Communities find_communities(Analysis& job, const LeidenOptions& options) {
  const bool weighted =
      options.weighted && job.use_weights({.by_option = true, .if_negative = "leave out --weighted to ignore them"});
  communities::Leiden method(job, options, weighted);
  const double modularity = method.run();
  return {method.communities(), modularity};
}

Stats leiden(const Graph& graph, const LeidenOptions& options, RowSink& rows, const Settings& settings) {
  if (!(options.resolution >= 0) || std::isinf(options.resolution)) throw UsageError("--resolution must be 0 or more");
  Analysis job("leiden", graph, options, settings);
  Communities found = find_communities(job, options);
  job.summarise("modularity", found.modularity);
  return write_components(job, std::move(found.labels), rows, kCommunityWords);
}

}  // namespace graphmill
