// What the diameter analysis measures, with the hop counts that its rows leave out.
#pragma once

#include <cstdint>
#include <vector>

#include "graphmill/analyses.hpp"

namespace graphmill {

// The share of connected pairs that lie within the effective diameter.
inline constexpr double kEffectiveShare = 0.9;

struct HopFigures {
  std::uint64_t lower_bound = 0;  // on the diameter; equal to the upper one unless the searches ran out
  std::uint64_t upper_bound = 0;
  double effective_diameter = 0;
  std::uint64_t sampled_sources = 0;
  // shares[i] of the sampled pairs are within i * hops_a_step hops. They rise from 0 to 1, unless there are no pairs.
  std::vector<double> shares;
  std::uint64_t hops_a_step = 1;
  Stats stats;
};

HopFigures measure_distances(const Graph& graph, const DiameterOptions& options, const Settings& settings);

}  // namespace graphmill
