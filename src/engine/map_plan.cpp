#include "engine/map_plan.hpp"

#include <algorithm>

namespace graphmill {
namespace {

// Blocks that compress very well would otherwise make a stretch too long to share the work evenly.
constexpr std::size_t kMostStretchBlocks = 128;
constexpr std::uint64_t kFewestStretchesAThread = 16;
// Reading through a few idle blocks is cheaper than starting another read.
constexpr std::size_t kMostCachedIdleBytes = 64 * kKiB;
constexpr std::size_t kIndexBytesAThread = 64 * kKiB;

}  // namespace

MapPlan::MapPlan(Context& context, const Adjacency& view, std::vector<Column> columns, const NodeFile& states)
    : view_(&view),
      columns_(std::move(columns)),
      states_(&states),
      most_idle_bytes_(context.direct_io() ? context.extent_bytes() / 2 : kMostCachedIdleBytes),
      stretch_arcs_(view.arcs() / (kFewestStretchesAThread * context.threads())),
      index_(context, view, std::max(context.threads() * kIndexBytesAThread, context.spare() / 128)),
      left_(context.threads()) {
  if (states.partition_map() != nullptr) share_.emplace(*states.partition_map(), view, index_);
}

std::span<const Shard> MapPlan::heavy_shards() const {
  if (!share_) return {};
  return share_->heavy_shards();
}

bool MapPlan::includes(std::uint64_t block, std::uint32_t page) const {
  const Node first = page << states_->page_bits();
  return !share_ || share_->includes(block, first, first + 1);
}

void MapPlan::restart(bool leads) {
  leads_ = leads;
  const auto bound = [&](std::size_t worker) { return view_->blocks() * worker / left_.size(); };
  for (std::size_t worker = 0; worker < left_.size(); ++worker) left_[worker] = {bound(worker), bound(worker + 1)};
}

void MapPlan::next(unsigned worker, Stretch& stretch) {
  const std::lock_guard lock(mutex_);
  stretch.blocks.clear();
  stretch.arcs_passed = 0;
  Blocks& own = left_[worker];
  while (stretch.blocks.empty() && (own.first < own.end || steal(own))) {
    const std::uint64_t before = arcs_before(own.first);
    fill(own, stretch);
    stretch.arcs_passed += arcs_before(own.first) - before;
  }
}

bool MapPlan::steal(Blocks& own) {
  Blocks& longest =
      *std::ranges::max_element(left_, {}, [](const Blocks& blocks) { return blocks.end - blocks.first; });
  const Blocks taken{(longest.first + longest.end) / 2, longest.end};
  longest.end = taken.first;
  own = taken;
  return own.first < own.end;
}

void MapPlan::fill(Blocks& own, Stretch& stretch) {
  std::size_t idle = 0;
  std::size_t idle_bytes = 0;
  while (own.first < own.end && idle_bytes <= most_idle_bytes_) {
    const BlockEntry entry = index_.entry(own.first);
    const bool busy = is_busy(own.first, entry);
    if (stretch.blocks.empty() && !busy) {
      ++own.first;
      skip_idle_pages(own);
      continue;
    }
    if (!stretch.blocks.empty() && !fits(stretch, entry)) break;
    stretch.blocks.push_back({own.first, entry, describe_block(index_, own.first, entry, leads_)});
    ++own.first;
    idle = busy ? 0 : idle + 1;
    idle_bytes = busy ? 0 : idle_bytes + entry.extents[kArcs].size;
  }
  stretch.blocks.resize(stretch.blocks.size() - idle);
}

void MapPlan::skip_idle_pages(Blocks& own) {
  if (own.first == own.end) return;
  std::uint32_t page = index_.entry(own.first).first_node >> states_->page_bits();
  if (states_->active_in(page) != 0) return;
  while (page < states_->pages() && states_->active_in(page) == 0) ++page;
  own.first = page == states_->pages() ? own.end : std::min(own.end, index_.find(page << states_->page_bits()));
}

std::uint64_t MapPlan::arcs_before(std::uint64_t block) {
  return block < view_->blocks() ? index_.entry(block).first_arc : view_->arcs();
}

bool MapPlan::is_busy(std::uint64_t block, const BlockEntry& entry) const {
  const Node end = entry.first_node + entry.nodes;
  return states_->may_be_active(entry.first_node, end) && (!share_ || share_->includes(block, entry.first_node, end));
}

bool MapPlan::fits(const Stretch& stretch, const BlockEntry& entry) const {
  return stretch.blocks.size() < kMostStretchBlocks &&
         entry.first_arc - stretch.blocks.front().entry.first_arc <= stretch_arcs_ &&
         std::all_of(columns_.begin(), columns_.end(),
                     [&](Column column) { return stretch.bytes_to(entry, column) <= stretch.capacities[column]; });
}

}  // namespace graphmill
