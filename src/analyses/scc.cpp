// Strongly connected components: two nodes share one if each can reach the other. The label is its smallest id.
//
// A depth-first search cannot run from a disk, so three methods take turns until what remains fits in memory:
//   - A search (scc/search.hpp) trims the nodes that are on no cycle, spreads colours forward from seeds, and gathers
//     each winning seed's component backward. The first has one seed, a hub, and usually finds the giant component.
//     Later ones seed every node. Arcs between colours are then dropped, which splits what remains.
//   - Bypassing nodes of low degree (scc/bypass.hpp) shrinks chains and cycles by a constant factor a pass, where a
//     search would take a step for each node.
//   - Tarjan's algorithm (scc/tarjan.hpp) finishes.

#include <utility>

#include "analyses/scc/bypass.hpp"
#include "analyses/scc/search.hpp"
#include "analyses/scc/tarjan.hpp"
#include "passes/component_labels.hpp"
#include "passes/long_search.hpp"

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
  Finder(Job& job, NodeFile& marks)
      : job_(&job), marks_(&marks), remainder_(RemainderBuilder(job.context()).finish()), bypasses_(job.context()) {}

  void run() {
    const bool thin = static_cast<double>(job_->info().edges) < kThinDegree * static_cast<double>(job_->nodes());
    if (!job_->resume(plan_, *marks_, totals_, remainder_, bypasses_) && thin) {
      list_open_arcs(*routes(*job_, Direction::out)[0]);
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
    bool listed = false;  // the remainder has taken the stored graph's place
    bool hub_tried = false;
    std::uint64_t open = ~std::uint64_t{0};  // nodes, after the last search of the stored graph
  };

  // A resumed run comes in at the stage that was under way.
  void search() {
    const Routes out = view(Direction::out, remainder_.out);
    const Routes in = view(Direction::in, remainder_.in);
    if (plan_.stage == Stage::search) {
      Trim::start(*marks_, *in[0]);
      plan_.stage = Stage::trim_forward;
    }
    if (run_stage<Trim>(Stage::trim_forward, out, Stage::trim_backward)) Trim::start(*marks_, *out[0]);
    if (run_stage<Trim>(Stage::trim_backward, in, Stage::paint)) {
      Paint::start(*marks_, std::exchange(plan_.hub_tried, true) ? kNoNode : choose_hub(*marks_));
    }
    if (run_stage<Paint>(Stage::paint, out, Stage::gather)) Gather::start(*marks_);
    const bool gathered = run_stage<Gather>(Stage::gather, in, Stage::shrink);
    if (gathered && !plan_.listed && still_pays()) {
      Paint::start(*marks_, kNoNode);
      plan_.stage = Stage::paint;
    } else {
      list_open_arcs(*out[0]);
    }
  }

  // Listing the open arcs takes several sorts, so while many are left and searches close them, the stored graph serves.
  bool still_pays() {
    const std::uint64_t open =
        scan_pages(*marks_,
                   [](unsigned /*worker*/, const Page& page, Round& round) {
                     const std::span marks(reinterpret_cast<const Mark*>(page.states), page.size);
                     round.count(0, std::ranges::count_if(marks, &Mark::is_open));
                   })[0]
            .whole();
    return open < std::exchange(plan_.open, open) / 4 * 3 && open > job_->nodes() / kFewOpen;
  }

  // Returns whether it ran the stage to its end.
  template <class Program>
  bool run_stage(Stage stage, const Routes& along, Stage next) {
    if (plan_.stage != stage) return false;
    // Gathering cannot be given up, since it would leave half a component closed.
    if (!plan_.listed && stage != Stage::gather && !marks_->is_clustered()) {
      run_rounds(*job_, Program{}, along, *marks_, totals_, kProbeRounds);
      if (marks_->active() > 0 && totals_.counters[kSpoken].whole() < kProbeRounds * kThinFrontier) {
        give_up_search();
        return false;
      }
    }
    run_search(*job_, Program{}, along, *marks_, totals_);
    totals_ = {};
    plan_.stage = next;
    return true;
  }

  // What has been trimmed stays so. Colours that have not finished spreading mean nothing.
  void give_up_search() {
    sweep<Mark>(*marks_, nullptr, [](Mark& mark, const Vertex& /*vertex*/, Round& /*round*/) {
      mark.work = kNoColour;
      return Activity::idle;
    });
    plan_ = {.stage = Stage::shrink};
  }

  Routes view(Direction direction, const Spool<Pair>& arcs) {
    return plan_.listed ? Routes{as_view(job_->context(), arcs, job_->nodes())} : routes(*job_, direction);
  }

  void list_open_arcs(const Adjacency& out) {
    remainder_ = open_arcs(job_->context(), out, *marks_);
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

  Job* job_;
  NodeFile* marks_;
  Plan plan_;
  Totals totals_;
  Remainder remainder_;
  Bypasses bypasses_;
};

// For each node, a Node that stands for its component.
NodeFile find_components(Job& job) {
  States<Mark> marks(job);
  Finder(job, marks).run();
  NodeFile roots(job.context(), job.nodes(), sizeof(Node));
  NodeReader<Mark> mark_of(marks);
  NodeEditor<Node> root_of(roots);
  for (Node node = 0; node < job.nodes(); ++node) root_of[node] = node_of(mark_of[node].final_component(node));
  root_of.finish();
  return roots;
}

}  // namespace
}  // namespace strong

Stats scc(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  if (!graph.info().directed) return wcc(graph, options, rows, settings);
  Analysis job("scc", graph, options, settings);
  return write_components(job, strong::find_components(job), rows);
}

}  // namespace graphmill
