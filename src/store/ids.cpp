#include "store/ids.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <type_traits>

#include "formats/ids_text.hpp"
#include "graphmill/error.hpp"

namespace graphmill {
namespace {

// A page of the index is longer than a block, and serves hundreds. So a cache holds all of them if it can.
std::size_t index_share(const Table& index, std::size_t cache_bytes) {
  return std::min<std::uint64_t>(cache_bytes / 8, 2 * index.pages() * index.page_bytes());
}

template <class Id>
Id id_in(const IdBlock& block, std::uint32_t i) {
  if constexpr (std::is_same_v<Id, std::string_view>) {
    return block.name(i);
  } else {
    return block.words[i];
  }
}

template <class Id>
std::optional<Ordinal> find_in(const IdBlock& block, Id id) {
  const auto* const words = block.words.data();
  const auto before = [&](const std::uint64_t& word) {
    return id_in<Id>(block, static_cast<std::uint32_t>(&word - words)) < id;
  };
  const auto i = static_cast<std::uint32_t>(std::partition_point(words, words + block.count, before) - words);
  if (i == block.count || id_in<Id>(block, i) != id) return std::nullopt;
  return Ordinal{block.first + i};
}

// The row whose block has the ordinal or node `item`, and its number.
std::pair<std::uint64_t, IdRow> row_that_holds(TableReader<IdRow>& rows, std::uint64_t item) {
  const std::uint64_t count =
      rows.count_while([item](std::uint64_t /*number*/, const IdRow& row) { return row.first <= item; });
  if (count == 0) rows.table().fail_row(0);
  const IdRow row = rows[count - 1];
  if (item - row.first >= row.count) rows.table().fail_row(count - 1);
  return {count - 1, row};
}

}  // namespace

IdLookup::IdLookup(Context& context, const Store& store, std::size_t cache_bytes)
    : files_(&store.ids()),
      rows_(context, files_->ids.index, index_share(files_->ids.index, cache_bytes)),
      reader_(context, *files_),
      blocks_(context.budget(), cache_bytes - index_share(files_->ids.index, cache_bytes),
              IdBlock::bytes(files_->named), files_->record.blocks) {}

std::optional<Ordinal> IdLookup::find(std::string_view text) {
  std::uint64_t begin = 0;
  std::uint64_t end = files_->record.left_nodes;
  if (files_->bipartite) {
    const bool right = text.starts_with(kRightPrefix);
    if (!right && !text.starts_with(kLeftPrefix)) return std::nullopt;
    text.remove_prefix(right ? kRightPrefix.size() : kLeftPrefix.size());
    if (right) begin = std::exchange(end, files_->record.nodes);
  }
  if (files_->named) return find_between(text, begin, end);
  const auto id = parse_integer_id(text);
  return id ? find_between(*id, begin, end) : std::nullopt;
}

template <class Id>
std::optional<Ordinal> IdLookup::find_between(Id id, std::uint64_t begin, std::uint64_t end) {
  if (last_ != nullptr && last_->first >= begin && last_->first < end) {
    if (const auto found = find_in(*last_, id)) return found;
  }
  const std::uint64_t key = search_key(id);
  const std::uint64_t count = rows_.count_while([&](std::uint64_t number, const IdRow& row) {
    if (row.first < begin || row.first >= end) return row.first < begin;
    return row.key != key ? row.key < key : id_in<Id>(block(number, row), 0) <= id;
  });
  if (count == 0) return std::nullopt;
  const IdRow row = rows_[count - 1];
  return row.first < begin ? std::nullopt : find_in(block(count - 1, row), id);
}

Node IdLookup::node(Ordinal ordinal) {
  const IdBlock& found = block_of(ordinal);
  return found.nodes[static_cast<std::uint32_t>(ordinal) - found.first];
}

Value IdLookup::id(Ordinal ordinal) {
  const IdBlock& found = block_of(ordinal);
  return files_->id(found, static_cast<std::uint32_t>(ordinal) - found.first, text_);
}

const IdBlock& IdLookup::block(std::uint64_t number) {
  const IdRow row = rows_[number];
  const std::uint64_t end = number + 1 < files_->record.blocks ? rows_[number + 1].first : files_->record.nodes;
  if (row.first + row.count != end || (number == 0 && row.first != 0)) rows_.table().fail_row(number);
  return block(number, row);
}

const IdBlock& IdLookup::block(std::uint64_t number, const IdRow& row) {
  last_ = nullptr;
  const auto load = [&](std::byte* slot) {
    ++blocks_read_;
    reader_.read(number, row, *IdBlock::make(slot));
  };
  last_ = reinterpret_cast<const IdBlock*>(blocks_.get(number, load));
  return *last_;
}

const IdBlock& IdLookup::block_of(Ordinal ordinal) {
  const auto wanted = static_cast<std::uint32_t>(ordinal);
  if (last_ != nullptr && wanted - last_->first < last_->count) return *last_;
  if (wanted >= files_->record.nodes) throw UsageError(fmt::format("the graph has no node of ordinal {}", wanted));
  const auto [number, row] = row_that_holds(rows_, wanted);
  return block(number, row);
}

OrdinalLookup::OrdinalLookup(Context& context, const Store& store, std::size_t cache_bytes)
    : rows_(context, store.ids().ordinals.index, index_share(store.ids().ordinals.index, cache_bytes)),
      reader_(context, store.ids()),
      blocks_(context.budget(), cache_bytes - index_share(store.ids().ordinals.index, cache_bytes),
              kMaxBlockIds * sizeof(Ordinal), store.ids().record.ordinal_blocks) {}

void OrdinalLookup::read(Node first, std::span<Ordinal> ordinals) {
  while (!ordinals.empty()) {
    if (first - first_ >= block_.size()) load(first);
    const std::size_t count = std::min(ordinals.size(), block_.size() - (first - first_));
    std::copy_n(block_.data() + (first - first_), count, ordinals.data());
    ordinals = ordinals.subspan(count);
    first += static_cast<Node>(count);
  }
}

void OrdinalLookup::load(Node node) {
  block_ = {};
  const auto found = row_that_holds(rows_, node);
  const IdRow& row = found.second;
  const auto read_block = [&](std::byte* slot) { reader_.read(found.first, row, reinterpret_cast<Ordinal*>(slot)); };
  block_ = {reinterpret_cast<const Ordinal*>(blocks_.get(found.first, read_block)), row.count};
  first_ = static_cast<Node>(row.first);
}

IdScan::IdScan(Context& context, const Store& store)
    : files_(&store.ids()),
      rows_(context, files_->ids.index, 0),
      reader_(context, *files_),
      buffer_(context.budget(), IdBlock::bytes(files_->named)),
      block_(IdBlock::make(buffer_.data())) {}

bool IdScan::load() {
  const std::uint64_t seen = std::uint64_t{block_->first} + block_->count;
  if (next_block_ == files_->record.blocks) {
    if (seen != files_->record.nodes) rows_.table().fail_row(next_block_);
    return false;
  }
  const IdRow row = rows_[next_block_];
  if (row.first != seen) rows_.table().fail_row(next_block_);
  reader_.read(next_block_++, row, *block_);
  at_ = 0;
  return true;
}

}  // namespace graphmill
