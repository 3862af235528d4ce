// Runs your own vertex program (see program.hpp) under the same cap and promises as the built-in analyses.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graphmill/analyses.hpp"
#include "graphmill/detail/program_kernel.hpp"

namespace graphmill {

struct ProgramOptions : RowOptions {
  std::vector<std::string> sources;         // the nodes for which Vertex::source is true
  Direction direction = Direction::out;     // unless the program has direction()
  std::optional<std::uint64_t> max_rounds;  // stopping here clears Stats::converged
  // Turns checkpoints on. It must tell apart all programs and parameters that give different results.
  std::string checkpoint_name;
};

namespace detail {

struct ProgramEnds {
  std::function<Activity(std::byte* state, const Vertex&, Round&)> start;
  std::vector<std::string_view> columns;
  std::function<void(const std::byte* state, const Totals&, Cell* cells)> row;
};

template <std::size_t Columns>
void put_cells(const std::array<Cell, Columns>& row, Cell* cells) {
  std::copy(row.begin(), row.end(), cells);
}

Stats run_kernel(const Graph& graph, const Kernel& kernel, const ProgramEnds& ends, const ProgramOptions& options,
                 RowSink& rows, const Settings& settings);

}  // namespace detail

// Sends a row for each node: its id, then the cells of two more members of the program.
//
//   static constexpr std::array<std::string_view, N> kColumns;    N is from 1 to kMaxResultColumns
//   std::array<Cell, N> row(const State& [, const Totals&]) const;
template <class Program>
Stats run(const Graph& graph, const Program& program, const ProgramOptions& options, RowSink& rows,
          const Settings& settings = {}) {
  using State = typename Program::State;
  static_assert(!Program::kColumns.empty() && Program::kColumns.size() <= kMaxResultColumns);
  detail::ProgramEnds ends;
  ends.columns.assign(Program::kColumns.begin(), Program::kColumns.end());
  ends.start = [&](std::byte* state, const Vertex& vertex, Round& round) {
    return detail::call_start(program, *reinterpret_cast<State*>(state), vertex, round);
  };
  ends.row = [&](const std::byte* bytes, [[maybe_unused]] const Totals& totals, Cell* cells) {
    const State& state = *reinterpret_cast<const State*>(bytes);
    if constexpr (requires { program.row(state, totals); }) {
      detail::put_cells<Program::kColumns.size()>(program.row(state, totals), cells);
    } else {
      detail::put_cells<Program::kColumns.size()>(program.row(state), cells);
    }
  };
  return detail::run_kernel(graph, detail::ProgramKernel<Program>(program), ends, options, rows, settings);
}

}  // namespace graphmill
