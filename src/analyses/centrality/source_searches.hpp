// Searches from many sources that add to a score for each node. Each thread takes one source at a time, on a copy of
// the graph that all share. A round is a few sources for each.
#pragma once

#include <deque>
#include <functional>

#include "analyses/centrality/path_table.hpp"
#include "engine/locality/clustering.hpp"
#include "graphmill/analysis.hpp"

namespace graphmill {

inline constexpr std::uint64_t kDefaultSamples = 256;

struct SourceSearches {
  // `turn` counts this process's sources from 0.
  using Search = std::function<void(Node source, std::uint64_t turn)>;

  Routes views;
  Lengths lengths = Lengths::hops;
  std::uint64_t sources = 0;
  std::function<Node()> next_source{};
  std::size_t bytes_a_node = 0;  // that one thread's search can use
  // Makes one thread's search, which has a table for each view.
  std::function<Search(std::deque<PathTable>& tables, std::size_t memory)> make_search;

  // Calls Job::resume. If the scores are in the locality order, returns the map from there back to the nodes.
  std::shared_ptr<const Adjacency> add_to(Analysis& job, PagedBytes& scores) const;

  // Returns each node's value_of(score), which is called from one thread.
  template <class Score, class ValueOf>
  NodeColumn<double> run(Analysis& job, std::unique_ptr<PagedArray<Score>> scores, const ValueOf& value_of) const {
    NodeColumn<double> values(job);
    NodeEditor<double> editor(values);
    const std::shared_ptr<const Adjacency> back = add_to(job, *scores);
    Node node = 0;
    for (auto score_of = scores->cursor(); node < job.nodes(); ++node) editor[node] = value_of(score_of[node]);
    editor.finish();
    scores.reset();
    if (back) permute_states(values, *back);
    return values;
  }
};

}  // namespace graphmill
