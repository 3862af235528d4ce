// Passes over the node records of routes outside rounds, by all threads. They report arcs as their progress.
#pragma once

#include "external/node_file.hpp"
#include "graphmill/detail/pages.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {

void scan_records(Context& context, const Routes& routes, Wanted wanted,
                  const std::function<void(unsigned worker, const detail::Records& records)>& take);

// Rewrites every page of this rank, after calling `change` with each block that has some of its nodes.
void sweep_records(
    const Routes& routes, Wanted wanted, NodeFile& states,
    const std::function<void(unsigned worker, const Page& page, const detail::Records& records)>& change);

}  // namespace graphmill
