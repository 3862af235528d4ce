#include "import/merged_ids.hpp"

#include <vector>

#include "import/class_streams.hpp"
#include "import/id_cursor.hpp"
#include "import/node_writer.hpp"
#include "import/numbering.hpp"

namespace graphmill {
namespace {

// A node's number is known only once the sizes of all classes are.
struct [[gnu::packed]] PlaceInClass {
  Node place = kNoNode;
  std::uint8_t node_class = 0;
};

template <class Id>
class IdMerge {
 public:
  IdMerge(Context& context, std::span<MergeInput> inputs, const Trimming& trimming, StagedFolder& folder)
      : context_(context), writer_(context, folder, !std::is_integral_v<Id>) {
    sources_.reserve(inputs.size());
    for (MergeInput& input : inputs) {
      const StoredFile& sketches = input.own_sketches ? *input.own_sketches : input.store->ids().sketches.value();
      sources_.push_back({&input,
                          {context, *input.store},
                          {context, sketches, input.store->info().nodes},
                          ClassStreams<PlaceInClass>(context)});
    }
    if (trimming.kept_nodes) kept_.emplace(context, trimming.kept_nodes->store());
  }

  IdRecord run() {
    std::uint64_t ids = 0;
    for (const Source& source : sources_) ids += source.input->store->info().nodes;
    context_.phase("number", "ids", ids);
    for (std::uint64_t done = 0; find_least(); take_least()) {
      done += least_.size();
      if (done >= kIdsPerAdvance) context_.advance(std::exchange(done, 0));
    }
    const PerClass starts = class_starts(sizes_);
    for (Source& source : sources_) {
      source.input->numbers = source.places.in_node_order(
          [&](PlaceInClass at) -> Node { return at.place == kNoNode ? kNoNode : starts[at.node_class] + at.place; });
    }
    return writer_.finish();
  }

 private:
  static constexpr std::uint64_t kIdsPerAdvance = 4096;

  struct Source {
    MergeInput* input;
    IdCursor<Id> ids;
    SketchReader sketches;
    ClassStreams<PlaceInClass> places;
  };

  bool find_least() {
    least_.clear();
    for (Source& source : sources_) {
      if (source.ids.empty()) continue;
      const auto order = least_.empty() ? std::strong_ordering::less : source.ids.key() <=> least_[0]->ids.key();
      if (std::is_lt(order)) least_.clear();
      if (std::is_lteq(order)) least_.push_back(&source);
    }
    return !least_.empty();
  }

  void take_least() {
    const auto key = least_[0]->ids.key();
    Sketch sketch = 0;
    for (Source* source : least_) sketch |= source->sketches.next();
    PlaceInClass at;
    if (!kept_ || kept_->seek(key)) {
      const unsigned node_class = writer_.add(key.second, sketch, key.first);
      at = {sizes_[node_class]++, static_cast<std::uint8_t>(node_class)};
    }
    for (Source* source : least_) {
      source->places.put(source->ids.node_class(), at);
      source->ids.pop();
    }
  }

  Context& context_;
  NodeWriter writer_;
  std::vector<Source> sources_;
  std::vector<Source*> least_;  // those that are at the least id
  std::optional<IdCursor<Id>> kept_;
  PerClass sizes_{};
};

}  // namespace

IdRecord merge_ids(Context& context, std::span<MergeInput> inputs, const Trimming& trimming, StagedFolder& folder) {
  return with_id_type(*inputs[0].store,
                      [&]<class Id>(Id) { return IdMerge<Id>(context, inputs, trimming, folder).run(); });
}

}  // namespace graphmill
