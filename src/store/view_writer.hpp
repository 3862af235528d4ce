// Writes a view's columns and index. All threads encode blocks, and then take turns to append them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "external/spool.hpp"
#include "store/adjacency.hpp"
#include "store/arc_sorter.hpp"
#include "store/block_cutter.hpp"

namespace graphmill {

// What is known of an encoded block. In a BlockEncoder's buffer its columns follow it.
struct EncodedBlock {
  BlockCut cut;
  std::array<std::uint32_t, kColumnCount> sizes{};
  std::array<std::uint64_t, kColumnCount> checksums{};
};

// For one thread at a time.
class ViewWriter {
 public:
  // What one takes, rounded up.
  static std::size_t bytes(const Context& context, const ViewShape& shape);

  ViewWriter(Context& context, StagedFolder& folder, View view, const ViewShape& shape);
  // Appends a block, and returns the end of its columns.
  const std::byte* append(const EncodedBlock& block, const std::byte* columns);
  // Fills in the record's counts of arcs and blocks, its seal and its files.
  void finish(ViewRecord& record);

 private:
  StagedFolder* folder_;
  View view_;
  std::uint64_t nodes_;
  std::array<std::optional<RecordedFile>, kColumnCount> columns_;
  Spool<BlockRow> rows_;
  BlockRow next_;
};

// Encodes blocks and keeps them until it is their turn to be written. One for each thread.
class BlockEncoder {
 public:
  // What one takes besides `backlog_bytes`, rounded up.
  static std::size_t bytes(const ViewShape& shape);

  // It is full() once it holds more than `backlog_bytes`.
  BlockEncoder(Budget& budget, const ViewShape& shape, std::size_t backlog_bytes);

  // For the caller to fill before encode(). An entry of ends() is where its node's arcs end, or stays 0 if it has none.
  [[nodiscard]] std::uint32_t* ends() const { return ends_.data(); }
  [[nodiscard]] Node* targets() const { return targets_.data(); }
  [[nodiscard]] double* reals(Column column) const { return reals_[column].data(); }
  void encode(const BlockCut& cut);

  // A full encoder must be flushed before the next encode().
  [[nodiscard]] bool full() const { return used_ > backlog_bytes_; }
  void flush(ViewWriter& writer);
  // Of all that it has encoded. The least is above the greatest if that is nothing.
  [[nodiscard]] Range range(Column column) const { return ranges_[column]; }

 private:
  std::byte* encode_arcs(const BlockCut& cut, std::byte* out);
  std::byte* encode_reals(const BlockCut& cut, Column column, std::byte* out);

  BlockCodec codec_;
  Buffer<std::uint32_t> ends_;
  Buffer<Node> targets_;
  std::array<Buffer<double>, kColumnCount> reals_;  // empty for the arcs, and for a column that the view lacks
  std::array<Range, kColumnCount> ranges_;
  std::size_t backlog_bytes_;
  Buffer<std::byte> encoded_;
  std::size_t used_ = 0;
};

}  // namespace graphmill
