// The driver: repeats rounds of a vertex program over a node file.
#pragma once

#include <limits>
#include <memory>
#include <vector>

#include "engine/job.hpp"
#include "engine/node_access.hpp"
#include "graphmill/detail/program_kernel.hpp"

namespace graphmill {

// The views whose arcs messages travel along.
using Routes = std::vector<std::shared_ptr<const Adjacency>>;

// Derives the reversed view if it is needed. An undirected graph has one route whatever the direction.
Routes routes(Job& job, Direction direction);

// A program with direction() takes routes(job, Direction::both).
void run_kernel_rounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Totals& totals,
                       std::uint64_t max_rounds);

// Runs until no node is active, the program is done, or totals.rounds reaches `max_rounds`; with all spare memory.
// It does not call start(): the active nodes of `states` speak first. Both `states` and `totals` are up to date
// whenever the job saves a checkpoint, so calling this again with what was saved goes on from there.
template <class Program>
void run_rounds(Job& job, const Program& program, const Routes& routes, NodeFile& states, Totals& totals,
                std::uint64_t max_rounds = std::numeric_limits<std::uint64_t>::max()) {
  run_kernel_rounds(job, detail::ProgramKernel<Program>(program), routes, states, totals, max_rounds);
}

}  // namespace graphmill
