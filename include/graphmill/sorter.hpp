// An external merge sort of any number of records, in fixed memory.
//
//   struct Score { Ordinal group; Descending<double> value; Ordinal node; };
//   Sorter<Score> scores(job, job.memory(0.5));
//   column.for_each([&](unsigned worker, const State& state) { scores.push({...}, worker); });
//   for (scores.sort(); !scores.empty(); scores.pop()) use(scores.front());
#pragma once

#include <algorithm>
#include <concepts>
#include <cstring>
#include <utility>
#include <vector>

#include "graphmill/detail/sort_engine.hpp"
#include "graphmill/detail/sort_key.hpp"
#include "graphmill/error.hpp"

namespace graphmill {

class Analysis;

inline constexpr std::size_t kMaxRecordBytes = 32;  // a number under 4 bytes counts as 4

// A Record is a number or an enum, or a plain struct or array of such things, and is ordered member by member. Records
// of up to 8 bytes are the quickest, and those of up to 16 the next. -0.0 comes before 0.0. Equal records are all kept.
// Scratch is given back as records are read, and memory once they all have been. Movable.
template <class Record>
class Sorter {
 public:
  // It takes `memory` bytes, or a small floor if that is more. All the job's threads may push at once.
  template <std::same_as<Analysis> Owner>
  Sorter(Owner& job, std::size_t memory) : Sorter(job.context(), memory, job.threads()) {}
  Sorter(Context& context, std::size_t memory, unsigned writers = 1)
      : engine_(detail::SortEngine::make(context, kWords, memory, writers)), inlets_(writers) {}

  void push(const Record& record, unsigned worker = 0) {
    Inlet& inlet = inlets_[worker];
    if (inlet.next == inlet.end) [[unlikely]] {
      open_buffer(worker);
    }
    *inlet.next++ = key_of(record);
  }
  void append(std::span<const Record> records, unsigned worker = 0) {
    for (Inlet& inlet = inlets_[worker]; !records.empty();) {
      if (inlet.next == inlet.end) open_buffer(worker);
      const auto fitting = records.first(std::min<std::size_t>(records.size(), inlet.end - inlet.next));
      inlet.next = std::ranges::transform(fitting, inlet.next, [](const Record& record) { return key_of(record); }).out;
      records = records.subspan(fitting.size());
    }
  }
  // The records pushed. Not while other threads push.
  [[nodiscard]] std::uint64_t size() const {
    std::uint64_t records = 0;
    for (const Inlet& inlet : inlets_) records += inlet.granted - (inlet.end - inlet.next);
    return records;
  }

  // Ends the input. From here on the sorter takes `memory` bytes, if that is given.
  void sort(std::size_t memory = 0) {
    sorted_ = true;
    return_buffers();
    engine_->start_merge(size(), memory);
    go_on_with(engine_->next_batch(0));
  }

  // Then either one thread pulls the records in ascending order...
  [[nodiscard]] bool empty() const {
    if (rest_.empty() && !sorted_) throw UsageError("a Sorter was read before its sort()");
    return rest_.empty();
  }
  [[nodiscard]] const Record& front() const { return rest_.front(); }
  void pop() {
    rest_ = rest_.subspan(1);
    if (rest_.empty()) [[unlikely]] {
      refill();
    }
  }
  Record take() {
    const Record record = front();
    pop();
    return record;
  }

  // ...or all threads call take(worker, number, records) with batches of them. Batches are numbered from 0, ascend, and
  // are handed out in that order. One may end anywhere, also between equal records. The callee may overwrite it.
  template <class Take>
  void for_each_batch(const Take& take) {
    for (std::uint64_t number = 0; pulled_ && !empty(); refill()) take(0U, number++, rest_);
    if (empty()) return;
    const std::span<Record> first = std::exchange(rest_, {});
    engine_->for_each_reader([&](unsigned worker, unsigned reader) {
      if (reader == 0) take(worker, std::uint64_t{0}, first);
      for (auto batch = engine_->next_batch(reader); !batch.keys.empty(); batch = engine_->next_batch(reader)) {
        take(worker, batch.number, records_of(batch.keys));
      }
    });
    engine_.reset();
  }

