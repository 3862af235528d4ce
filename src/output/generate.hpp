// Seeded graphs for trying and measuring. The same options give the same bytes on any machine, with any threads.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "graphmill/settings.hpp"
#include "graphmill/stats.hpp"

namespace graphmill {

// With these, ids fit in 32 bits and edge counts in 64.
inline constexpr unsigned kLargestScale = 32;
inline constexpr std::uint64_t kLargestSide = 65535;
inline constexpr std::uint64_t kLargestEdgeFactor = 1 << 20;

enum class Shape {
  rmat,     // skewed like a social network, with repeats and self-loops; id 0 is the greatest hub
  uniform,  // both ends of each edge drawn evenly
  grid,     // a square lattice numbered row by row, with each edge in both directions
  web,      // pages in sites, with menus, dead ends and closed sites
  groups,   // planted communities, with 30 % of the edges drawn evenly
};

struct GenerateOptions {
  Shape shape = Shape::rmat;
  std::optional<unsigned> scale;             // all but a grid draw from 2^scale ids
  std::optional<std::uint64_t> side;         // of a grid
  std::optional<std::uint64_t> edge_factor;  // edges for each id; unset is 4 for uniform, 8 for groups, or 16
  std::uint64_t seed = 1;
  bool weights = false;  // from 1 to 255, and the same in both directions
  bool shuffle = false;  // ids without locality; 0 stays 0
  bool sparse = false;   // ids spread over 64 bits; 0 stays 0
  bool binary = false;   // little-endian uint32 pairs in place of SNAP text
};

// Both throw UsageError for options that do not go together.
std::uint64_t generated_edges(const GenerateOptions& options);
// Writes to `path`, or to standard output if that is "-".
Stats generate(const GenerateOptions& options, const std::filesystem::path& path, const Settings& settings = {});

}  // namespace graphmill
