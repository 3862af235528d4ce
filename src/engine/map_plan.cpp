#include "engine/map_plan.hpp"

#include <algorithm>

namespace graphmill {
namespace {

// Blocks that compress very well would otherwise make a stretch too long to share the work evenly.
constexpr std::size_t kMostStretchBlocks = 128;
constexpr std::uint64_t kFewestStretchesAThread = 16;
// Reading through a few idle blocks is cheaper than starting another read.
constexpr std::size_t kMostIdleBlocksRead = 2;

}  // namespace

MapPlan::MapPlan(Context& context, const Adjacency& view, std::vector<Column> columns, const NodeFile& states,
                 std::size_t piece_bytes)
    : view_(&view),
      columns_(std::move(columns)),
      states_(&states),
      piece_bytes_(piece_bytes),
      stretch_arcs_(view.arcs() / (kFewestStretchesAThread * context.threads())),
      index_(context, view) {}

std::size_t MapPlan::capacity(Column column) const {
  return std::max(piece_bytes_, column == kArcs ? BlockCodec::kMaxArcBytes : BlockCodec::kMaxRealBytes);
}

void MapPlan::restart(bool leads) {
  leads_ = leads;
  block_ = 0;
  arcs_passed_ = 0;
}

void MapPlan::next(Stretch& stretch) {
  const std::lock_guard lock(mutex_);
  stretch.blocks.clear();
  std::size_t idle = 0;
  while (block_ < view_->blocks() && idle <= kMostIdleBlocksRead) {
    const BlockEntry entry = index_.entry(block_);
    const bool busy = is_busy(entry);
    if (stretch.blocks.empty() && !busy) {
      ++block_;
      skip_idle_pages();
      continue;
    }
    if (!stretch.blocks.empty() && !fits(stretch, entry)) break;
    stretch.blocks.push_back({entry, describe_block(index_, block_++, entry, leads_)});
    idle = busy ? 0 : idle + 1;
  }
  stretch.blocks.resize(stretch.blocks.size() - idle);
  const std::uint64_t passed = block_ < view_->blocks() ? index_.entry(block_).first_arc : view_->arcs();
  stretch.arcs_passed = passed - std::exchange(arcs_passed_, passed);
}

void MapPlan::skip_idle_pages() {
  if (block_ == view_->blocks()) return;
  std::uint32_t page = index_.entry(block_).first_node >> states_->page_bits();
  if (states_->active_in(page) != 0) return;
  while (page < states_->pages() && states_->active_in(page) == 0) ++page;
  block_ = page == states_->pages() ? view_->blocks() : index_.find(page << states_->page_bits());
}

bool MapPlan::is_busy(const BlockEntry& entry) const {
  return states_->may_be_active(entry.first_node, entry.first_node + entry.nodes);
}

bool MapPlan::fits(const Stretch& stretch, const BlockEntry& entry) const {
  return stretch.blocks.size() < kMostStretchBlocks &&
         entry.first_arc - stretch.blocks.front().entry.first_arc <= stretch_arcs_ &&
         std::all_of(columns_.begin(), columns_.end(),
                     [&](Column column) { return stretch.bytes_to(entry, column) <= capacity(column); });
}

}  // namespace graphmill
