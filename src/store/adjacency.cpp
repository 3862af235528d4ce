#include "store/adjacency.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace graphmill {

static_assert(sizeof(BlockRow) == 64, "the stored format fixes this");

std::string_view view_name(View view) {
  constexpr std::array<std::string_view, 4> kNames{"out", "in", "simple", "remainders"};
  return kNames[static_cast<std::size_t>(view)];
}

std::string column_file_name(View view, Column column) {
  constexpr std::array<std::string_view, kColumnCount> kNames{"arcs", "weights", "times"};
  return fmt::format("{}.{}", view_name(view), kNames[column]);
}

std::string index_file_name(View view) { return fmt::format("{}.index", view_name(view)); }

Adjacency::Adjacency(const StoredFolder& folder, View view, std::uint64_t nodes, const ViewRecord& record)
    : nodes_(nodes),
      record_(record),
      index_({folder, record.files, index_file_name(view)}, sizeof(BlockRow), record.blocks + 1, record.seal) {
  // Callers size their work by these counts before they have read any block.
  if (record.blocks >= index_.rows() || (record.blocks == 0) != (nodes == 0) ||
      nodes > record.blocks * kMaxBlockNodes || record.arcs > record.blocks * kMaxBlockArcs) {
    folder.fail(kManifestName, "its counts of nodes, arcs and blocks disagree");
  }
  const std::array<bool, kColumnCount> present{true, record.weighted, record.timed};
  for (const Column column : {kArcs, kWeights, kTimes}) {
    if (present[column]) columns_[column].emplace(folder, record.files, column_file_name(view, column));
  }
}

const StoredFile& Adjacency::stored(Column column) const {
  const auto& file = columns_[column];
  if (!file) throw std::logic_error("a column that the view does not have");
  return *file;
}

void Adjacency::decode_arcs(BlockCodec& codec, const BlockEntry& entry, Bytes bytes, std::uint32_t* starts,
                            Node* targets) const {
  const BlockEntry::Extent& extent = entry.extents[kArcs];
  stored(kArcs).check(bytes, extent.offset, extent.checksum);
  if (!codec.decode_arcs(bytes, entry.nodes, entry.arcs, starts, targets)) stored(kArcs).fail_at(extent.offset);
}

void Adjacency::decode_reals(BlockCodec& codec, const BlockEntry& entry, Column column, Bytes bytes,
                             double* values) const {
  const BlockEntry::Extent& extent = entry.extents[column];
  stored(column).check(bytes, extent.offset, extent.checksum);
  if (!codec.decode_reals(bytes, entry.arcs, values)) stored(column).fail_at(extent.offset);
}

BlockIndex::BlockIndex(Context& context, const Adjacency& adjacency, std::size_t memory)
    : adjacency_(&adjacency), rows_(context, adjacency.index(), memory) {
  for (const Column column : {kArcs, kWeights, kTimes}) {
    if (adjacency.has(column)) column_sizes_[column] = adjacency.stored(column).size();
  }
}

BlockEntry BlockIndex::entry(std::uint64_t block) {
  if (block >= adjacency_->blocks()) throw std::logic_error("a block past the end of a view");
  const BlockRow begin = rows_[block];
  const BlockRow end = rows_[block + 1];
  if (!is_block(block, begin, end)) rows_.table().fail_row(block);

  BlockEntry entry;
  entry.first_arc = begin.first_arc;
  entry.first_node = begin.first_node;
  entry.hub = begin.hub != 0;
  entry.nodes = entry.hub ? 1 : end.first_node - begin.first_node;
  entry.arcs = static_cast<std::uint32_t>(end.first_arc - begin.first_arc);
  for (unsigned column = 0; column < kColumnCount; ++column) {
    const BlockRow::Start& start = begin.columns[column];
    const auto size = static_cast<std::uint32_t>(end.columns[column].offset - start.offset);
    entry.extents[column] = {start.offset, size, start.checksum};
  }
  return entry;
}

bool BlockIndex::is_block(std::uint64_t block, const BlockRow& begin, const BlockRow& end) const {
  const bool first = block == 0;
  const bool last = block + 1 == adjacency_->blocks();
  const auto spans = [&](std::uint64_t from, std::uint64_t to, std::uint64_t most, std::uint64_t total) {
    return from <= to && to - from <= most && (last ? to == total : to <= total) && (!first || from == 0);
  };
  const bool hub_goes_on = begin.hub != 0 && end.hub != 0 && begin.first_node < adjacency_->nodes();
  bool valid = spans(begin.first_node, end.first_node, begin.hub != 0 ? 1 : kMaxBlockNodes, adjacency_->nodes()) &&
               (begin.first_node != end.first_node || hub_goes_on) &&
               spans(begin.first_arc, end.first_arc, kMaxBlockArcs, adjacency_->arcs());
  for (const Column column : {kArcs, kWeights, kTimes}) {
    valid &=
        spans(begin.columns[column].offset, end.columns[column].offset, max_block_bytes(column), column_sizes_[column]);
  }
  return valid;
}

std::uint64_t BlockIndex::rows_before(std::uint64_t node) {
  return rows_.count_while([node](std::uint64_t /*number*/, const BlockRow& row) { return row.first_node < node; });
}

std::uint64_t BlockIndex::find(Node node) {
  if (node >= adjacency_->nodes()) throw std::logic_error("a node past the end of a view");
  const std::uint64_t row = rows_before(node);
  if (row < adjacency_->blocks() && rows_[row].first_node == node) return row;
  if (row == 0 || row > adjacency_->blocks()) rows_.table().fail_row(row);
  return row - 1;
}

std::uint64_t BlockIndex::hub_degree(const BlockEntry& entry) {
  const std::uint64_t first = find(entry.first_node);
  const std::uint64_t end = rows_before(std::uint64_t{entry.first_node} + 1);
  if (end > adjacency_->blocks()) rows_.table().fail_row(first);
  const std::uint64_t degree = rows_[end].first_arc - rows_[first].first_arc;
  if (degree < entry.arcs || degree > adjacency_->arcs()) rows_.table().fail_row(first);
  return degree;
}

}  // namespace graphmill
