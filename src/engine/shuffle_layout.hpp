// How a combining shuffle divides a thread's memory, and the nodes.
#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/node_file.hpp"

namespace graphmill {

struct ShuffleLayout {
  // `memory` is one thread's share, and `arcs` the most messages that a round is likely to send.
  ShuffleLayout(const NodeFile& states, std::size_t bytes_a_message, std::uint64_t arcs, std::size_t memory);

  [[nodiscard]] std::size_t window_bytes() const { return window_nodes * message_bytes; }
  [[nodiscard]] std::size_t chunk_bytes() const { return chunk_messages * (sizeof(Node) + message_bytes); }

  std::size_t message_bytes;
  // Messages to the nodes below this are combined as they are sent. Whole pages, or all the nodes.
  Node hot_nodes = 0;
  // The rest wait in the arena, in chunks that each hold messages to one bin.
  std::size_t arena_bytes = 0;
  std::uint32_t chunk_messages = 0;
  unsigned bin_bits = 0;
  std::size_t bins = 0;
  // A reducer folds a window at a time, at the end of the arena. It is a whole bin unless there would be too many bins.
  unsigned window_bits = 0;
  std::size_t window_nodes = 0;
  std::size_t windows = 0;
};

}  // namespace graphmill