  // For graphmill's import, whose checkpoints refer to scratch: spill() and save() come between the last push and
  // sort(), and load() is for an empty sorter of as many writers.
  void spill() {
    return_buffers();
    engine_->spill();
  }
  void save_runs(CheckpointWriter& out) {
    out.put(size());
    engine_->save(out);
  }
  void load_runs(CheckpointReader& in) {
    inlets_[0].granted = in.get<std::uint64_t>();
    engine_->load(in);
  }

  // For graphmill's own use: a record as words that order as it does.
  // A key is no smaller than its record, so that a batch can be unpacked where it lies.
  static constexpr std::size_t kWords = (std::max(4 * detail::key_words<Record>(), sizeof(Record)) + 7) / 8;
  static_assert(std::is_trivially_copyable_v<Record> && 8 * kWords <= kMaxRecordBytes);
  using Key = detail::KeyOfWords<kWords>;

  static Key key_of(const Record& record) {
    if constexpr (std::is_same_v<Record, Key>) {
      return record;
    } else {
      std::array<std::uint32_t, 2 * kWords> halves{};
      std::uint32_t* next = halves.data();
      detail::put_key(record, next);
      Words<kWords> words{};
      for (std::size_t i = 0; i < kWords; ++i)
        words[word_at(i)] = std::uint64_t{halves[2 * i]} << 32 | halves[2 * i + 1];
      return std::bit_cast<Key>(words);
    }
  }
  static Record record_of(const Key& key) {
    const auto words = std::bit_cast<Words<kWords>>(key);
    std::array<std::uint32_t, 2 * kWords> halves{};
    for (std::size_t i = 0; i < halves.size(); ++i) {
      halves[i] = static_cast<std::uint32_t>(words[word_at(i / 2)] >> (i % 2 == 0 ? 32 : 0));
    }
    Record record{};
    const std::uint32_t* next = halves.data();
    detail::get_key(record, next);
    return record;
  }

 private:
  // Where a writer's next key goes, on a cache line of its own.
  struct alignas(64) Inlet {
    Key* next = nullptr;
    Key* end = nullptr;
    std::uint64_t granted = 0;  // the keys pushed, and the space for more
  };

  static constexpr std::size_t word_at(std::size_t i) { return kWords == 2 ? 1 - i : i; }
  static std::span<Record> records_of(std::span<std::byte> keys) {
    const std::size_t count = keys.size() / sizeof(Key);
    for (std::size_t at = 0; at < count && !std::is_same_v<Record, Key>; ++at) {
      Key key;
      std::memcpy(&key, keys.data() + at * sizeof(Key), sizeof(Key));
      const Record record = record_of(key);
      std::memcpy(keys.data() + at * sizeof(Record), &record, sizeof(Record));
    }
    return {reinterpret_cast<Record*>(keys.data()), count};
  }

  [[gnu::noinline]] void open_buffer(unsigned worker) {
    const std::span<std::byte> buffer = engine_->next_buffer(worker);
    const std::span keys(reinterpret_cast<Key*>(buffer.data()), buffer.size() / sizeof(Key));
    inlets_[worker] = {keys.data(), keys.data() + keys.size(), inlets_[worker].granted + keys.size()};
  }
  void return_buffers() {
    for (unsigned worker = 0; worker < inlets_.size(); ++worker) {
      Inlet& inlet = inlets_[worker];
      engine_->return_buffer(worker, inlet.end - inlet.next);
      inlet = {.granted = inlet.granted - (inlet.end - inlet.next)};
    }
  }
  [[gnu::noinline]] void refill() {
    pulled_ = true;
    go_on_with(engine_->pull_batch());
  }
  void go_on_with(const detail::SortEngine::Batch& batch) {
    rest_ = records_of(batch.keys);
    if (rest_.empty()) engine_.reset();
  }

  std::unique_ptr<detail::SortEngine> engine_;
  std::vector<Inlet> inlets_;
  std::span<Record> rest_;
  bool sorted_ = false;
  bool pulled_ = false;  // past the first batch, so the engine may hold later ones
};

}  // namespace graphmill
