// The scaffold of an analysis: its job, the states of its nodes, its rounds and its rows. cdlp.cpp shows them all.
#pragma once

#include <functional>
#include <string_view>

#include "engine/rounds.hpp"
#include "io/identity.hpp"
#include "results/edge_rows.hpp"
#include "results/node_rows.hpp"

namespace graphmill {

// A State for every node, at first all zero bytes and idle.
template <class State>
class States : public NodeFile {
 public:
  explicit States(Job& job) : NodeFile(job.node_file(sizeof(State))) {}

  // Calls take(state) for every node of this rank, in node order.
  template <class Take>
  void for_each(const Take& take) const {
    NodeReader<State> reader(*this);
    for (const auto [first, end] : own_ranges()) {
      for (Node node = first; node < end; ++node) take(reader[node]);
    }
  }

  // Merges value_of(state) of all nodes, in no set order. A value that is made by {} must change no other.
  template <class ValueOf, class Merge>
  [[nodiscard]] auto fold(const ValueOf& value_of, const Merge& merge) const {
    std::invoke_result_t<ValueOf, State> total{};
    for_each([&](const State& state) { total = merge(total, value_of(state)); });
    return ranks().merge(total, merge);
  }
};

struct WeightUse {
  bool by_option = false;        // --weighted asked for them; otherwise the analysis always uses them
  std::string_view if_negative;  // the advice that ends the refusal of a negative weight; empty allows those
};

// Spares start() the look-up of Vertex::ordinal.
template <class Program>
concept IgnoresOrdinals = Program::kIgnoresOrdinals;

class Analysis : public Job {
 public:
  // The checkpoint's identity comes from the name and the options (identity.hpp).
  template <class Options>
  Analysis(std::string_view name, const Graph& graph, const Options& options, const Settings& settings)
      : Job(graph, settings, identity_of(name, options)) {
    if constexpr (std::is_base_of_v<RowOptions, Options>) row_options_ = options;
  }

  // Call it before reading weights. Returns whether the graph has any.
  bool use_weights(const WeightUse& use);
  void summarise(std::string name, SummaryValue value) { context().summarise(std::move(name), std::move(value)); }

  // Calls the program's start() for every node. Vertex::source tells whether the node was active.
  template <class Program>
  Counters start(const Program& program, States<typename Program::State>& states) {
    return sweep<typename Program::State>(states, IgnoresOrdinals<Program> ? nullptr : &store(),
                                          [&](auto& state, const Vertex& vertex, Round& round) {
                                            return detail::call_start(program, state, vertex, round);
                                          });
  }

  // All the rounds of an analysis that is one program: from the checkpoint, or else from start() and then `prepare`.
  // An analysis of several stages calls resume(), start() and run_rounds() itself.
  template <class Program>
  Totals run(const Program& program, const Routes& along, States<typename Program::State>& states,
             std::uint64_t max_rounds = kNoRoundLimit, const std::function<void()>& prepare = {}) {
    Totals totals;
    if (!resume(states, totals)) {
      totals.counters = start(program, states);
      if (prepare) prepare();
    }
    run_rounds(*this, program, along, states, totals, max_rounds);
    return totals;
  }

  // A row for each node: its id, then what row(state) gives, as node_rows() describes.
  template <class State, class Row = std::identity>
  void write(const States<State>& states, const Columns& columns, RowSink& rows, const Row& row = {}) {
    write(states, node_rows<State>(columns, row), rows);
  }
  void write(const NodeFile& states, const NodeRows& layout, RowSink& rows);
  // A row for each edge: source, target, and its value if that has a column. Returns the sum of the values.
  double write(EdgeRows& edges, std::string_view value_column, RowSink& rows);

 private:
  RowOptions row_options_;
};

}  // namespace graphmill
