// Turns slices of sorted arcs into a view, on all threads.
//
// A thread merges the repeats inside its slice. Then, in its turn, it takes over the arcs that earlier slices left
// without a block, finds where blocks end, and leaves its own last arcs for the next. It encodes those blocks while
// others cut theirs, and writes them in a second turn.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "io/slice_order.hpp"
#include "store/block_cutter.hpp"
#include "store/repeat_merger.hpp"
#include "store/view_writer.hpp"

namespace graphmill {

// Layout is an ArcLayout.
template <class Layout>
class SliceWriter {
 public:
  using Key = typename Layout::Key;

  // What one takes besides each thread's backlog.
  static std::size_t bytes(const Context& context, const ViewShape& shape) {
    const std::size_t carried = kMaxBlockArcs * sizeof(Key);
    return ViewWriter::bytes(context, shape) + carried + context.threads() * (BlockEncoder::bytes(shape) + carried);
  }

  // A thread whose slice encodes to more than `backlog_bytes` has to wait for earlier slices before it goes on.
  SliceWriter(Context& context, StagedFolder& folder, View view, const ViewShape& shape, Duplicates duplicates,
              std::size_t backlog_bytes, const typename RepeatMerger<Layout>::TakeRemainder& take_remainder)
      : context_(&context),
        writing_(context),
        writer_(context, folder, view, shape),
        cutting_(context),
        spanning_(duplicates, take_remainder),
        cutter_(shape.nodes, context.tuning()),
        carry_(context.budget(), cutter_.most_arcs()) {
    workers_.reserve(context.threads());
    for (unsigned i = 0; i < context.threads(); ++i) {
      workers_.push_back({{context.budget(), shape, backlog_bytes},
                          {context.budget(), cutter_.most_arcs()},
                          {duplicates, take_remainder},
                          {}});
    }
  }

  // As Sorter::for_each_batch calls it.
  void add(unsigned worker, std::uint64_t slice, std::span<Key> keys) {
    write(workers_[worker], slice, keys, false);
    context_->advance(keys.size());
  }

  ViewRecord finish() {
    write(workers_[0], slices_, {}, true);
    ViewRecord record{.weighted = Layout::kWeighted, .timed = Layout::kTimed, .times = {}, .files = {}};
    writer_.finish(record);
    spanning_.finish();
    record.arcs_merged = spanning_.arcs_merged();
    record.loops_merged = spanning_.loops_merged();
    record.weights_lost = spanning_.weights_lost();
    for (const Worker& worker : workers_) {
      record.self_loops += worker.counts.self_loops;
      record.arcs_merged += worker.merger.arcs_merged();
      record.loops_merged += worker.merger.loops_merged();
      record.weights_lost = record.weights_lost || worker.merger.weights_lost();
      record.repeats_kept += worker.counts.repeats_kept;
    }
    if (Layout::kWeighted && record.arcs != 0) record.weights = range(kWeights);
    if (Layout::kTimed && record.arcs != 0) record.times = range(kTimes);
    return record;
  }

 private:
  struct Counts {
    std::uint64_t self_loops = 0;
    std::uint64_t repeats_kept = 0;
  };

  struct Worker {
    BlockEncoder encoder;
    Buffer<Key> carried;
    RepeatMerger<Layout> merger;
    Counts counts;
  };

  // The arcs that were carried over and those of a slice, as one sequence.
  struct Arcs {
    std::span<Key> carried;
    std::span<Key> fresh;

    [[nodiscard]] std::size_t size() const { return carried.size() + fresh.size(); }
    const Key& operator[](std::size_t i) const { return i < carried.size() ? carried[i] : fresh[i - carried.size()]; }
    Arcs take(std::size_t count) {
      const std::size_t old = std::min(count, carried.size());
      const Arcs taken{carried.first(old), fresh.first(count - old)};
      *this = {carried.subspan(old), fresh.subspan(count - old)};
      return taken;
    }
  };

  static std::optional<BlockCut> next_cut(BlockCutter& cutter, const Arcs& arcs, bool last) {
    return cutter.next(
        arcs.size(), [&](std::size_t i) { return Layout::source(arcs[i]); }, last);
  }

