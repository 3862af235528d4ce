// Shares out the map of one route: stretches of consecutive blocks, leaving out those with no active node. Each thread
// works through a long range, so that it alone meets the neighbours of its nodes; then it takes half of another's.
#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "engine/cluster/map_share.hpp"
#include "engine/routes.hpp"
#include "external/node_file.hpp"

namespace graphmill {

// Blocks that lie together in each column, and so take one read of it.
struct Stretch {
  struct Block {
    std::uint64_t number = 0;
    BlockEntry entry;
    detail::Records records;  // without its arrays
  };

  std::array<std::size_t, kColumnCount> capacities{};  // the most that it may hold of each column
  std::vector<Block> blocks;
  std::uint64_t arcs_passed = 0;  // for progress: those of the blocks, and of any skipped before them

  [[nodiscard]] std::uint64_t offset(Column column) const { return blocks.front().entry.extents[column].offset; }
  [[nodiscard]] std::size_t bytes_to(const BlockEntry& last, Column column) const {
    return last.extents[column].offset + last.extents[column].size - offset(column);
  }
};

class MapPlan {
 public:
  MapPlan(Context& context, const Adjacency& view, std::vector<Column> columns, const NodeFile& states);

  [[nodiscard]] const Adjacency& view() const { return *view_; }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }

  // Those that must be mirrored before the map. None unless the states are spread.
  [[nodiscard]] std::span<const Shard> heavy_shards() const;
  // Whether it is for this rank to map the block's nodes in a page.
  [[nodiscard]] bool includes(std::uint64_t block, std::uint32_t page) const;

  void restart(bool leads);
  // From any thread. Leaves the stretch without blocks when there are no more.
  void next(unsigned worker, Stretch& stretch);

 private:
  struct Blocks {
    std::uint64_t first = 0;
    std::uint64_t end = 0;
  };

  bool steal(Blocks& own);
  void fill(Blocks& own, Stretch& stretch);
  void skip_idle_pages(Blocks& own);
  [[nodiscard]] std::uint64_t arcs_before(std::uint64_t block);
  [[nodiscard]] bool is_busy(std::uint64_t block, const BlockEntry& entry) const;
  [[nodiscard]] bool fits(const Stretch& stretch, const BlockEntry& entry) const;

  const Adjacency* view_;
  std::vector<Column> columns_;
  const NodeFile* states_;
  std::size_t most_idle_bytes_;
  std::uint64_t stretch_arcs_;

  std::mutex mutex_;
  BlockIndex index_;
  std::optional<MapShare> share_;
  bool leads_ = true;
  std::vector<Blocks> left_;  // for each thread
};

}  // namespace graphmill
