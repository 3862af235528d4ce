// One breadth-first search after another, on the same node file.
#pragma once

#include "analyses/bfs.hpp"
#include "passes/analysis.hpp"
#include "passes/long_search.hpp"

namespace graphmill {

class HopSearch {
 public:
  HopSearch(Analysis& job, const Routes& along) : job_(&job), along_(&along), hops_(job) {}

  // Searches from the nodes that choose(hops) makes active, or goes on with the search that a checkpoint interrupted.
  template <class Choose>
  const NodeFile& run(const Choose& choose) {
    if (!running_) {
      choose(hops_);
      job_->start(Bfs{}, hops_);
    }
    running_ = true;
    Horizon everywhere;
    Totals totals;
    run_search(*job_, Bfs{&everywhere}, *along_, hops_, totals);
    running_ = false;
    return hops_;
  }

  void save(CheckpointWriter& out) const {
    hops_.save(out);
    out.put(running_);
  }
  void load(CheckpointReader& in) {
    hops_.load(in);
    running_ = in.get<bool>();
  }

 private:
  Analysis* job_;
  const Routes* along_;
  States<Hops> hops_;
  bool running_ = false;
};

// Calls take(hops) for each node that a search reached.
template <class Take>
void for_each_reached(const NodeFile& hops, const Take& take) {
  NodeReader<Hops> hops_to(hops);
  for (Node node = 0; node < hops.nodes(); ++node) {
    if (const Hops found = hops_to[node]; found != Bfs::kNothing) take(found);
  }
}

}  // namespace graphmill
