#include "engine/shuffle_layout.hpp"
#include "io/memory_plan.hpp"

#include <algorithm>
#include <bit>

namespace graphmill {
namespace {

// A larger pool only makes longer runs, which matters less than a larger hot prefix.
constexpr std::size_t kMostPoolBytesAThread = 64 * kMiB;
// Import counts an arc as near if it spans half of this.
constexpr std::size_t kMostNearNodes = std::size_t{1} << 17;
constexpr std::size_t kFewestNearPages = 4;
// The shared slots get this share of the whole budget, and more if that lets them cover every node.
constexpr double kSharedShare = 0.375;
constexpr std::size_t kAmpleThreadBytes = 4 * kMiB;

// What the threads' own arrays leave for the shared slots. None are needed if each can have a slot for every node.
std::size_t bytes_to_share(Context& context, std::size_t memory, std::uint64_t all_slots, Folding folding) {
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
  std::uint64_t capacity = memory / message_bytes;
  if (std::min(useful_hot, capacity) < nodes) {
    near_nodes = static_cast<Node>(std::min(std::bit_floor(capacity / 5 * 3), kMostNearNodes));
    if (near_nodes >> paging.page_bits() < kFewestNearPages) near_nodes = 0;
    capacity -= near_nodes;
  }
  hot_nodes = static_cast<Node>(std::min(useful_hot, capacity));
  if (hot_nodes < nodes) hot_nodes = hot_nodes >> paging.page_bits() << paging.page_bits();
}

ShuffleLayout::ShuffleLayout(const Paging& paging, std::size_t message_bytes, std::uint64_t arcs, Folding folding) {
  Context& context = paging.context();
  const std::uint64_t nodes = paging.nodes();
  const unsigned threads = context.threads();
  const std::size_t memory = spare_after(context, paging.pages());
  std::size_t shared_bytes = bytes_to_share(context, memory, nodes * message_bytes, folding);
  const bool shares_all = shared_bytes == nodes * message_bytes;
  std::size_t pool =
      std::min(shared_bytes == 0 ? memory / 5 * 2 : (memory - shared_bytes) / 2, threads * kMostPoolBytesAThread);
  // Where the nodes dwarf the memory, slots catch few messages, and long segments and few passes matter more.
  if (const std::size_t ample =
          std::min(WindowShuffle::Layout::ample_memory(context, nodes, message_bytes), memory / 5 * 4);
      ample > pool && !shares_all) {
    shared_bytes -= std::min(shared_bytes, ample - pool);
    pool = ample;
  }
  shuffle =
      WindowShuffle::Layout::for_each_thread(context, nodes, message_bytes, message_bytes, paging.page_bits(), pool);
  const std::uint64_t partitions = shuffle.ranges_of(shuffle.partition_bits);
  shared_partitions =
      static_cast<std::uint32_t>(shares_all ? partitions : (shared_bytes / message_bytes) >> shuffle.partition_bits);
  shared_nodes = std::min(nodes, std::uint64_t{shared_partitions} << shuffle.partition_bits);
  if (shares_all) shuffle.window_bytes = kCacheLine;  // every window lies in the shared slots

  const std::size_t left = memory - shared_nodes * message_bytes;
  if (folding == Folding::wanted) own_slots = {paging, message_bytes, (left - pool) / threads, arcs};
  // What the slots leave goes to the pool, as far as a round could fill it.
  const std::uint64_t cold_messages = own_slots.hot_nodes == nodes ? nodes : arcs;
  shuffle.memory = std::min<std::uint64_t>(
      left - threads * own_slots.slots() * message_bytes,
      2 * cold_messages * (sizeof(Node) + message_bytes) + threads * (shuffle.window_bytes + kMiB));
}

}  // namespace graphmill
