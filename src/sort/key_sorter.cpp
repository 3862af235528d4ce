// Each writer fills a chunk of memory. A full chunk is sorted, and stays where it is while memory lasts; after that it
// goes to scratch as a run. Then runs are merged, oldest first, until one merge can read all that are left.
#include "sort/key_sorter.hpp"

#include <algorithm>
#include <mutex>
#include <optional>

#include "io/checkpoint.hpp"
#include "io/slice_order.hpp"
#include "sort/run_merger.hpp"

namespace graphmill {
namespace {

// Sorting a chunk cannot be cancelled, and one of this size takes about a quarter of a second.
constexpr std::size_t kLargestChunkBytes = 256 * kMiB;
// A writer starts in a small chunk, because the first touch of a large one clears a huge page.
constexpr std::size_t kFirstChunkBytes = 64 * kKiB;
constexpr std::size_t kChunkPageBytes = 2 * kMiB;

template <class Key>
struct KeyChunk {
  Buffer<Key> room;
  std::size_t size = 0;
  std::size_t earlier_size = 0;  // pages that were filled before a spill stay resident

  [[nodiscard]] std::span<Key> keys() const { return room.span().first(size); }
  [[nodiscard]] std::size_t touched_bytes() const {
    return std::min(room.size() * sizeof(Key), std::max(size, earlier_size) * sizeof(Key) + kChunkPageBytes);
  }
};

}  // namespace

template <class Key>
class KeySorter<Key>::State {
 public:
  State(Context& context, std::size_t memory, unsigned writers)
      : context_(&context), memory_(memory), queue_(context, writers), open_(writers) {
    const std::size_t share = memory / writers;
    write_bytes_ = RunWriter::share_of(share);
    const std::size_t for_keys = std::max(share - std::min(share, write_bytes_), sizeof(KeyGroup<Key>));
    const std::size_t chunks = (for_keys - 1) / kLargestChunkBytes + 1;
    chunk_keys_ = for_keys / chunks / sizeof(Key);
    spare_chunks_ = (chunks - 1) * writers;
    claim_ = Claim(context.budget(), (for_keys + write_bytes_) * writers);
  }

  // Takes over what the writer has pushed, which fills all the room it was given, and returns more.
  std::span<Key> more_room(unsigned writer) {
    Chunk& chunk = open_[writer];
    if (chunk.room.size() < chunk_keys_) {
      Buffer<Key> larger(claimed_,
                         chunk.size == 0 ? std::min(chunk_keys_, kFirstChunkBytes / sizeof(Key)) : chunk_keys_);
      std::copy_n(chunk.room.data(), chunk.size, larger.data());
      chunk.room = std::move(larger);
    } else {
      context_->check();
      sort_keys(chunk.keys());
      if (!keep(chunk)) spill(chunk, writer);
    }
    return chunk.room.span().subspan(std::exchange(chunk.size, chunk.room.size()));
  }

  void return_room(unsigned writer, std::size_t keys) { open_[writer].size -= keys; }

  void spill_all() {
    const std::size_t writers = open_.size();
    close_chunks();
    for_each_chunk(kept_.size(), [&](unsigned file, std::size_t i) { spill(kept_[i], file); });
    kept_.clear();
    open_.resize(writers);
  }

  void start_merge(std::uint64_t keys, std::size_t memory) {
    if (memory != 0) memory_ = memory;
    close_chunks();
    const std::size_t resident_bytes = spill_what_crowds_the_merge();
    claim_ = Claim();
    claim_ = Claim(context_->budget(), resident_bytes);
    memory_ -= std::min(memory_, resident_bytes);
    merge_surplus_runs(keys);
    std::vector<std::span<const Key>> resident;
    resident.reserve(kept_.size());
    for (const Chunk& chunk : kept_) resident.emplace_back(chunk.keys());
    merger_.emplace(*context_, queue_, queue_.size(), resident, keys, memory_);
  }

  RunQueue& queue() { return queue_; }
  RunMerger<Key>& merger() { return *merger_; }

 private:
  using Chunk = KeyChunk<Key>;

  void close_chunks() {
    for_each_chunk(open_.size(), [&](unsigned /*file*/, std::size_t i) { sort_keys(open_[i].keys()); });
    for (Chunk& chunk : open_) {
      if (chunk.size != 0) kept_.push_back(std::move(chunk));
    }
    open_.clear();
  }

  bool keep(Chunk& chunk) {
    const std::scoped_lock lock(mutex_);
    if (kept_.size() == spare_chunks_) return false;
    kept_.push_back(std::exchange(chunk, Chunk{Buffer<Key>(claimed_, chunk_keys_)}));
    return true;
  }

  void spill(Chunk& chunk, unsigned file) {
    RunWriter run(queue_, file, claimed_, write_bytes_);
    run.append<Key>(chunk.keys());
    run.finish();
    chunk.earlier_size = std::exchange(chunk.size, 0);
  }

  // Shares chunks among threads so that no two write to one file.
  void for_each_chunk(std::size_t chunks, const std::function<void(unsigned file, std::size_t chunk)>& work) {
    const std::size_t files = std::min(chunks, queue_.files());
    context_->for_each(files, [&](unsigned /*worker*/, std::uint64_t file) {
      for (std::size_t i = file; i < chunks; i += files) work(static_cast<unsigned>(file), i);
    });
  }

