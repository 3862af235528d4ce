// Between users' ids, their ordinals and node numbers.
//
// Nodes are numbered by falling class and, within a class, in id order. So a pass in id order is a merge
// of one ascending pass over each class, and needs no sort.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "graphmill/rows.hpp"
#include "graphmill/types.hpp"
#include "store/id_files.hpp"
#include "store/store.hpp"

namespace graphmill {

// The lookups below are for one thread each. Each takes under 1 MiB, plus the cache that it is given.

// Random access by id or ordinal. Ascending lookups read each block once.
class IdLookup {
 public:
  IdLookup(Context& context, const Store& store, std::size_t cache_bytes = 0);
  // `text` is as a user types it. Empty if the graph has no such node.
  std::optional<Ordinal> find(std::string_view text);
  Node node(Ordinal ordinal);
  // Text lasts until the next call.
  Value id(Ordinal ordinal);
  // By its number, below IdRecord::blocks. It lasts until the next call.
  const IdBlock& block(std::uint64_t number);
  // How many blocks have been read so far, for a caller that has a better way when the cache does not help.
  [[nodiscard]] std::uint64_t blocks_read() const { return blocks_read_; }

 private:
  template <class Id>
  std::optional<Ordinal> find_between(Id id, std::uint64_t begin, std::uint64_t end);
  const IdBlock& block(std::uint64_t number, const IdRow& row);
  const IdBlock& block_of(Ordinal ordinal);

  const IdFiles* files_;
  TableReader<IdRow> rows_;
  IdBlockReader reader_;
  BufferPool blocks_;
  const IdBlock* last_ = nullptr;
  std::uint64_t blocks_read_ = 0;
  std::string text_;
};

// The ordinals of nodes. Ascending lookups read each block once.
class OrdinalLookup {
 public:
  OrdinalLookup(Context& context, const Store& store, std::size_t cache_bytes = 0);
  Ordinal operator()(Node node) {
    if (node - first_ >= block_.size()) load(node);
    return block_[node - first_];
  }
  // Those of the nodes from `first` on.
  void read(Node first, std::span<Ordinal> ordinals);

 private:
  void load(Node node);

  TableReader<IdRow> rows_;
  OrdinalBlockReader reader_;
  BufferPool blocks_;
  Node first_ = 0;
  std::span<const Ordinal> block_;
};

// Every node, in id order.
class IdScan {
 public:
  struct Item {
    Ordinal ordinal;
    Node node;
    unsigned node_class;  // below kClasses; the nodes of one class come in ascending order, without gaps
    Value id;
  };

  IdScan(Context& context, const Store& store);
  // Null at the end. The item lasts until the next call.
  const Item* next() {
    if (at_ == block_->count && !load()) return nullptr;
    item_.ordinal = Ordinal{block_->first + at_};
    item_.node = block_->nodes[at_];
    item_.node_class = block_->classes[at_];
    item_.id = files_->id(*block_, at_++, text_);
    return &item_;
  }
  // In place of next(): a block at a time, with the ids as they are stored.
  const IdBlock* next_block() { return load() ? block_ : nullptr; }

 private:
  bool load();

  const IdFiles* files_;
  TableReader<IdRow> rows_;
  IdBlockReader reader_;
  Buffer<std::byte> buffer_;
  IdBlock* block_;
  std::uint64_t next_block_ = 0;
  std::uint32_t at_ = 0;
  Item item_{};
  std::string text_;
};

}  // namespace graphmill
