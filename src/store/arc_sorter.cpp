#include "store/arc_sorter.hpp"

#include <algorithm>
#include <array>
#include <type_traits>

#include "sort/key_sorter.hpp"
#include "sort/sorter.hpp"
#include "store/arc_keys.hpp"
#include "store/slice_writer.hpp"

namespace graphmill {
namespace {

// Keys go to the sorter in batches that stay in the first-level cache.
constexpr std::size_t kKeyBatch = 512;
// Encoded blocks that await their turn get this fraction of the memory, up to more than a slice ever encodes to.
constexpr std::size_t kBacklogShare = 12;
constexpr std::size_t kMostBacklogBytes = 4 * kMiB;

// `memory` less `part`, but never 0, which a sorter would take to mean "no change".
std::size_t what_remains(std::size_t memory, std::size_t part) { return memory > part ? memory - part : 1; }

}  // namespace

class ArcSorter::Keys {
 public:
  virtual ~Keys() = default;
  virtual void add(unsigned worker, const ArcBatch& arcs, bool both_ways) = 0;
  virtual ViewRecord write(StagedFolder& folder, View view, Duplicates duplicates, std::size_t memory) = 0;
};

template <class Layout>
class ArcSorter::KeysOf final : public Keys {
  using Key = typename Layout::Key;
  static constexpr bool kWide = std::is_same_v<Key, Words<3>>;
  using Sorted = std::conditional_t<kWide, Sorter<Key>, KeySorter<Key>>;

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
        const double weight = Layout::kWeighted && !arcs.weights.empty() ? arcs.weights[i] : 1;
        const double time = Layout::kTimed ? arcs.times[i] : 0;
        keys[count++] = Layout::key(source, target, weight, time);
        // NOLINTNEXTLINE(readability-suspicious-call-argument): this is the reverse arc
        if (both_ways && source != target) keys[count++] = Layout::key(target, source, weight, time);
      }
      sorter_->append({keys.data(), count}, worker);
    }
  }

  ViewRecord write(StagedFolder& folder, View view, Duplicates duplicates, std::size_t memory) override {
    const std::size_t backlog = std::min(elastic(memory) / kBacklogShare, context_->threads() * kMostBacklogBytes);
    sorter_->sort(elastic(memory) - backlog);
    SliceWriter<Layout> writer(*context_, folder, view, shape_, duplicates, backlog / context_->threads());
    sorter_->for_each_slice(
        [&](unsigned worker, std::uint64_t slice, std::span<Key> keys) { writer.add(worker, slice, keys); });
    sorter_.reset();
    return writer.finish();
  }

 private:
  [[nodiscard]] std::size_t elastic(std::size_t memory) const {
    return what_remains(memory, SliceWriter<Layout>::bytes(*context_, shape_));
  }

  [[nodiscard]] std::unique_ptr<Sorted> make_sorter(std::size_t memory) const {
    // Shrinking would cost the general sorter a pass, so it leaves out the writer and the backlog from the start.
    const std::size_t share = kWide ? elastic(memory) - elastic(memory) / kBacklogShare : memory;
    return std::make_unique<Sorted>(*context_, share, context_->threads());
  }

  Context* context_;
  ViewShape shape_;
  std::unique_ptr<Sorted> sorter_;
};

ArcSorter::ArcSorter(Context& context, std::size_t memory, const ViewShape& shape) {
  if (shape.weighted && shape.timed) {
    keys_ = std::make_unique<KeysOf<ArcLayout<true, true>>>(context, memory, shape);
  } else if (shape.weighted) {
    keys_ = std::make_unique<KeysOf<ArcLayout<true, false>>>(context, memory, shape);
  } else if (shape.timed) {
    keys_ = std::make_unique<KeysOf<ArcLayout<false, true>>>(context, memory, shape);
  } else {
    keys_ = std::make_unique<KeysOf<ArcLayout<false, false>>>(context, memory, shape);
  }
}

ArcSorter::~ArcSorter() = default;

void ArcSorter::add(unsigned worker, const ArcBatch& arcs) { keys_->add(worker, arcs, false); }

void ArcSorter::add_both_ways(unsigned worker, const ArcBatch& arcs) { keys_->add(worker, arcs, true); }

ViewRecord ArcSorter::write(StagedFolder& folder, View view, Duplicates duplicates, std::size_t memory) {
  return keys_->write(folder, view, duplicates, memory);
}

}  // namespace graphmill
