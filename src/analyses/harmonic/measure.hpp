// What the methods for harmonic and closeness centrality share.
#pragma once

#include <fmt/format.h>

#include "engine/job.hpp"
#include "graphmill/analysis.hpp"
#include "io/checksum.hpp"

namespace graphmill {

enum class Measure { harmonic, closeness };

// `reached` other nodes reach a node. `sum` is of the inverses of their distances, or for closeness of the distances.
inline double centrality(Measure measure, double reached, double sum, std::uint64_t nodes) {
  if (measure == Measure::harmonic || sum == 0) return sum;
  const auto others = static_cast<double>(nodes - 1);
  return reached / sum * (std::min(reached, others) / others);
}

// Of the id as it is written, so that it stays the same when a name joins a graph of numbers.
inline std::uint64_t hash_of_id(const Value& id, std::uint64_t seed) {
  if (const auto* name = std::get_if<std::string_view>(&id)) return checksum(std::as_bytes(std::span(*name)), seed);
  const fmt::format_int digits(static_cast<std::uint64_t>(std::get<IntegerId>(id)));
  return checksum(std::as_bytes(std::span(digits.data(), digits.size())), seed);
}

// In each of these methods, distances travel `along` the routes, from the other nodes to the one that is measured.
// They call Job::resume, and fill the summary.

// How many passes HyperBall makes: for so many registers, or without them for the exact answer.
std::uint64_t hyperball_passes(std::uint64_t nodes, std::optional<std::uint64_t> registers);
NodeColumn<double> measure_by_hyperball(Analysis& job, Measure measure, const Routes& along,
                                        std::optional<std::uint64_t> registers, std::uint64_t seed);
// From about `samples` sources, or from all if there are no more than that.
NodeColumn<double> measure_by_searches(Analysis& job, Measure measure, const Routes& along, bool weighted,
                                       std::uint64_t samples, std::uint64_t seed);

}  // namespace graphmill
