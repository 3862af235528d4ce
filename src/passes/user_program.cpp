// Runs a vertex program from outside the library, from start() to the rows.

#include "graphmill/run.hpp"
#include "passes/analysis.hpp"
#include "passes/sources.hpp"

namespace graphmill {

auto fields_of(const ProgramOptions& o) { return std::tie(o.sources, o.direction, o.max_rounds, o.checkpoint_name); }

Stats detail::run_kernel(const Graph& graph, const Kernel& kernel, const ProgramEnds& ends,
                         const ProgramOptions& options, RowSink& rows, const Settings& settings) {
  const Shape shape = kernel.shape();
  Analysis job(options.checkpoint_name.empty() ? "" : "program", graph, options, settings);
  job.identify_by(fmt::format("state {}", shape.state_bytes));
  if (shape.weights) job.use_weights({});
  const std::vector<Vertex> sources = find_nodes(job, options.sources, "sources");
  const Routes along = routes(job, shape.has_direction ? Direction::both : options.direction);

  NodeFile states = job.node_file(shape.state_bytes);
  Totals totals;
  if (!job.resume(states, totals)) {
    activate_nodes(states, sources);
    totals.counters = sweep<std::byte>(states, &job.store(), [&](std::byte& state, const Vertex& vertex, Round& round) {
      return ends.start(&state, vertex, round);
    });
  }
  run_kernel_rounds(job, kernel, along, states, totals, options.max_rounds.value_or(kNoRoundLimit));
  if (states.active() > 0 && !kernel.done(totals)) job.context().note_not_converged();

  const auto fill = [&](const std::byte* state, Cell* cells) {
    ends.row(state, totals, cells);
    return true;
  };
  job.write(states, {ends.columns, ends.columns.size() - 1, fill}, rows);
  return job.finish();
}

}  // namespace graphmill
