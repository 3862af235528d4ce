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
#include "graphmill/scramble.hpp"
#include "scaffold/sorted_edges.hpp"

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

// A node's vertex in the first level.
Node first_vertex(const Analysis& job, Vertex node, std::uint64_t seed) {
  return shuffled(static_cast<std::uint32_t>(node.ordinal), job.nodes(), seed);
}

Assignments singletons(Analysis& job, std::uint64_t vertices) {
  Assignments assignments(job, vertices);
  assignments.update([](Assignment& assignment, Node vertex) { assignment.group = vertex; });
  return assignments;
}

Level first_level(Analysis& job, const LevelMemory& memory, bool weighted, std::uint64_t seed) {
  job.phase("prepare", "arcs", job.store().out().arcs());
  // Weights become as large as keeps their sum under 2^62. None above 0 is rounded to 0.
  constexpr int kSumBits = 62;
  const double greatest = weighted ? job.store().weights().greatest : 0;
  const int edge_bits = static_cast<int>(std::bit_width(2 * job.info().edges));
  const int shift = greatest > 0 ? kSumBits - edge_bits - (std::ilogb(greatest) + 1) : 0;
  NodeColumn<Node> vertices(job);
  vertices.update([&](Node& vertex, Vertex node) { vertex = first_vertex(job, node, seed); });
  const auto add = [&](Sorter<LevelArc>& arcs, unsigned worker, const RelabelledEdge& edge) {
    if (edge.weight == 0) return;
    const Weight whole = weighted ? std::max<Weight>(std::llround(std::ldexp(edge.weight, shift)), 1) : 1;
    arcs.push({edge.source, edge.target, whole}, worker);
    arcs.push({edge.target, edge.source, whole}, worker);
  };
  return {job, memory, job.nodes(), edges_to_sort<LevelArc>(job, vertices, {.weights = weighted}, add)};
}

class Leiden {
 public:
  Leiden(Analysis& job, const LeidenOptions& options, bool weighted)
      : job_(&job),
        options_(&options),
        assignments_(job),
        members_(job),
        best_(job),
        memory_(job),
        first_(first_level(job, memory_, weighted, options.seed)) {}

  // Returns the modularity. The levels cost less to make again than to save, so a checkpoint has only the assignments.
  double run() {
    if (!job_->resume(at_, assignments_, members_, best_)) {
      best_ = singletons(*job_, job_->nodes());
      at_.best = first_.quality();
      begin_descent();
    } else if (at_.depth > 0 && !at_.finished) {
      above_ = first_.contract(members_, assignments_.size());
    }
    while (!at_.finished) {
      job_->begin_round("arcs", level().arcs() * (at_.settled ? 2 : 1));
      job_->end_round(at_.settled ? refine() : move());
    }
    return at_.best.modularity(options_->resolution);
  }

  // For each node, a number that stands for its community.
  Assignments communities() {
    Assignments nodes(*job_);
    nodes.update([&](Assignment& own, Vertex node) { own.group = first_vertex(*job_, node, options_->seed); });
    follow(nodes, best_);
    return nodes;
  }

 private:
  struct Position {
    Quality best;  // of best_
    std::uint32_t descents = 0;
    std::uint32_t depth = 0;
    std::uint32_t move_rounds = 0;
    bool settled = false;  // this level's moves are over
    bool finished = false;
  };

  Level& level() { return above_ ? *above_ : first_; }
  [[nodiscard]] std::uint64_t round_seed() const { return scramble_seed(options_->seed) + job_->rounds_done(); }

  // Replaces each group, taken as a vertex of `next`, by the group of that.
  void follow(Assignments& assignments, const Assignments& next) const {
    set_by_group(*job_, assignments, &Assignment::group, next, &Assignment::group);
  }

