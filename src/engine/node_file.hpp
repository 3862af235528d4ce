// The node file: a fixed-width state and an "active" bit for every node, in compressed pages in scratch.
// A page that is not rewritten stays where it is, so a round costs what it changes.
#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <vector>

#include "graphmill/types.hpp"
#include "io/checkpoint.hpp"
#include "io/planes.hpp"
#include "io/scratch_file.hpp"

namespace graphmill {

// Until it is written, a node's state is all zero bytes and it is not active. Movable.
class NodeFile {
 public:
  NodeFile(Context& context, std::uint64_t nodes, std::size_t width);
  [[nodiscard]] std::uint64_t nodes() const;
  [[nodiscard]] std::uint64_t active() const;
  void save(CheckpointWriter& out) const;
  void load(CheckpointReader& in);
};

// Reads states, a page at a time: fast in ascending order, about 20 microseconds for a jump. Under 1 MiB. Movable.
template <class State>
class NodeReader {
 public:
  explicit NodeReader(const NodeFile& file);
  const State& operator[](Node node);
};

// Changes states in place, likewise. Nothing else may use the file until finish().
template <class State>
class NodeEditor {
 public:
  explicit NodeEditor(NodeFile& file);
  State& operator[](Node node);
  void activate(Node node);
  void finish();
};

}  // namespace graphmill
