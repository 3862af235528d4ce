#include "sort/stxxl_batch.hpp"

#include <algorithm>
#include <limits>

#include "sort/stxxl_host.hpp"

namespace graphmill {
namespace {

// 32 to 64 KiB: small enough to merge a hundred runs in 8 MiB.
constexpr std::size_t kStxxlBlockRecords = 2048;
// What a merge keeps for each block: three copies of its first record and place, two indices and a condition variable.
constexpr std::size_t kStxxlBytesPerBlock = 288;
// A merge has an output block and reads two ahead.
constexpr std::size_t kStxxlMergeBlocks = 3;
// The output block exists from the start, and the disk has a block and some slack of its own.
constexpr std::size_t kStxxlFixedBlocks = 3;
// Sorting a run cannot be cancelled. It is half of this, and takes under half a second.
constexpr std::size_t kStxxlMostBlocks = 3000;

// It covers every word, so a record that equals max_value() cannot be told from STXXL's padding, and need not be.
template <std::size_t N>
struct WordOrder {
  bool operator()(const Words<N>& a, const Words<N>& b) const {
    for (std::size_t i = 0; i + 1 < N; ++i) {
      if (a[i] != b[i]) return a[i] < b[i];
    }
    return a[N - 1] < b[N - 1];
  }
  static Words<N> min_value() { return {}; }
  static Words<N> max_value() {
    Words<N> record;
    record.fill(std::numeric_limits<std::uint64_t>::max());
    return record;
  }
};

// How a batch divides its memory: a quarter for the table of blocks, an eighth or more for scratch that stays in
// memory, and the rest for blocks.
struct BatchPlan {
  std::size_t blocks;
  std::size_t table_bytes;
  std::size_t resident_bytes = 0;
  std::uint64_t records;

  BatchPlan(const Context& context, std::size_t memory, std::size_t block_bytes) : table_bytes(memory / 4) {
    const std::size_t fitting = std::min((memory - table_bytes - memory / 8) / block_bytes, kStxxlMostBlocks);
    if (fitting < kStxxlFixedBlocks + kStxxlMergeBlocks + 2) {
      // Too little for a merge. STXXL sorts up to one block in memory.
      blocks = 2;
      table_bytes = 0;
      records = std::clamp(memory / (block_bytes / kStxxlBlockRecords), kGroupKeys, kStxxlBlockRecords);
      return;
    }
    blocks = fitting - kStxxlFixedBlocks;
    resident_bytes = memory - table_bytes - fitting * block_bytes;
    const std::size_t runs = std::min(blocks - kStxxlMergeBlocks, context.tuning().fan_in);
    records = std::min(runs * (blocks / 2), table_bytes / kStxxlBytesPerBlock) * kStxxlBlockRecords;
  }
};

}  // namespace

template <std::size_t N>
struct StxxlBatch<N>::State {
  static constexpr unsigned kBlockBytes = kStxxlBlockRecords * sizeof(Words<N>);

  State(Context& context, std::size_t memory)
      : plan(context, memory, kBlockBytes),
        claim(context.budget(), (plan.blocks + 1) * kBlockBytes + plan.table_bytes),
        disk(context, kBlockBytes, plan.resident_bytes),
        sorter(WordOrder<N>(), plan.blocks * kBlockBytes) {
    // The merger times its waits on this singleton, whose own first use is not safe between threads.
    [[maybe_unused]] static const stxxl::stats* const kTimers = stxxl::stats::get_instance();
  }

  BatchPlan plan;
  Claim claim;
  StxxlDisk disk;
  stxxl::sorter<Words<N>, WordOrder<N>, kBlockBytes, StxxlHost> sorter;
};

template <std::size_t N>
StxxlBatch<N>::StxxlBatch(Context& context, std::size_t memory)
    : state_(std::make_unique<State>(context, memory)), room_(state_->plan.records) {}

template <std::size_t N>
StxxlBatch<N>::~StxxlBatch() = default;

template <std::size_t N>
void StxxlBatch<N>::push(const Words<N>& record) {
  StxxlDisk::current = &state_->disk;
  state_->sorter.push(record);
  --room_;
}

template <std::size_t N>
void StxxlBatch<N>::sort() {
  StxxlDisk::current = &state_->disk;
  // Reads are synchronous, so more blocks than one for each run would gain nothing.
  const std::size_t runs = state_->sorter.size() / (state_->plan.blocks / 2 * kStxxlBlockRecords) + 1;
  state_->sorter.sort((runs + kStxxlMergeBlocks) * State::kBlockBytes);
}

template <std::size_t N>
std::span<const Words<N>> StxxlBatch<N>::next(KeyGroup<Words<N>>& room) {
  auto& sorter = state_->sorter;
  std::size_t count = 0;
  for (; count < room.size() && !sorter.empty(); ++sorter) room[count++] = *sorter;
  state_->disk.rethrow_failure();
  return {room.data(), count};
}

template class StxxlBatch<2>;
template class StxxlBatch<3>;
template class StxxlBatch<4>;

}  // namespace graphmill
