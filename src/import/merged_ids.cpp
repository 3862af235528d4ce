#include "import/merged_ids.hpp"

#include <vector>

#include "import/class_streams.hpp"
#include "import/id_cursor.hpp"
#include "import/node_writer.hpp"
#include "import/numbering.hpp"

namespace graphmill {
namespace {

// A node's number is known only once the sizes of all classes are.
struct [[gnu::packed]] PositionInClass {
  Node position = kNoNode;
  std::uint8_t node_class = 0;
};

template <class Id>
class IdMerge {
 public:
  IdMerge(Context& context, std::span<MergeInput> inputs, StagedFolder& folder)
      : context_(context), writer_(context, folder, !std::is_integral_v<Id>) {
    sources_.reserve(inputs.size());
    for (MergeInput& input : inputs) {
      const Store& store = input.graph.store();
      Source& source = sources_.emplace_back(Source{&input, {context, store}, ClassStreams<PositionInClass>(context)});
      if (input.kept) source.kept.emplace(context, *input.kept, store.ids().record);
      if (input.sketches) {
        source.own_sketches.emplace(context, *input.sketches, store.ids().record);
      } else {
        source.stored_sketches.emplace(context, store.ids().sketches.value(), store.info().nodes);
      }
      input.kept.reset();
      input.sketches.reset();
    }
  }

  IdRecord run() {
    std::uint64_t ids = 0;
    for (const Source& source : sources_) ids += source.input->graph.info().nodes;
    context_.phase("number", "ids", ids);
    for (std::uint64_t done = 0; find_least(); take_least()) {
      done += least_.size();
      if (done >= kIdsPerAdvance) context_.advance(std::exchange(done, 0));
    }
    const PerClass starts = class_starts(sizes_);
    for (Source& source : sources_) {
      source.input->numbers = source.positions.to_column([&](PositionInClass at) -> Node {
        return at.position == kNoNode ? kNoNode : starts[at.node_class] + at.position;
      });
    }
    return writer_.finish();
  }

 private:
  static constexpr std::uint64_t kIdsPerAdvance = 4096;

  struct Source {
    MergeInput* input;
    IdCursor<Id> ids;
    ClassStreams<PositionInClass> positions;
    std::optional<ClassStreams<Node>> kept{};
    std::optional<ClassStreams<Sketch>> own_sketches{};  // or else the next
    std::optional<SketchReader> stored_sketches{};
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
    bool kept = false;
    for (Source* source : least_) {
      const unsigned node_class = source->ids.node_class();
      sketch |= source->own_sketches ? source->own_sketches->get(node_class) : source->stored_sketches.value().next();
      kept |= !source->kept || source->kept->get(node_class) != kNoNode;
    }
    PositionInClass at;
    if (kept) {
      const unsigned node_class = writer_.add(key.second, sketch, key.first);
      at = {sizes_[node_class]++, static_cast<std::uint8_t>(node_class)};
    }
    for (Source* source : least_) {
      source->positions.put(source->ids.node_class(), at);
      source->ids.pop();
    }
  }

  Context& context_;
  NodeWriter writer_;
  std::vector<Source> sources_;
  std::vector<Source*> least_;  // those that are at the least id
  PerClass sizes_{};
};

}  // namespace

IdRecord merge_ids(Context& context, std::span<MergeInput> inputs, StagedFolder& folder) {
  return with_id_type(inputs[0].graph.store(),
                      [&]<class Id>(Id) { return IdMerge<Id>(context, inputs, folder).run(); });
}

}  // namespace graphmill
