// STXXL keeps a few hundred bytes in memory for every block that it sorts, so one STXXL sort cannot take any number of
// records under a cap. It sorts a batch of some 40 times the memory; if more come, each sorted batch becomes a run that
// needs no such table, and those runs are merged.
#include "sort/sorter.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "sort/run.hpp"
#include "sort/stxxl_batch.hpp"

namespace graphmill {
namespace {

template <std::size_t N>
class BatchMerger {
 public:
  static std::size_t fan_in(const Context& context, std::size_t memory) {
    return allowed_fan_in(context, memory / (sizeof(Source) + RunReader::kLeastMemory));
  }

  BatchMerger(Context& context, RunQueue& queue, std::size_t runs, std::size_t memory)
      : claim_(context.budget(), runs * sizeof(Source)) {
    sources_.reserve(runs);
    for (std::size_t i = 0; i < runs; ++i) {
      const Run run = queue.pop();
      const std::size_t share = std::max(memory / runs, sizeof(Source)) - sizeof(Source);
      Source& source = sources_.emplace_back(RunReader(context, queue.file(run.file), run, share));
      source.rest = source.reader.next(source.room);
      heap_.push_back(&source);
    }
    std::make_heap(heap_.begin(), heap_.end(), kLater);
  }

  // Empty at the end.
  std::span<const Words<N>> next(KeyGroup<Words<N>>& room) {
    std::size_t count = 0;
    while (count < room.size() && !heap_.empty()) {
      std::pop_heap(heap_.begin(), heap_.end(), kLater);
      Source& source = *heap_.back();
      room[count++] = source.rest.front();
      source.rest = source.rest.size() > 1 ? source.rest.subspan(1) : source.reader.next(source.room);
      if (source.rest.empty()) {
        heap_.pop_back();
      } else {
        std::push_heap(heap_.begin(), heap_.end(), kLater);
      }
    }
    return {room.data(), count};
  }

 private:
  struct Source {
    explicit Source(RunReader opened) : reader(std::move(opened)) {}
    RunReader reader;
    std::span<const Words<N>> rest;
    KeyGroup<Words<N>> room;
  };
  static constexpr auto kLater = [](const Source* a, const Source* b) { return b->rest.front() < a->rest.front(); };

  Claim claim_;
  std::vector<Source> sources_;
  std::vector<Source*> heap_;
};

}  // namespace

template <std::size_t N>
class Sorter<N>::State {
 public:
  State(Context& context, std::size_t memory)
      : context_(&context),
        write_bytes_(RunWriter::share_of(memory)),
        memory_(memory - std::min(memory, write_bytes_)),
        write_claim_(context.budget(), write_bytes_),
        queue_(context, 1) {
    batch_.emplace(context, memory_);
  }

  void push(const Words<N>& record) {
    if (batch_->full()) {
      store_batch();
      batch_.emplace(*context_, memory_);
    }
    batch_->push(record);
  }

  void sort() {
    if (queue_.size() == 0) return batch_->sort();
    store_batch();
    const std::size_t fan_in = BatchMerger<N>::fan_in(*context_, memory_);
    while (const std::size_t runs = queue_.surplus(fan_in, fan_in)) {
      BatchMerger<N> merger(*context_, queue_, runs, memory_);
      store(merger);
    }
    merger_.emplace(*context_, queue_, queue_.size(), memory_);
  }

  std::span<const Words<N>> next() {
    context_->check();
    return merger_ ? merger_->next(room_) : batch_->next(room_);
  }

 private:
  void store_batch() {
    batch_->sort();
    store(*batch_);
    batch_.reset();
  }

  template <class Sorted>
  void store(Sorted& sorted) {
    RunWriter run(queue_, 0, claimed_, write_bytes_);
    for (auto group = sorted.next(room_); !group.empty(); group = sorted.next(room_)) run.append(group);
    run.finish();
  }

  Context* context_;
  std::size_t write_bytes_;
  std::size_t memory_;
  Claim write_claim_;
  Budget claimed_{0};
  RunQueue queue_;
  std::optional<StxxlBatch<N>> batch_;
  std::optional<BatchMerger<N>> merger_;
  KeyGroup<Words<N>> room_;
};

template <std::size_t N>
Sorter<N>::Sorter(Context& context, std::size_t memory) : state_(std::make_unique<State>(context, memory)) {}

template <std::size_t N>
Sorter<N>::Sorter(Sorter&& other) noexcept = default;
template <std::size_t N>
Sorter<N>& Sorter<N>::operator=(Sorter&& other) noexcept = default;
template <std::size_t N>
Sorter<N>::~Sorter() = default;

template <std::size_t N>
void Sorter<N>::push(const Words<N>& record) {
  state_->push(record);
  ++size_;
}

template <std::size_t N>
void Sorter<N>::sort() {
  state_->sort();
  refill();
}

template <std::size_t N>
void Sorter<N>::refill() {
  rest_ = state_->next();
  if (rest_.empty()) state_.reset();
}

template class Sorter<2>;
template class Sorter<3>;
template class Sorter<4>;

}  // namespace graphmill
