// How a combining shuffle divides its memory, and the nodes.
#pragma once

#include <cstddef>
#include <cstdint>

#include "external/paging.hpp"
#include "external/shuffle/shuffle.hpp"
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
  ShuffleLayout(const Paging& paging, std::size_t message_bytes, std::uint64_t arcs, Folding folding);

  SlotLayout own_slots;
  // For the messages without a slot.
  WindowShuffle::Layout shuffle;
  // When its pool is full, the first partitions are folded into slots that all threads share, and only the others
  // spill.
  std::uint32_t shared_partitions = 0;
  std::uint64_t shared_nodes = 0;
};

}  // namespace graphmill
