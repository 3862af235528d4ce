#include "engine/shuffle_layout.hpp"

#include <algorithm>
#include <bit>

#include "engine/message_runs.hpp"

namespace graphmill {
namespace {

// A larger window means fewer and larger reads of each run, but beyond this the fold misses the caches.
constexpr std::size_t kMostWindowBytes = 2 * kMiB;
// With more bins than this, chunks would be tiny and the lists of runs long.
constexpr std::size_t kMostBins = 512;
constexpr std::size_t kFewestWindowsAThread = 8;
// A larger arena only makes longer runs, which matters less than a larger hot prefix.
constexpr std::size_t kMostArenaBytes = 64 * kMiB;
// A multiple of 16 messages keeps both arrays of every chunk on cache lines.
constexpr std::uint32_t kChunkStep = 16;
// Import counts an arc as near if it spans half of this.
constexpr std::size_t kMostNearNodes = std::size_t{1} << 17;
constexpr std::size_t kFewestNearPages = 4;
// The shared slots get this share of the whole budget, and more if that lets them cover every node.
constexpr double kSharedShare = 0.375;
constexpr std::size_t kAmpleThreadBytes = 4 * kMiB;

std::size_t ranges_of(std::uint64_t nodes, unsigned bits) { return ((nodes - 1) >> bits) + 1; }

// What the threads' own arrays leave for the shared slots. None are needed if each can have a slot for every node.
std::size_t bytes_to_share(Context& context, std::uint64_t all_slots, Folding folding) {
  const std::size_t memory = context.spare();
  const bool all_fit = all_slots + context.threads() * kAmpleThreadBytes <= memory;
  if (folding == Folding::done_already) return all_fit ? all_slots : std::min(all_slots, memory / 4 * 3);
  if (all_slots <= memory / context.threads() / 5 * 3) return 0;
  if (all_fit) return all_slots;
  const auto share = static_cast<std::size_t>(kSharedShare * static_cast<double>(context.budget().total()));
  return std::min({all_slots, share, memory / 2});
}

}  // namespace

SlotLayout::SlotLayout(const Paging& paging, std::size_t message_bytes, std::size_t memory, std::uint64_t arcs) {
  const std::uint64_t nodes = paging.nodes();
  // Each thread's prefix is combined with the others' afterwards, which must not cost more than it saves.
  const std::uint64_t useful_hot = std::min(nodes, arcs / paging.context().threads() + paging.page_capacity());
  std::uint64_t room = memory / message_bytes;
  if (std::min(useful_hot, room) < nodes) {
    near_nodes = static_cast<Node>(std::min(std::bit_floor(room / 5 * 3), kMostNearNodes));
    if (near_nodes >> paging.page_bits() < kFewestNearPages) near_nodes = 0;
    room -= near_nodes;
  }
  hot_nodes = static_cast<Node>(std::min(useful_hot, room));
  if (hot_nodes < nodes) hot_nodes = hot_nodes >> paging.page_bits() << paging.page_bits();
}

ShuffleLayout::ShuffleLayout(const Paging& paging, std::size_t bytes_a_message, std::uint64_t arcs, Folding folding)
    : message_bytes(bytes_a_message) {
  Context& context = paging.context();
  const std::uint64_t nodes = paging.nodes();
  const std::size_t shared_bytes = bytes_to_share(context, nodes * message_bytes, folding);
  std::size_t memory = (context.spare() - shared_bytes) / context.threads();
  std::size_t arena = std::min(shared_bytes == 0 ? memory / 5 * 2 : memory / 2, kMostArenaBytes);
  cut_into_windows(paging, arena);

  shared_bins = shared_bytes == nodes * message_bytes ? bins : (shared_bytes / message_bytes) >> bin_bits;
  shared_nodes = std::min(nodes, std::uint64_t{shared_bins} << bin_bits);
  memory += (shared_bytes - shared_nodes * message_bytes) / context.threads();

  if (folding == Folding::wanted) own_slots = {paging, message_bytes, memory - arena, arcs};
  // What the slots leave goes to the arena, as far as a round could fill it.
  const std::size_t entry_bytes = sizeof(Node) + message_bytes;
  const std::uint64_t cold_messages = own_slots.hot_nodes == nodes ? nodes : arcs;
  arena = std::min<std::uint64_t>(memory - own_slots.slots() * message_bytes, 2 * cold_messages * entry_bytes + kMiB);

  // Each bin's last chunk is half empty on average, and that should waste little.
  const std::size_t fitting = arena / entry_bytes / (4 * bins) / kChunkStep * kChunkStep;
  chunk_messages =
      static_cast<std::uint32_t>(std::clamp<std::size_t>(fitting, kChunkStep, max_frame_messages(message_bytes)));
  arena_bytes = std::max({arena, window_bytes() + 2 * chunk_bytes(), 2 * bins * chunk_bytes()});
}

void ShuffleLayout::cut_into_windows(const Paging& paging, std::size_t arena) {
  const std::uint64_t nodes = paging.nodes();
  const std::size_t fitting = std::max<std::size_t>(arena / (2 * kChunkStep * (sizeof(Node) + message_bytes)), 4);
  const std::size_t most_bins = std::min(std::min(kMostBins / 2, paging.context().tuning().fan_in) * 2, fitting);
  window_bits = paging.page_bits();
  while ((message_bytes << (window_bits + 1)) <= arena / 4 * 3 &&
         ranges_of(nodes, window_bits + 1) >= kFewestWindowsAThread * paging.context().threads() &&
         ((message_bytes << window_bits) < kMostWindowBytes || ranges_of(nodes, window_bits) > most_bins)) {
    ++window_bits;
  }
  window_nodes = std::min(nodes, std::uint64_t{1} << window_bits);
  windows = ranges_of(nodes, window_bits);
  bin_bits = window_bits;
  while (ranges_of(nodes, bin_bits) > most_bins) ++bin_bits;
  bins = ranges_of(nodes, bin_bits);
}

}  // namespace graphmill
