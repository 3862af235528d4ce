// Every key ends with a word whose low bits are the row's number.
#include "results/row_sorter.hpp"

#include <limits>

namespace graphmill {

RowSorter::RowSorter(Context& context, const RowOptions& options, std::size_t memory, unsigned workers)
    : context_(&context),
      options_(&options),
      sorted_(std::make_unique<TextSorter>(context, memory, workers)),
      workers_(workers) {}

void RowSorter::add(unsigned worker, const RowRank& rank, std::span<const Value> cells) {
  if (options_->top && !rank.has_value()) return;
  push(worker, {text_of_number(std::array{big_endian(rank.value), big_endian(rank.rest)})}, cells);
}

void RowSorter::add(unsigned worker, std::string_view text, std::uint64_t row, std::span<const Value> cells) {
  // Bytes are inverted, and the end is greater than any of them, so that a text comes before its own prefix.
  // No key begins as that of a row without a value does.
  constexpr std::string_view kEnd = "\xff\xff";
  std::string& key = workers_[worker].key;
  key.clear();
  for (const char byte : text) {
    key += static_cast<char>(~static_cast<unsigned char>(byte));
    if (byte == '\0') key += '\0';
  }
  push(worker, {key, kEnd, text_of_number(big_endian(row))}, cells);
}

void RowSorter::push(unsigned worker, TextSorter::Pieces key, std::span<const Value> cells) {
  PackedValues& packed = workers_[worker].packed;
  packed.clear();
  for (const Value& cell : cells) packed.add(cell);
  sorted_->push(key, {packed.bytes()}, worker);
}

// For positions alone: each row gets its own, and returns to its place.
void RowSorter::sort_back(std::size_t memory) {
  sorted_->sort(memory / 2);
  auto by_row = std::make_unique<TextSorter>(*context_, memory / 2);
  PackedValues packed;
  for (std::uint64_t position = 1; !sorted_->empty(); sorted_->pop(), ++position) {
    const auto& [key, cells] = sorted_->front();
    const std::uint64_t last_word = big_endian(number_in<std::uint64_t>(key.substr(key.size() - kTextWordBytes)));
    packed.clear();
    packed.add(position);
    by_row->push({text_of_number(big_endian(RowRank::row_in(last_word)))}, {cells, packed.bytes()});
  }
  sorted_ = std::move(by_row);
}

void RowSorter::write(BatchWriter& out, std::size_t columns, std::size_t memory) {
  constexpr std::size_t kTaskBytes = 256 * kKiB;
  const bool ranked = options_->top || options_->sort;
  if (!ranked) sort_back(memory);
  sorted_->sort(memory);
  const std::uint64_t wanted = options_->top.value_or(std::numeric_limits<std::uint64_t>::max());
  const std::size_t packed_columns = ranked && options_->positions ? columns - 1 : columns;
  std::uint64_t taken = 0;
  std::uint64_t tasks = 0;
  const auto take = [&](unsigned worker) {
    Worker& own = workers_[worker];
    own.packed.clear();
    own.task = tasks++;
    own.first_position = taken + 1;
    for (own.rows = 0; own.rows < RowBatch::kMostRows && own.packed.bytes().size() < kTaskBytes; ++own.rows, ++taken) {
      if (sorted_->empty() || taken == wanted) break;
      own.packed.append(sorted_->front().value);
      sorted_->pop();
    }
    return own.rows > 0;
  };
  run_tasks(*context_, out.workers(), take, [&](unsigned worker) {
    const Worker& own = workers_[worker];
    std::vector<Value> cells(columns);
    const char* next = own.packed.bytes().data();
    for (std::size_t row = 0; row < own.rows; ++row) {
      cells.back() = own.first_position + row;
      for (std::size_t i = 0; i < packed_columns; ++i) cells[i] = PackedValues::unpack(next);
      out.add(worker, own.task, cells);
    }
    out.end_task(worker, own.task);
  });
}

}  // namespace graphmill
