// What the files of graphmill/search.hpp share.
#pragma once

#include "graphmill/search.hpp"

namespace graphmill::detail {

// Hops are counts, and other distances are real numbers.
template <class Distance>
Cell distance_cell(double distance) {
  if (std::is_floating_point_v<Distance> || distance == kUnreached) return distance;
  return static_cast<std::uint64_t>(distance);
}
using DistanceCell = Cell (*)(double distance);

// Throws InputError for kTooFar.
void refuse_overflow(double distance);

// Goes on from the active nodes until the distances within the limit, or else up to the farthest target, are final.
template <class Distance>
void settle_distances(Analysis& job, const SearchKernels<Distance>& kernels, const Routes& along, double limit,
                      const std::vector<Vertex>& targets, NodeColumn<Distance>& distances, Totals& totals);

// target, node, distance: from a source to each target in turn.
void write_paths(Analysis& job, const NodeFile& tree, const std::vector<Vertex>& targets, const SearchKind& kind,
                 bool reached_only, DistanceCell cell_of, RowSink& rows);

// source, target, distance.
template <class Distance>
void search_pairs(Analysis& job, const SearchKind& kind, const SearchOptions& options,
                  const SearchKernels<Distance>& kernels, RowSink& rows);

}  // namespace graphmill::detail
