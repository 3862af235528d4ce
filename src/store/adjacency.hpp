// One view's node records on disk: the blocks of three columns, and the index that finds and checks them.
//
// Blocks cover every node in order, those without arcs too. A node's arcs are sorted by target, then time, then weight.
// A node with more arcs than a block holds is a hub: it has consecutive blocks to itself. No other node is split.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "io/file.hpp"
#include "store/block.hpp"
#include "store/manifest.hpp"
#include "store/stored_file.hpp"
#include "store/table.hpp"

namespace graphmill {

enum Column : unsigned { kArcs, kWeights, kTimes, kColumnCount };

struct BlockEntry {
  struct Extent {
    std::uint64_t offset = 0;  // in each column, a block begins where the one before it ends
    std::uint32_t size = 0;
    std::uint64_t checksum = 0;
  };

  std::uint64_t first_arc = 0;  // how many arcs the blocks before this one hold
  Node first_node = 0;
  std::uint32_t nodes = 0;
  std::uint32_t arcs = 0;
  bool hub = false;
  std::array<Extent, kColumnCount> extents;
};

// A row of the index. It says where its block begins, and so where the one before it ends: a last row closes the last
// block. No file can then describe blocks that overlap or leave gaps.
struct BlockRow {
  struct Start {
    std::uint64_t offset = 0;
    std::uint64_t checksum = 0;
  };

  std::uint64_t first_arc = 0;
  Node first_node = 0;
  std::uint32_t hub = 0;
  std::array<Start, kColumnCount> columns;
};

// The most bytes that a block has in a column.
constexpr std::size_t max_block_bytes(Column column) {
  return column == kArcs ? BlockCodec::kMaxArcBytes : BlockCodec::kMaxRealBytes;
}

std::string_view view_name(View view);
std::string column_file_name(View view, Column column);
std::string index_file_name(View view);

// Immutable, and safe to share between threads. It holds next to no memory.
class Adjacency {
 public:
  Adjacency(const StoredFolder& folder, View view, std::uint64_t nodes, const ViewRecord& record);

  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }
  [[nodiscard]] std::uint64_t arcs() const { return record_.arcs; }
  [[nodiscard]] std::uint64_t blocks() const { return record_.blocks; }
  [[nodiscard]] bool has(Column column) const { return columns_[column].has_value(); }
  // Only for a column that the view has().
  [[nodiscard]] const Readable& file(Column column) const { return stored(column).file(); }
  [[nodiscard]] const StoredFile& stored(Column column) const;
  [[nodiscard]] const Table& index() const { return index_; }
  [[nodiscard]] const ViewRecord& record() const { return record_; }

  // Check one column of a block against its entry and decode it, as BlockCodec does. They throw DamagedError.
  void decode_arcs(BlockCodec& codec, const BlockEntry& entry, Bytes bytes, std::uint32_t* starts, Node* targets) const;
  void decode_reals(BlockCodec& codec, const BlockEntry& entry, Column column, Bytes bytes, double* values) const;

 private:
  std::uint64_t nodes_;
  ViewRecord record_;
  Table index_;
  std::array<std::optional<StoredFile>, kColumnCount> columns_;
};

// Looks blocks up through a cache of the index. For one thread at a time. Movable.
class BlockIndex {
 public:
  // The cache takes `memory` bytes, or less if the index is smaller, or a floor of about 64 KiB.
  BlockIndex(Context& context, const Adjacency& adjacency, std::size_t memory = 0);
  // Whatever the files hold, an entry is within the limits of a block, the graph and the columns.
  BlockEntry entry(std::uint64_t block);
  // The first block that holds `node`.
  std::uint64_t find(Node node);
  // All the arcs of the hub that `entry` is a block of.
  std::uint64_t hub_degree(const BlockEntry& entry);

 private:
  std::uint64_t rows_before(std::uint64_t node);
  [[nodiscard]] bool is_block(std::uint64_t block, const BlockRow& begin, const BlockRow& end) const;

  const Adjacency* adjacency_;
  TableReader<BlockRow> rows_;
  std::array<std::uint64_t, kColumnCount> column_sizes_{};
};

}  // namespace graphmill
