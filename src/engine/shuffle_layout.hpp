// How a combining shuffle divides its memory, and the nodes.
#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/paging.hpp"
#include "graphmill/types.hpp"

namespace graphmill {

// The slots in which a thread combines messages as they are sent.
struct SlotLayout {
  SlotLayout() = default;
  // `memory` is each thread's, and `arcs` are those that all of them map.
  SlotLayout(const Paging& paging, std::size_t message_bytes, std::size_t memory, std::uint64_t arcs);

  [[nodiscard]] std::size_t slots() const { return std::size_t{hot_nodes} + near_nodes; }

  // There is one for each node below this: whole pages, or all the nodes...
  Node hot_nodes = 0;
  // ...and for each of this many around the block that it maps: a power of two and some pages, or 0.
  Node near_nodes = 0;
};

// Whether messages come straight from the map, or have been through such slots elsewhere.
enum class Folding { wanted, done_already };

struct ShuffleLayout {
  // It plans for all spare memory. `arcs` are the most messages that a round is likely to send.
  ShuffleLayout(const Paging& paging, std::size_t bytes_a_message, std::uint64_t arcs, Folding folding);

  [[nodiscard]] std::size_t window_bytes() const { return window_nodes * message_bytes; }
  [[nodiscard]] std::size_t chunk_bytes() const { return chunk_messages * (sizeof(Node) + message_bytes); }

  std::size_t message_bytes;
  SlotLayout own_slots;
  // Messages without a slot wait in the thread's arena, in chunks that each hold messages to one bin.
  std::size_t arena_bytes = 0;
  std::uint32_t chunk_messages = 0;
  unsigned bin_bits = 0;
  std::size_t bins = 0;
  // When the arena is full, the first bins are folded into slots that all threads share, and only the others spill.
  std::size_t shared_bins = 0;
  std::uint64_t shared_nodes = 0;
  // A reducer folds a window at a time, at the end of the arena. It is a whole bin unless there would be too many bins.
  unsigned window_bits = 0;
  std::size_t window_nodes = 0;
  std::size_t windows = 0;

 private:
  void cut_into_windows(const Paging& paging, std::size_t arena);
};

}  // namespace graphmill
