// Runs a vertex program from outside the library, from start() to the rows.
#include <fmt/format.h>

#include "engine/rounds.hpp"
#include "graphmill/run.hpp"
#include "passes/sources.hpp"
#include "results/results.hpp"

namespace graphmill::detail {

Stats run_kernel(const Graph& graph, const Kernel& kernel, const ProgramEnds& ends, const ProgramOptions& options,
                 RowSink& rows, const Settings& settings) {
  const Shape shape = kernel.shape();
  const Direction direction = shape.has_direction ? Direction::both : options.direction;
  const std::uint64_t max_rounds = options.max_rounds.value_or(kNoRoundLimit);
  Job job(graph, settings, options.checkpoint_name.empty() ? "" : "program " + options.checkpoint_name);
  job.identify_by(
      fmt::format("state {} direction {} rounds {}", shape.state_bytes, static_cast<int>(direction), max_rounds));
  const std::vector<Vertex> sources = find_nodes(job, options.sources, "sources");
  const Routes along = routes(job, direction);

  NodeFile states(job.context(), job.nodes(), shape.state_bytes);
  Totals totals;
  if (!job.resume(states, totals)) {
    activate_nodes(states, sources);
    totals.counters = sweep<std::byte>(states, &job.store(), [&](std::byte& state, const Vertex& vertex, Round& round) {
      return ends.start(&state, vertex, round);
    });
  }
  run_kernel_rounds(job, kernel, along, states, totals, max_rounds);
  if (states.active() > 0 && !kernel.done(totals)) job.context().note_not_converged();

  const NodeRows layout{
      .columns = ends.columns, .ranked_by = ends.columns.size() - 1, .fill = [&](const void* state, Cell* cells) {
        ends.row(state, totals, cells);
        return true;
      }};
  write_node_rows(job.context(), job.store(), states, layout, options, rows);
  return job.finish();
}

}  // namespace graphmill::detail
