// Not for users: the external sort behind Sorter, which sees a record as a key of one to four 64-bit words.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "graphmill/detail/checkpoint.hpp"

namespace graphmill {

// Two words as vector instructions want them: ordered by `high`, then `low`.
struct alignas(16) WideKey {
  std::uint64_t low;
  std::uint64_t high;

  friend bool operator==(const WideKey&, const WideKey&) = default;
  friend std::strong_ordering operator<=>(const WideKey& a, const WideKey& b) {
    return a.high != b.high ? a.high <=> b.high : a.low <=> b.low;
  }
};

// N words, compared first word first.
template <std::size_t N>
using Words = std::array<std::uint64_t, N>;

namespace detail {

template <std::size_t N>
using KeyOfWords = std::conditional_t<N == 1, std::uint64_t, std::conditional_t<N == 2, WideKey, Words<N>>>;

class SortEngine {
 public:
  struct Batch {
    std::uint64_t number = 0;
    std::span<std::byte> keys;  // empty at the end
  };

  // Keys of one or two words are sorted with vector instructions, and wider ones by STXXL.
  static std::unique_ptr<SortEngine> make(Context& context, std::size_t words, std::size_t memory, unsigned writers);
  virtual ~SortEngine() = default;

  // Takes over the writer's last buffer, which is full, and gives the next.
  virtual std::span<std::byte> next_buffer(unsigned writer) = 0;
  // Takes it over when it lacks so many keys.
  virtual void return_buffer(unsigned writer, std::size_t unused) = 0;
  virtual void start_merge(std::uint64_t keys, std::size_t memory) = 0;
  // The least keys that are left. Threads may ask at once, as different readers. A batch lasts until its reader's next.
  virtual Batch next_batch(unsigned reader) = 0;
  // The same for one thread that reads them all. Idle threads sort the batches that follow.
  virtual Batch pull_batch() = 0;
  // Calls read(worker, reader) for each of as many readers as there are threads.
  virtual void for_each_reader(const std::function<void(unsigned worker, unsigned reader)>& read) = 0;

  virtual void spill() = 0;
  virtual void save(CheckpointWriter& out) = 0;
  virtual void load(CheckpointReader& in) = 0;
};

}  // namespace detail
}  // namespace graphmill
