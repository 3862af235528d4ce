// Strongly connected components: two nodes share one if each can reach the other. The label is its smallest id.
//
// A depth-first search cannot run from a disk, so three methods take turns until what remains fits in memory:
//   - A search (scc/search.hpp) trims the nodes that are on no cycle, spreads colours forward from seeds, and gathers
//     each winning seed's component backward. The first has one seed, a hub, and usually finds the giant component.
//     Later ones seed every node. Arcs between colours are then dropped, which splits what remains.
//   - Bypassing nodes of low degree (scc/bypass.hpp) shrinks chains and cycles by a constant factor a pass, where a
//     search would take a step for each node.
//   - Tarjan's algorithm (scc/tarjan.hpp) finishes.

#include "analyses/scc.hpp"

#include <utility>

#include "analyses/scc/bypass.hpp"
#include "analyses/scc/search.hpp"
#include "analyses/scc/tarjan.hpp"
#include "graphmill/analysis.hpp"

namespace graphmill {
namespace strong {
namespace {

// With fewer arcs a node than this, a graph is likely to be long and thin, and is shrunk before it is searched.
constexpr double kThinDegree = 2.5;
// So is one in which a search is still going after this many rounds, with fewer than this many nodes a round.
constexpr std::uint64_t kProbeRounds = 64;
constexpr std::uint64_t kThinFrontier = 64;
// The stored graph is searched again only while more than one node in this many is open.
constexpr std::uint64_t kFewOpen = 32;

// The open node with the most arcs out, among the first few, which have the most arcs in. Ask right after trimming.
Node choose_hub(const NodeFile& marks) {
  constexpr unsigned kCandidates = 1024;
  NodeReader<Mark> mark_of(marks);
  Node hub = kNoNode;
  std::uint32_t most = 0;
  for (Node node = 0, seen = 0; node < marks.nodes() && seen < kCandidates; ++node) {
    const Mark mark = mark_of[node];
    if (!mark.is_open()) continue;
    ++seen;
    if (mark.work > most) hub = node;
    most = std::max(most, mark.work);
  }
  return hub;
}

class Finder {
 public:
  Finder(Analysis& job, NodeColumn<Mark>& marks)
      : job_(&job), marks_(&marks), remainder_(RemainderBuilder(job.context()).finish()), bypasses_(job) {}

  void run() {
    const bool thin = static_cast<double>(job_->info().edges) < kThinDegree * static_cast<double>(job_->nodes());
    if (!job_->resume(plan_, *marks_, totals_, remainder_, bypasses_) && thin) {
      list_open_arcs(job_->routes(Direction::out));
    }
    while (plan_.stage != Stage::restore) {
      if (plan_.stage == Stage::shrink) {
        shrink();
      } else {
        search();
      }
    }
    while (!bypasses_.empty()) {
      job_->begin_round();
      bypasses_.restore(*marks_);
      job_->end_round({});
    }
  }

 private:
  enum class Stage : std::uint8_t { search, trim_forward, trim_backward, paint, gather, shrink, restore };

  struct Plan {
    Stage stage = Stage::search;
    bool listed = false;  // the remainder stands in for the stored graph
    bool hub_tried = false;
    std::uint64_t open = ~std::uint64_t{0};  // nodes, after the last search of the stored graph
  };

  // A resumed run comes in at the stage that was under way.
  void search() {
    const Routes out = view(Direction::out, remainder_.out);
    const Routes in = view(Direction::in, remainder_.in);
    if (plan_.stage == Stage::search) {
      Trim::start(*job_, *marks_, in);
      plan_.stage = Stage::trim_forward;
    }
    if (run_stage<Trim>(Stage::trim_forward, out, Stage::trim_backward)) Trim::start(*job_, *marks_, out);
    if (run_stage<Trim>(Stage::trim_backward, in, Stage::paint)) {
      Paint::start(*marks_, std::exchange(plan_.hub_tried, true) ? kNoNode : choose_hub(*marks_));
    }
    if (run_stage<Paint>(Stage::paint, out, Stage::gather)) Gather::start(*marks_);
    const bool gathered = run_stage<Gather>(Stage::gather, in, Stage::shrink);
    if (gathered && !plan_.listed && still_pays()) {
      Paint::start(*marks_, kNoNode);
      plan_.stage = Stage::paint;
    } else {
      list_open_arcs(out);
    }
  }

  // Listing the open arcs takes several sorts, so while many are left and searches close them, the stored graph serves.
  bool still_pays() {
    const std::uint64_t open = marks_->fold([](Mark mark) { return std::uint64_t{mark.is_open()}; }, std::plus{});
    return open < std::exchange(plan_.open, open) / 4 * 3 && open > job_->nodes() / kFewOpen;
  }

  // Returns whether it ran the stage to its end.
  template <class Program>
  bool run_stage(Stage stage, const Routes& along, Stage next) {
    if (plan_.stage != stage) return false;
    // Gathering cannot be given up, since it would leave half a component closed.
    if (!plan_.listed && stage != Stage::gather && !marks_->file().is_clustered()) {
      // A limit keeps the rounds dense, so it is lifted as soon as the search has proved wide.
      const auto is_thin = [&] {
        return marks_->active() > 0 && totals_.counters[kSenders].whole() < kProbeRounds * kThinFrontier;
      };
      while (is_thin() && totals_.rounds < kProbeRounds)
        job_->run_rounds(Program{}, along, *marks_, totals_, std::min(totals_.rounds * 5 / 4 + 1, kProbeRounds));
      if (is_thin()) {
        give_up_search();
        return false;
      }
    }
    job_->run_search(Program{}, along, *marks_, totals_);
    totals_ = {};
    plan_.stage = next;
    return true;
  }

  // What has been trimmed stays so. Colours that have not finished spreading mean nothing.
  void give_up_search() {
    marks_->update([](Mark& mark) {
      mark.work = kNoColour;
      return Activity::idle;
    });
    plan_ = {.stage = Stage::shrink};
  }

  Routes view(Direction direction, const Spool<ListedArc>& arcs) {
    return plan_.listed ? Routes{as_view(job_->context(), arcs, job_->nodes())} : job_->routes(direction);
  }

  void list_open_arcs(const Routes& out) {
    remainder_ = open_arcs(*job_, out, *marks_);
    plan_.listed = true;
    plan_.stage = Stage::shrink;
  }

  void shrink() {
    const RoundStats stats{.active = remainder_.sources, .messages = remainder_.out.size()};
    job_->begin_round();
    if (finish_in_memory(job_->context(), remainder_, *marks_)) {
      plan_.stage = Stage::restore;
    } else if (!bypasses_.shrink(remainder_)) {
      plan_.stage = Stage::search;
    }
    job_->end_round(stats);
  }

  Analysis* job_;
  NodeColumn<Mark>* marks_;
  Plan plan_;
  Totals totals_;
  Remainder remainder_;
  Bypasses bypasses_;
};

}  // namespace

NodeFile find_components(Analysis& job) {
  NodeColumn<Mark> marks(job);
  Finder(job, marks).run();
  NodeColumn<Node> roots(job);
  roots.update([](Node& root, Node node, Mark mark) { root = node_of(mark.final_component(node)); }, marks);
  return std::move(roots.file());
}

}  // namespace strong

Stats scc(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  if (!graph.info().directed) return wcc(graph, options, rows, settings);
  Analysis job("scc", graph, options, settings);
  job.write_groups(strong::find_components(job), kComponents, rows);
  return job.finish();
}

}  // namespace graphmill
