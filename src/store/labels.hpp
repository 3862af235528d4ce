// Writing and reading the labels of a graph's nodes. Each class is for one thread, and takes under 1 MiB.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "external/spool.hpp"
#include "store/label_files.hpp"
#include "store/store.hpp"

namespace graphmill {

// Give it the label of every node, in id order.
class LabelWriter {
 public:
  LabelWriter(Context& context, StagedFolder& folder);
  // At most kMaxNameBytes.
  void add(std::string_view label);
  LabelRecord finish();

 private:
  void end_block();

  StagedFolder* folder_;
  std::uint32_t block_labels_;
  IdCodec codec_;
  Buffer<std::byte> encoded_;
  Buffer<std::byte> buffer_;
  IdBlock* block_;
  RecordedFile file_;
  Spool<IdRow> rows_;
};

// For a graph that has labels. Ascending lookups read each block once.
class LabelLookup {
 public:
  LabelLookup(Context& context, const Store& store, std::size_t cache_bytes = 0);
  // It lasts until the next call.
  std::string_view label(Ordinal ordinal);
  [[nodiscard]] std::uint64_t blocks() const { return files_->index.rows(); }
  [[nodiscard]] std::uint64_t blocks_read() const { return blocks_read_; }

 private:
  void read(std::uint64_t number, const IdRow& row, IdBlock& block);

  Context* context_;
  const LabelFiles* files_;
  TableReader<IdRow> rows_;
  IdCodec codec_;
  Buffer<std::byte> buffer_;
  BufferPool blocks_;
  const IdBlock* last_ = nullptr;
  std::uint64_t blocks_read_ = 0;
};

// The first two nodes that have a label.
struct LabelOwners {
  std::optional<Ordinal> first;
  std::optional<Ordinal> second;
};

// For each of `labels`, in one pass over the graph's. A graph without labels has no owners.
std::vector<LabelOwners> find_label_owners(Context& context, const Store& store, std::span<const std::string> labels);

}  // namespace graphmill
