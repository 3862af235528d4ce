// The driver: repeats rounds of a vertex program over a node file.
#pragma once

#include <limits>

#include "engine/job.hpp"
#include "engine/routes.hpp"
#include "external/page_io.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/column.hpp"
#include "graphmill/detail/program_kernel.hpp"

namespace graphmill {

// A program with direction() takes routes(job, Direction::both). A search stops early, with nodes still active, once it
// has read as much as `wasted_passes` times all blocks for only a few nodes each.
void run_kernel_rounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Totals& totals,
                       std::uint64_t max_rounds, std::uint64_t wasted_passes = kNoRoundLimit,
                       const std::function<void()>& after_round = {});

// Runs until no node is active, the program is done, or totals.rounds reaches `max_rounds`; with all spare memory.
// It does not call start(): the active nodes of `states` send first. Both `states` and `totals` are up to date
// whenever the job saves a checkpoint, so calling this again with what was saved goes on from there.
template <class Program>
void run_rounds(Job& job, const Program& program, const Routes& routes, NodeFile& states, Totals& totals,
                std::uint64_t max_rounds = kNoRoundLimit) {
  run_kernel_rounds(job, detail::ProgramKernel<Program>(program), routes, states, totals, max_rounds);
}

}  // namespace graphmill
