// Runs a vertex program from outside the library, from start() to the rows.

#include <fmt/format.h>

#include "engine/rounds.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/run.hpp"
#include "scaffold/sources.hpp"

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

  NodeFile states = job.job().node_file(shape.state_bytes);
  Totals totals;
  if (!job.resume(states, totals)) {
    activate_nodes(states, sources);
    totals.counters = job.start_pages(states, true, [&](const ZippedPage& page, Round& round) {
      start_page(page, shape.state_bytes, round,
                 [&](std::byte* state, const Vertex& vertex) { return ends.start(state, vertex, round); });
    });
  }
  const NodeRows layout{ends.columns, ends.columns.size() - 1, [&](const std::byte* state, Cell* cells) {
                          ends.row(state, totals, cells);
                          return true;
                        }};
  job.trace(states, layout);
  job.run_kernel(kernel, along, states, totals, options.max_rounds.value_or(kNoRoundLimit));
  if (states.active() > 0 && !kernel.done(totals)) job.note_not_converged();
  job.write(states, layout, rows);
  return job.finish();
}

}  // namespace graphmill