  void write(Worker& worker, std::uint64_t slice, std::span<Key> keys, bool last) {
    // The repeats at the front may go on from the slice before.
    const std::size_t leading = worker.merger.count_leading(keys);
    keys = keys.first(leading + worker.merger.merge_all(keys.subspan(leading)));

    Arcs arcs;
    BlockCutter cutter;
    cutting_.run(slice, [&] {
      arcs = take_over(worker, keys, leading);
      cutter = cutter_;
      carry_over(arcs, last);
      ++slices_;
    });

    bool done = encode_until_full(worker, cutter, arcs, last);
    writing_.run(slice, [&] {
      worker.encoder.flush(writer_);
      while (!done) {
        done = encode_until_full(worker, cutter, arcs, last);
        worker.encoder.flush(writer_);
      }
    });
  }

  // Returns whether it came to the last block.
  static bool encode_until_full(Worker& worker, BlockCutter& cutter, Arcs& arcs, bool last) {
    while (const auto cut = next_cut(cutter, arcs, last)) {
      const Arcs block = arcs.take(cut->arcs);
      if (cut->hub && arcs.size() != 0 && Layout::ends(block[cut->arcs - 1]) == Layout::ends(arcs[0])) {
        ++worker.counts.repeats_kept;
      }
      encode(worker, *cut, block);
      if (worker.encoder.full()) return false;
    }
    return true;
  }

  Arcs take_over(Worker& worker, std::span<Key> keys, std::size_t leading) {
    std::swap(worker.carried, carry_);
    const std::span carried = worker.carried.span().first(carry_size_);
    if (leading == 0) return {carried, keys};
    const bool goes_on = !carried.empty() && Layout::repeats(carried.back(), keys[0]);
    keys[leading - 1] =
        spanning_.merge(goes_on ? carried.back() : keys[0], keys.first(leading).subspan(goes_on ? 0 : 1));
    if (leading < keys.size()) spanning_.go_on_from(worker.merger);
    return {carried.first(carried.size() - (goes_on ? 1 : 0)), keys.subspan(leading - 1)};
  }

  // Moves the shared cutter past the blocks of `arcs`, and keeps the rest.
  void carry_over(Arcs arcs, bool last) {
    while (const auto cut = next_cut(cutter_, arcs, last)) arcs.take(cut->arcs);
    if (arcs.size() > (last ? 0 : carry_.size())) throw std::logic_error("an arc from a node that does not exist");
    std::copy(arcs.fresh.begin(), arcs.fresh.end(), std::copy(arcs.carried.begin(), arcs.carried.end(), carry_.data()));
    carry_size_ = arcs.size();
  }

  static void encode(Worker& worker, const BlockCut& cut, const Arcs& arcs) {
    std::uint32_t* const ends = worker.encoder.ends();
    Node* const targets = worker.encoder.targets();
    double* const weights = worker.encoder.reals(kWeights);
    double* const times = worker.encoder.reals(kTimes);
    const Node first = cut.first_node;
    std::uint32_t loops = 0;
    std::uint32_t repeats = 0;
    std::uint64_t previous = ~std::uint64_t{0};
    std::uint32_t i = 0;
    for (const std::span<Key> keys : {arcs.carried, arcs.fresh}) {
      for (const Key key : keys) {
        targets[i] = Layout::target(key);
        if constexpr (Layout::kWeighted) weights[i] = Layout::weight(key);
        if constexpr (Layout::kTimed) times[i] = Layout::time(key);
        ends[Layout::source(key) - first] = ++i;
        loops += Layout::source(key) == Layout::target(key) ? 1 : 0;
        repeats += std::exchange(previous, Layout::ends(key)) == Layout::ends(key) ? 1 : 0;
      }
    }
    worker.counts.self_loops += loops;
    worker.counts.repeats_kept += repeats;
    worker.encoder.encode(cut);
  }

  [[nodiscard]] Range range(Column column) const {
    Range all = workers_[0].encoder.range(column);
    for (const Worker& worker : workers_) {
      const Range part = worker.encoder.range(column);
      all = {std::min(all.least, part.least), std::max(all.greatest, part.greatest)};
    }
    return all;
  }

  Context* context_;
  std::vector<Worker> workers_;

  SliceOrder writing_;
  ViewWriter writer_;

  SliceOrder cutting_;  // guards the rest
  RepeatMerger<Layout> spanning_;
  BlockCutter cutter_;
  Buffer<Key> carry_;
  std::size_t carry_size_ = 0;
  std::uint64_t slices_ = 0;
};

}  // namespace graphmill
