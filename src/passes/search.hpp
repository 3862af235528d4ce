// What bfs and sssp share: sources, targets, limits, parents and the rows.
#pragma once

#include <string_view>

#include "engine/rounds.hpp"
#include "graphmill/analyses.hpp"
#include "passes/horizon.hpp"
#include "passes/path_tree.hpp"
#include "passes/sources.hpp"

namespace graphmill {

struct SearchMethod {
  std::string_view name;
  bool weighted = false;
  std::size_t state_bytes = 0;
  // Sets active nodes to 0 and the rest to unreached.
  void (*start)(NodeFile& states) = nullptr;
  void (*run)(Job& job, Horizon& horizon, const Routes& routes, NodeFile& states, Totals& totals) = nullptr;
  ReadDistance distance = nullptr;
};

// For a program whose State is a distance, with kNothing for unreached, and which is made from a Horizon.
template <class Program>
SearchMethod search_method(std::string_view name) {
  using State = typename Program::State;
  return {.name = name,
          .weighted = detail::WantsWeights<Program>,
          .state_bytes = sizeof(State),
          .start =
              [](NodeFile& states) {
                sweep<State>(states, nullptr, [](State& distance, const Vertex& vertex, Round& /*round*/) {
                  distance = vertex.source ? 0 : Program::kNothing;
                  return active_if(vertex.source);
                });
              },
          .run = [](Job& job, Horizon& horizon, const Routes& routes, NodeFile& states,
                    Totals& totals) { run_rounds(job, Program{&horizon}, routes, states, totals); },
          .distance =
              [](const void* state) {
                const State distance = *static_cast<const State*>(state);
                return distance == Program::kNothing ? kUnreached : static_cast<double>(distance);
              }};
}

Stats search(const Graph& graph, const SearchMethod& method, const SearchOptions& options, double limit, RowSink& rows,
             const Settings& settings);

}  // namespace graphmill
