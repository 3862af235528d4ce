#include "engine/shuffle_layout.hpp"

#include <algorithm>
#include <bit>

#include "engine/message_runs.hpp"

namespace graphmill {
namespace {

// A larger window means fewer and larger reads of each run, but beyond this the fold misses the caches.
constexpr std::size_t kMostWindowBytes = 4 * kMiB;
// With more bins than this, chunks would be tiny and the lists of runs long.
constexpr std::size_t kMostBins = 512;
constexpr std::size_t kFewestWindowsAThread = 8;
// A larger arena only makes longer runs, which matters less than a larger hot prefix.
constexpr std::size_t kMostArenaBytes = 64 * kMiB;
// A multiple of 16 messages keeps both arrays of every chunk on cache lines.
constexpr std::uint32_t kChunkStep = 16;

std::size_t ranges_of(std::uint64_t nodes, unsigned bits) { return ((nodes - 1) >> bits) + 1; }

}  // namespace

ShuffleLayout::ShuffleLayout(const NodeFile& states, std::size_t bytes_a_message, std::uint64_t arcs,
                             std::size_t memory)
    : message_bytes(bytes_a_message) {
  const std::uint64_t nodes = states.nodes();
  const unsigned threads = states.context().threads();
  const std::size_t most_bins = std::min(kMostBins / 2, states.context().tuning().fan_in) * 2;

  // Each thread's prefix is combined with the others' afterwards, which must not cost more than it saves.
  const std::uint64_t useful_hot = std::min(nodes, arcs / threads + states.page_capacity());
  std::size_t arena = std::min(memory / 5 * 2, kMostArenaBytes);

  window_bits = states.page_bits();
  while ((message_bytes << (window_bits + 1)) <= arena / 2 &&
         ranges_of(nodes, window_bits + 1) >= kFewestWindowsAThread * threads &&
         ((message_bytes << window_bits) < kMostWindowBytes || ranges_of(nodes, window_bits) > most_bins)) {
    ++window_bits;
  }
  window_nodes = std::min(nodes, std::uint64_t{1} << window_bits);
  windows = ranges_of(nodes, window_bits);
  bin_bits = window_bits;
  while (ranges_of(nodes, bin_bits) > most_bins) ++bin_bits;
  bins = ranges_of(nodes, bin_bits);

  const std::uint64_t affordable = (memory - arena) / message_bytes;
  hot_nodes = static_cast<Node>(std::min(useful_hot, affordable));
  if (hot_nodes < nodes) hot_nodes = hot_nodes >> states.page_bits() << states.page_bits();
  // What the prefix leaves goes to the arena, as far as a round could fill it.
  const std::size_t entry_bytes = sizeof(Node) + message_bytes;
  const std::uint64_t cold_messages = hot_nodes == nodes ? nodes : arcs;
  arena = std::min<std::uint64_t>(memory - hot_nodes * message_bytes, 2 * cold_messages * entry_bytes + kMiB);

  // Each bin's last chunk is half empty on average, and that should waste little.
  const std::size_t fitting = arena / entry_bytes / (8 * bins) / kChunkStep * kChunkStep;
  chunk_messages = static_cast<std::uint32_t>(std::clamp<std::size_t>(fitting, kChunkStep, kMaxFrameMessages));
  arena_bytes = std::max({arena, 2 * window_bytes(), 2 * bins * chunk_bytes()});
}

}  // namespace graphmill
