#include "store/arc_sorter.hpp"

#include <algorithm>
#include <array>
#include <mutex>
#include <type_traits>

#include "graphmill/sorter.hpp"
#include "store/arc_keys.hpp"
#include "store/slice_writer.hpp"
#include "store/sorted_merge.hpp"

namespace graphmill {
namespace {

// Keys go to the sorter in batches that stay in the first-level cache.
constexpr std::size_t kKeyBatch = 512;
// Encoded blocks that await their turn get this fraction of the memory, up to more than a slice ever encodes to.
constexpr std::size_t kBacklogShare = 12;
constexpr std::size_t kMostBacklogBytes = 4 * kMiB;

// What a Spool takes.
constexpr std::size_t kRemainderBytes = kMiB;

// `memory` less `part`, but never 0, which a sorter would take to mean "no change".
std::size_t what_remains(std::size_t memory, std::size_t part) { return memory > part ? memory - part : 1; }

// Calls use(layout) with the ArcLayout of a shape.
template <class Use>
auto with_layout(const ViewShape& shape, const Use& use) {
  if (shape.weighted) return shape.timed ? use(ArcLayout<true, true>{}) : use(ArcLayout<true, false>{});
  return shape.timed ? use(ArcLayout<false, true>{}) : use(ArcLayout<false, false>{});
}

}  // namespace

class ArcSorter::Keys {
 public:
  virtual ~Keys() = default;
  virtual void add(unsigned worker, const ArcBatch& arcs, bool both_ways) = 0;
  virtual void spill() = 0;
  virtual void save(CheckpointWriter& out) = 0;
  virtual void load(CheckpointReader& in) = 0;
  virtual ViewRecord write(StagedFolder& folder, View view, Duplicates duplicates, std::size_t memory,
                           const SortedArcs& sorted) = 0;
  virtual std::optional<ViewRecord> write_remainders(StagedFolder& folder) = 0;
};

template <class Layout>
class ArcSorter::KeysOf final : public Keys {
  using Key = typename Layout::Key;
  using Sorted = Sorter<Key>;

 public:
  KeysOf(Context& context, std::size_t memory, const ViewShape& shape)
      : context_(&context), shape_(shape), sorter_(make_sorter(memory)) {}

  void add(unsigned worker, const ArcBatch& arcs, bool both_ways) override {
    std::array<Key, kKeyBatch> keys;
    const std::size_t step = both_ways ? kKeyBatch / 2 : kKeyBatch;
    for (std::size_t first = 0; first < arcs.sources.size(); first += step) {
      const std::size_t end = std::min(arcs.sources.size(), first + step);
      std::size_t count = 0;
      for (std::size_t i = first; i < end; ++i) {
        const Node source = arcs.sources[i];
        const Node target = arcs.targets[i];
        const double weight = arcs.weight(i);
        const double time = arcs.time(i);
        keys[count++] = Layout::key(source, target, weight, time);
        // NOLINTNEXTLINE(readability-suspicious-call-argument): this is the reverse arc
        if (both_ways && source != target) keys[count++] = Layout::key(target, source, weight, time);
      }
      sorter_->append({keys.data(), count}, worker);
    }
  }

  void spill() override { sorter_->spill(); }
  void save(CheckpointWriter& out) override { sorter_->save_runs(out); }
  void load(CheckpointReader& in) override { sorter_->load_runs(in); }

  ViewRecord write(StagedFolder& folder, View view, Duplicates duplicates, std::size_t memory,
                   const SortedArcs& sorted) override {
    const std::size_t backlog = std::min(elastic(memory) / kBacklogShare, context_->threads() * kMostBacklogBytes);
    sorter_->sort(what_remains(elastic(memory) - backlog, duplicates == Duplicates::sum ? kRemainderBytes : 0));
    const typename RepeatMerger<Layout>::TakeRemainder take_remainder = [this](const Key& arc) {
      const std::scoped_lock lock(mutex_);
      if (!remainders_) remainders_.emplace(*context_);
      remainders_->push(arc);
    };
    SliceWriter<Layout> writer(*context_, folder, view, shape_, duplicates, backlog / context_->threads(),
                               take_remainder);
    const auto take = [&](unsigned worker, std::uint64_t slice, std::span<Key> keys) {
      writer.add(worker, slice, keys);
    };
    if (sorted.parts == 0) {
      sorter_->for_each_batch(take);
    } else {
      SortedMerge<Layout, Sorted>(*context_, sorted, *sorter_).for_each_batch(take);
    }
    sorter_.reset();
    return writer.finish();
  }

  std::optional<ViewRecord> write_remainders(StagedFolder& folder) override {
    if (!remainders_) return std::nullopt;
    remainders_->finish();
    context_->phase("sort", "arcs", remainders_->size());
    const std::size_t memory = what_remains(context_->spare(), kRemainderBytes);
    sorter_ = make_sorter(memory);
    for (auto arcs = remainders_->read(); !arcs.empty();) sorter_->append(arcs.take());
    return write(folder, View::remainders, Duplicates::keep, memory, {});
  }

 private:
  [[nodiscard]] std::size_t elastic(std::size_t memory) const {
    return what_remains(memory, SliceWriter<Layout>::bytes(*context_, shape_));
  }

  [[nodiscard]] std::unique_ptr<Sorted> make_sorter(std::size_t memory) const {
    // Shrinking would cost STXXL a pass, so it leaves space for the writer and the backlog from the start. They can
    // have what the caller keeps for making the arcs.
    const std::size_t at_writing = elastic(std::max(memory, context_->spare()));
    const std::size_t bytes =
        sizeof(Key) > sizeof(WideKey) ? std::min(memory, at_writing - at_writing / kBacklogShare) : memory;
    return std::make_unique<Sorted>(*context_, bytes, context_->threads());
  }

  Context* context_;
  ViewShape shape_;
  std::unique_ptr<Sorted> sorter_;
  std::mutex mutex_;
  std::optional<Spool<Key>> remainders_;
};

ArcSorter::ArcSorter(Context& context, std::size_t memory, const ViewShape& shape)
    : keys_(with_layout(shape, [&]<class Layout>(Layout) -> std::unique_ptr<Keys> {
        return std::make_unique<KeysOf<Layout>>(context, memory, shape);
      })) {}

ArcSorter::~ArcSorter() = default;

void ArcSorter::add(unsigned worker, const ArcBatch& arcs) { keys_->add(worker, arcs, false); }

void ArcSorter::add_both_ways(unsigned worker, const ArcBatch& arcs) { keys_->add(worker, arcs, true); }

void ArcSorter::spill() { keys_->spill(); }
void ArcSorter::save(CheckpointWriter& out) { keys_->save(out); }
void ArcSorter::load(CheckpointReader& in) { keys_->load(in); }

ViewRecord ArcSorter::write(StagedFolder& folder, View view, Duplicates duplicates, std::size_t memory,
                            const SortedArcs& sorted) {
  return keys_->write(folder, view, duplicates, memory, sorted);
}

std::optional<ViewRecord> ArcSorter::write_remainders(StagedFolder& folder) { return keys_->write_remainders(folder); }

std::size_t ArcSorter::writing_bytes(const Context& context, const ViewShape& shape) {
  return with_layout(shape, [&]<class Layout>(Layout) { return SliceWriter<Layout>::bytes(context, shape); });
}

std::size_t ArcSorter::merging_bytes(const Context& context, const ViewShape& shape) {
  return with_layout(
      shape, [&]<class Layout>(Layout) { return SortedMerge<Layout, Sorter<typename Layout::Key>>::bytes(context); });
}

}  // namespace graphmill