  // Names each group by its greatest vertex. The old names are below `names`.
  void name_groups(Assignments& assignments, std::uint64_t names) const {
    const auto vertex_of = [](const Assignment& /*own*/, Node vertex) { return vertex; };
    set_by_group(*job_, assignments, &Assignment::group,
                 fold_groups<Node>(*job_, assignments, names, vertex_of, std::ranges::max));
  }

  void begin_descent() {
    above_.reset();
    at_ = {.best = at_.best, .descents = at_.descents};
    members_ = singletons(*job_, job_->nodes());
    assignments_ = best_.copy();
    name_groups(assignments_, job_->nodes());
    first_.add_up_groups(assignments_);
  }

  void end_descent() {
    const double gain = level().quality().gain_over(at_.best, options_->resolution);
    if (gain > 0) {
      at_.best = level().quality();
      std::swap(best_, members_);
    }
    at_.finished = ++at_.descents == most_descents(first_) || gain < kLeastDescentGain;
    if (!at_.finished) begin_descent();
  }

  RoundStats move() {
    const Moved moved = move_vertices(level(), assignments_, Movers::all, options_->resolution, round_seed());
    at_.settled = ++at_.move_rounds == kMostMoveRounds || moved.gain < kLeastRoundGain;
    return {.active = moved.vertices, .messages = level().arcs(), .change = moved.gain};
  }

  RoundStats refine() {
    assignments_.update([](Assignment& assignment, Node vertex) {
      assignment = {.group = vertex, .bound = assignment.group, .total = 0};
    });
    level().add_up_groups(assignments_);
    const Moved merged = move_vertices(level(), assignments_, Movers::lone, options_->resolution, round_seed());
    const RoundStats stats{.active = merged.vertices, .messages = level().arcs()};
    if (merged.vertices == 0) {
      end_descent();
    } else {
      ascend(level().vertices() - merged.vertices);
    }
    return stats;
  }

  // For each vertex that names a group, a number below `parts` in a seeded order.
  NodeColumn<Node> number_groups(std::uint64_t parts) {
    NodeColumn<Node> numbers(*job_, assignments_.size());
    NodeReader<Assignment> assignment_of(assignments_);
    NodeEditor<Node> number_of(numbers);
    for (Node vertex = 0, count = 0; vertex < assignments_.size(); ++vertex) {
      if (assignment_of[vertex].group == vertex) number_of[vertex] = shuffled(count++, parts, round_seed());
    }
    number_of.finish();
    return numbers;
  }

  // Makes the `parts` groups the vertices of the next level, each in the community that bounded it.
  void ascend(std::uint64_t parts) {
    set_by_group(*job_, assignments_, &Assignment::group, number_groups(parts));
    follow(members_, assignments_);
    above_ = level().contract(assignments_, parts);

    const auto bound_of = [](const Assignment& own, Node /*vertex*/) { return own.bound; };
    Assignments next(*job_, parts);
    next.update([](Assignment& own, Node /*vertex*/, Node bound) { own.group = bound; },
                fold_groups<Node>(*job_, assignments_, parts, bound_of, std::ranges::max));
    name_groups(next, assignments_.size());
    above_->add_up_groups(next);
    assignments_ = std::move(next);
    at_ = {.best = at_.best, .descents = at_.descents, .depth = at_.depth + 1};
  }

  Analysis* job_;
  const LeidenOptions* options_;
  Position at_;
  Assignments assignments_;  // of the level's vertices
  Assignments members_;      // for each vertex of the first level, the one of this level that it is in
  Assignments best_;         // the same at the end of the best descent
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
  return {std::move(method.communities().file()), modularity};
}

Stats leiden(const Graph& graph, const LeidenOptions& options, RowSink& rows, const Settings& settings) {
  if (!(options.resolution >= 0) || std::isinf(options.resolution)) throw UsageError("--resolution must be 0 or more");
  Analysis job("leiden", graph, options, settings);
  const Communities found = find_communities(job, options);
  job.summarise("modularity", found.modularity);
  job.write_groups(found.labels, kCommunities, rows);
  return job.finish();
}

}  // namespace graphmill