  // Returns the memory of the chunks that stay.
  std::size_t spill_what_crowds_the_merge() {
    std::size_t bytes = 0;
    for (const Chunk& chunk : kept_) bytes += chunk.touched_bytes();
    std::size_t staying = kept_.size();
    while (staying > 0 && !fits(bytes, queue_.size() + kept_.size() - staying, staying)) {
      bytes -= kept_[--staying].touched_bytes();
    }
    for_each_chunk(kept_.size() - staying, [&](unsigned file, std::size_t i) { spill(kept_[staying + i], file); });
    kept_.resize(staying);
    return bytes;
  }

  [[nodiscard]] bool fits(std::size_t resident_bytes, std::uint64_t stored, std::size_t resident) const {
    // The floor of a merge is more than this anyway.
    if (stored == 0 && resident_bytes <= kRunFrameBytes) return true;
    return resident_bytes + RunMerger<Key>::ample_memory(*context_, stored, resident) <= memory_;
  }

  void merge_surplus_runs(std::uint64_t keys) {
    const std::size_t last_fan_in = RunMerger<Key>::fan_in(*context_, memory_);
    const std::size_t write_bytes = RunWriter::share_of(memory_);
    const std::size_t memory = memory_ - std::min(memory_, write_bytes);
    while (const std::size_t runs = queue_.surplus(RunMerger<Key>::fan_in(*context_, memory), last_fan_in)) {
      RunMerger<Key> merger(*context_, queue_, runs, {}, keys, memory);
      RunWriter run(queue_, 0, context_->budget(), write_bytes);
      SliceOrder order(*context_);
      merger.for_each([&](unsigned /*worker*/, std::uint64_t slice, std::span<Key> sorted) {
        order.run(slice, [&] { run.append<Key>(sorted); });
      });
      run.finish();
    }
  }

  Context* context_;
  std::size_t memory_;
  std::size_t write_bytes_ = 0;
  std::size_t chunk_keys_ = 0;
  std::size_t spare_chunks_ = 0;
  // Chunks are made only when needed, but others must not count on their memory meanwhile.
  Claim claim_;
  Budget claimed_{0};
  RunQueue queue_;
  std::vector<Chunk> open_;  // one for each writer
  std::mutex mutex_;
  std::vector<Chunk> kept_;  // sorted
  std::optional<RunMerger<Key>> merger_;
};

template <class Key>
KeySorter<Key>::KeySorter(Context& context, std::size_t memory, unsigned writers)
    : state_(std::make_unique<State>(context, memory, writers)), inlets_(writers) {}

template <class Key>
KeySorter<Key>::KeySorter(KeySorter&& other) noexcept = default;
template <class Key>
KeySorter<Key>& KeySorter<Key>::operator=(KeySorter&& other) noexcept = default;
template <class Key>
KeySorter<Key>::~KeySorter() = default;

template <class Key>
void KeySorter<Key>::make_room(unsigned writer) {
  const std::span<Key> room = state_->more_room(writer);
  inlets_[writer] = {room.data(), room.data() + room.size(), inlets_[writer].granted + room.size()};
}

template <class Key>
void KeySorter<Key>::append(std::span<const Key> keys, unsigned writer) {
  Inlet& inlet = inlets_[writer];
  while (!keys.empty()) {
    if (inlet.next == inlet.end) make_room(writer);
    const std::size_t count = std::min<std::size_t>(keys.size(), inlet.end - inlet.next);
    inlet.next = std::copy_n(keys.data(), count, inlet.next);
    keys = keys.subspan(count);
  }
}

template <class Key>
std::uint64_t KeySorter<Key>::size() const {
  std::uint64_t keys = 0;
  for (const Inlet& inlet : inlets_) keys += inlet.granted - (inlet.end - inlet.next);
  return keys;
}

template <class Key>
void KeySorter<Key>::return_rooms() {
  for (unsigned writer = 0; writer < inlets_.size(); ++writer) {
    Inlet& inlet = inlets_[writer];
    const std::size_t unused = inlet.end - inlet.next;
    state_->return_room(writer, unused);
    inlet = {.granted = inlet.granted - unused};
  }
}

template <class Key>
void KeySorter<Key>::spill() {
  return_rooms();
  state_->spill_all();
}

template <class Key>
void KeySorter<Key>::save(CheckpointWriter& out) {
  out.put(size());
  state_->queue().save(out);
}

template <class Key>
void KeySorter<Key>::load(CheckpointReader& in) {
  inlets_[0].granted = in.get<std::uint64_t>();
  state_->queue().load(in);
}

template <class Key>
void KeySorter<Key>::sort(std::size_t memory) {
  return_rooms();
  state_->start_merge(size(), memory);
  next_slice();
}

template <class Key>
void KeySorter<Key>::next_slice() {
  const std::span<Key> slice = state_->merger().next();
  front_ = slice.data();
  slice_end_ = front_ + slice.size();
  if (slice.empty()) state_.reset();
}

template <class Key>
void KeySorter<Key>::for_each_slice(const SliceTaker<Key>& take) {
  if (empty()) return;
  front_ = slice_end_ = nullptr;
  state_->merger().for_each(take);
  state_.reset();
}

template class KeySorter<std::uint64_t>;
template class KeySorter<WideKey>;

}  // namespace graphmill
