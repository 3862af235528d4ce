// Rounds of a search that may turn out long and thin on ids without locality. If it does, it goes on over the clustered
// views, and the states are moved there and back.
#pragma once

#include "engine/rounds.hpp"
#include "graphmill/distance_bound.hpp"

namespace graphmill {

void run_kernel_search(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Totals& totals,
                       DistanceBound* bound);

// As run_rounds(), for a program with a priority that sends only along edges and makes nothing of nodes' numbers, but
// for telling them to `bound`. A checkpoint may hold the states in other positions: once it is loaded, call this before
// reading them.
template <class Program>
void run_search(Job& job, const Program& program, const Routes& routes, NodeFile& states, Totals& totals,
                DistanceBound* bound = nullptr) {
  run_kernel_search(job, detail::ProgramKernel<Program>(program), routes, states, totals, bound);
}

}  // namespace graphmill
