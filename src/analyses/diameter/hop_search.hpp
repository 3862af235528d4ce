// One breadth-first search after another, on the same column.
#pragma once

#include "analyses/bfs.hpp"
#include "engine/locality/long_search.hpp"
#include "engine/rounds.hpp"
#include "graphmill/analysis.hpp"

namespace graphmill {

class HopSearch {
 public:
  HopSearch(Analysis& job, const Routes& along) : job_(&job), along_(&along), hops_(job) {}

  // Searches from the nodes that choose(hops) makes active, or goes on with the search that a checkpoint interrupted.
  template <class Choose>
  const NodeColumn<Hops>& run(const Choose& choose) {
    if (!running_) {
      choose(hops_);
      job_->start(Bfs{}, hops_);
    }
    running_ = true;
    DistanceBound everywhere;
    Totals totals;
    run_search(*job_, Bfs{&everywhere}, *along_, hops_, totals);
    running_ = false;
    return hops_;
  }

  const NodeColumn<Hops>& run_from(Node source) {
    return run([&](NodeColumn<Hops>& hops) {
      NodeEditor<Hops> editor(hops);
      editor.activate(source);
      editor.finish();
    });
  }

  auto saved_parts() { return std::tie(hops_, running_); }

 private:
  Analysis* job_;
  const Routes* along_;
  NodeColumn<Hops> hops_;
  bool running_ = false;
};

}  // namespace graphmill
