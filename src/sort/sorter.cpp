// STXXL keeps a few hundred bytes in memory for every block that it sorts, so one STXXL sort cannot take any number of
// records under a cap. It sorts a batch of some 40 times the memory; if more come, each sorted batch becomes a run that
// needs no such table, and those runs are merged.
#include "sort/sorter.hpp"

#include <algorithm>
#include <mutex>
#include <optional>

#include "sort/run_merger.hpp"
#include "sort/stxxl_batch.hpp"

namespace graphmill {
namespace {

// Slices take this part of the memory, up to a size at which handing them out costs next to nothing.
constexpr std::size_t kSorterSliceShare = 16;
constexpr std::size_t kMostSliceKeys = 128 * kKiB;

}  // namespace

template <class Key>
class Sorter<Key>::State {
 public:
  State(Context& context, std::size_t memory) : context_(&context), queue_(context, 1) {
    divide(memory);
    batch_.emplace(context, memory_);
  }

  void append(std::span<const Key> keys) {
    exclusively([&] {
      while (!(keys = keys.subspan(batch_->append(keys))).empty()) {
        store_batch();
        batch_.emplace(*context_, memory_);
      }
    });
  }

  void sort(std::uint64_t keys, std::size_t memory) {
    const bool shrinks = memory != 0 && memory < given_;
    if (queue_.size() == 0 && !shrinks) return batch_->sort();
    store_batch();
    if (memory != 0) divide(memory);
    const std::size_t fan_in = RunMerger<Key>::fan_in(*context_, memory_);
    while (const std::size_t runs = queue_.surplus(fan_in, fan_in)) {
      RunMerger<Key> merger(*context_, queue_, runs, {}, keys, memory_);
      store(merger);
    }
    merger_.emplace(*context_, queue_, queue_.size(), std::span<const std::span<const Key>>(), keys, memory_);
  }

  std::span<const Key> next() {
    context_->check();
    return merger_ ? merger_->next() : batch_->next();
  }

  // STXXL is in no state to go on once it has thrown, so other threads then get the same failure.
  template <class Work>
  void exclusively(const Work& work) {
    const std::scoped_lock lock(mutex_);
    if (failure_) std::rethrow_exception(failure_);
    try {
      work();
    } catch (...) {
      failure_ = std::current_exception();
      throw;
    }
  }

  [[nodiscard]] Context& context() const { return *context_; }
  std::optional<RunMerger<Key>>& merger() { return merger_; }
  Buffer<Key> slice_buffer() { return {claimed_, slice_keys_}; }

 private:
  void divide(std::size_t memory) {
    given_ = memory;
    write_bytes_ = RunWriter::share_of(memory);
    slice_keys_ =
        std::clamp(memory / kSorterSliceShare / context_->threads() / sizeof(Key), kGroupKeys, kMostSliceKeys);
    const std::size_t aside = write_bytes_ + context_->threads() * slice_keys_ * sizeof(Key);
    memory_ = memory - std::min(memory, aside);
    claim_ = Claim();
    claim_ = Claim(context_->budget(), aside);
  }

  void store_batch() {
    batch_->sort();
    store(*batch_);
    batch_.reset();
  }

  template <class Sorted>
  void store(Sorted& sorted) {
    RunWriter run(queue_, 0, claimed_, write_bytes_);
    for (auto group = sorted.next(); !group.empty(); group = sorted.next()) run.append<Key>(group);
    run.finish();
  }

  Context* context_;
  std::size_t given_ = 0;
  std::size_t write_bytes_ = 0;
  std::size_t slice_keys_ = 0;
  std::size_t memory_ = 0;  // for a batch or a merge
  Claim claim_;             // for writing runs, and for slices
  Budget claimed_{0};
  RunQueue queue_;
  std::optional<StxxlBatch<Key>> batch_;
  std::optional<RunMerger<Key>> merger_;
  std::mutex mutex_;
  std::exception_ptr failure_;
};

template <class Key>
Sorter<Key>::Sorter(Context& context, std::size_t memory, unsigned writers)
    : state_(std::make_unique<State>(context, memory)), inlets_(writers) {}

template <class Key>
Sorter<Key>::Sorter(Sorter&& other) noexcept = default;
template <class Key>
Sorter<Key>& Sorter<Key>::operator=(Sorter&& other) noexcept = default;
template <class Key>
Sorter<Key>::~Sorter() = default;

template <class Key>
void Sorter<Key>::append(std::span<const Key> keys, unsigned writer) {
  state_->append(keys);
  inlets_[writer].appended += keys.size();
}

template <class Key>
std::uint64_t Sorter<Key>::size() const {
  std::uint64_t keys = 0;
  for (const Inlet& inlet : inlets_) keys += inlet.appended + inlet.size;
  return keys;
}

template <class Key>
void Sorter<Key>::sort(std::size_t memory) {
  for (Inlet& inlet : inlets_) append({inlet.keys.data(), std::exchange(inlet.size, 0)});
  state_->sort(size(), memory);
  refill();
}

template <class Key>
void Sorter<Key>::refill() {
  rest_ = state_->next();
  if (rest_.empty()) state_.reset();
}

template <class Key>
std::size_t Sorter<Key>::pull(std::span<Key> slice) {
  std::size_t count = 0;
  for (; !rest_.empty() && count + rest_.size() <= slice.size(); rest_ = state_->next()) {
    std::ranges::copy(rest_, &slice[count]);
    count += rest_.size();
  }
  return count;
}

template <class Key>
void Sorter<Key>::for_each_slice(const SliceTaker<Key>& take) {
  if (empty()) return;
  if (auto& merger = state_->merger()) {
    rest_ = {};
    merger->for_each(take);
    return state_.reset();
  }
  std::uint64_t slices = 0;
  state_->context().parallel([&](unsigned worker) {
    for (const Buffer<Key> keys = state_->slice_buffer();;) {
      std::size_t count = 0;
      std::uint64_t slice = 0;
      state_->exclusively([&] {
        count = pull(keys.span());
        slice = slices++;
      });
      if (count == 0) return;
      take(worker, slice, keys.span().first(count));
    }
  });
  state_.reset();
}

template class Sorter<std::uint64_t>;
template class Sorter<WideKey>;
template class Sorter<Words<2>>;
template class Sorter<Words<3>>;
template class Sorter<Words<4>>;

}  // namespace graphmill
