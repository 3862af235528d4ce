#include "store/arc_scan.hpp"

#include <algorithm>
#include <vector>

namespace graphmill {
namespace {

// Each column is read at least this much at a time.
constexpr std::size_t kScanWindowBytes = 320 * kKiB;
static_assert(kScanWindowBytes >= max_block_bytes(kArcs) && kScanWindowBytes >= max_block_bytes(kWeights));

// The codec, the index and the decoded arcs.
constexpr std::size_t kScanFixedBytes = 940 * kKiB;

// A thread takes enough blocks at a time to fill a few windows, unless that would leave others idle.
constexpr std::uint64_t kMostBlocksInTask = 64;
constexpr std::uint64_t kTasksPerThread = 8;

bool is_read(const Adjacency& adjacency, Wanted wanted, Column column) {
  return adjacency.has(column) && (column == kArcs || (column == kWeights ? wanted.weights : wanted.times));
}

}  // namespace

ArcScan::ArcScan(Context& context, const Adjacency& adjacency, Wanted wanted, std::size_t index_bytes)
    : context_(&context),
      adjacency_(&adjacency),
      index_(context, adjacency, index_bytes),
      codec_(context.budget(), adjacency.nodes()),
      starts_(context.budget(), kMaxBlockNodes + 1 + kBlockPadding),
      targets_(context.budget(), kMaxBlockArcs + kBlockPadding) {
  for (const Column column : {kArcs, kWeights, kTimes}) {
    if (!is_read(adjacency, wanted, column)) continue;
    windows_[column].buffer = {context, kScanWindowBytes};
    if (column != kArcs) reals_[column] = {context.budget(), kMaxBlockArcs + kBlockPadding};
  }
  block_.starts = starts_.data();
  block_.targets = targets_.data();
  block_.weights = reals_[kWeights].data();
  block_.times = reals_[kTimes].data();
  select(0, adjacency.blocks());
}

const ArcBlock* ArcScan::next() {
  if (next_ >= end_) return nullptr;
  if (decoded_ != next_) {
    decoded_.reset();
    decode(index_.entry(next_));
    decoded_ = next_;
  }
  ++next_;
  return &block_;
}

void ArcScan::seek(Node node) { select(index_.find(node), adjacency_->blocks()); }

void ArcScan::select(std::uint64_t first, std::uint64_t end) {
  next_ = first;
  if (std::exchange(end_, end) == end || end == 0) return;
  const BlockEntry last = index_.entry(end - 1);
  for (unsigned column = 0; column < kColumnCount; ++column) {
    windows_[column].limit = last.extents[column].offset + last.extents[column].size;
  }
}

void ArcScan::decode(const BlockEntry& entry) {
  adjacency_->decode_arcs(codec_, entry, bytes_of(entry, kArcs), starts_.data(), targets_.data());
  for (const Column column : {kWeights, kTimes}) {
    if (reals_[column].empty()) continue;
    adjacency_->decode_reals(codec_, entry, column, bytes_of(entry, column), reals_[column].data());
  }
  block_.first_node = entry.first_node;
  block_.nodes = entry.nodes;
  block_.hub = entry.hub;
  block_.hub_degree = entry.hub ? index_.hub_degree(entry) : 0;
  block_.first = !entry.hub || index_.find(entry.first_node) == next_;
}

Bytes ArcScan::bytes_of(const BlockEntry& entry, Column column) {
  const BlockEntry::Extent& extent = entry.extents[column];
  const std::uint64_t end = extent.offset + extent.size;
  Window& window = windows_[column];
  if (extent.offset < window.offset || end > window.offset + window.bytes.size()) {
    const std::uint64_t size =
        std::min<std::uint64_t>(window.buffer.capacity(), std::max(end, window.limit) - extent.offset);
    window.bytes = {};
    window.offset = extent.offset;
    window.bytes = adjacency_->file(column).read(*context_, extent.offset, size, window.buffer.span());
  }
  return window.bytes.subspan(extent.offset - window.offset, extent.size);
}

std::size_t arc_scan_bytes(const Adjacency& adjacency, Wanted wanted) {
  std::size_t bytes = kScanFixedBytes + kScanWindowBytes + kReadSlack;
  for (const Column column : {kWeights, kTimes}) {
    if (is_read(adjacency, wanted, column)) bytes += kScanWindowBytes + 2 * kReadSlack + kMaxBlockArcs * sizeof(double);
  }
  return bytes;
}

void for_each_block(Context& context, const Adjacency& adjacency, Wanted wanted,
                    const std::function<void(unsigned worker, const ArcBlock& block)>& take, Node end, Node first,
                    BlockShare share) {
  const std::uint64_t blocks =
      end < adjacency.nodes() ? BlockIndex(context, adjacency).find(end) + 1 : adjacency.blocks();
  const std::uint64_t skipped = first == 0 ? 0 : BlockIndex(context, adjacency).find(first);
  // Those who take the other shares may have other numbers of threads.
  const std::uint64_t takers = share.count == 1 ? context.threads() : kTasksPerThread * share.count;
  const auto step = std::clamp<std::uint64_t>((blocks - skipped) / (kTasksPerThread * takers), 1, kMostBlocksInTask);
  std::vector<std::optional<ArcScan>> scans(context.threads());
  context.for_each((blocks - skipped + step - 1) / step, [&](unsigned worker, std::uint64_t task) {
    if (task % share.count != share.number) return;
    std::optional<ArcScan>& scan = scans[worker];
    if (!scan) scan.emplace(context, adjacency, wanted);
    scan->select(skipped + task * step, std::min(blocks, skipped + (task + 1) * step));
    while (const ArcBlock* block = scan->next()) take(worker, *block);
  });
}

}  // namespace graphmill
