// The small types that analyses and vertex programs share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <variant>
#include <vector>

namespace graphmill {

// A node's number inside a stored graph, from 0. Hubs come first, so it says nothing about the user's id.
using Node = std::uint32_t;
inline constexpr Node kNoNode = ~Node{0};

// A node's position in ascending id order, from 0. It stands for the id wherever ids are compared or printed.
enum class Ordinal : std::uint32_t {};
inline constexpr Ordinal kNoOrdinal{~std::uint32_t{0}};

// One cell of a result: a count, a real number, or a node, which is printed as its id (kNoOrdinal as empty text).
using Cell = std::variant<std::uint64_t, double, Ordinal>;
inline constexpr std::size_t kMaxResultColumns = 4;

// Which of a node's edges to follow. In an undirected graph all three are the same.
enum class Direction { out, in, both };

// Which of the optional columns of the edges a pass reads. One that the graph lacks is left out.
struct Wanted {
  bool weights = false;
  bool times = false;
};

// Lists of edges for messages to follow, from Analysis::routes(). Copies share them.
class Adjacency;
using Routes = std::vector<std::shared_ptr<const Adjacency>>;

}  // namespace graphmill
