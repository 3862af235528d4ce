// Large components have low roots, because hubs come first. Those are tallied in an array; the members of the others
// are sorted by root, and their labels sorted back.
#include "passes/component_labels.hpp"

#include <algorithm>

#include "engine/node_access.hpp"
#include "passes/overheads.hpp"
#include "sort/sorter.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

struct ComponentTally {
  std::uint32_t least = 0;
  std::uint32_t size = 0;

  void add(std::uint32_t ordinal) {
    least = size == 0 ? ordinal : std::min(least, ordinal);
    ++size;
  }
};

struct ComponentCensus {
  std::uint64_t components = 0;
  std::uint64_t largest = 0;

  // Call this each time that a component grows.
  void note(const ComponentTally& component) {
    components += component.size == 1 ? 1 : 0;
    largest = std::max<std::uint64_t>(largest, component.size);
  }
};

// `members` are (root, ordinal, node), and `labels` become (node, label).
void label_sorted_members(Sorter<WideKey>& members, Sorter<std::uint64_t>& labels, ComponentCensus& census) {
  for (members.sort(); !members.empty();) {
    const Node root = high_half(members.front().high);
    for (ComponentTally component; !members.empty() && high_half(members.front().high) == root; members.pop()) {
      component.add(low_half(members.front().high));
      census.note(component);
      labels.push(join_halves(low_half(members.front().low), component.least));
    }
  }
  labels.sort();
}

// Each state becomes the least Ordinal of its component.
ComponentCensus label_components(Job& job, NodeFile& components) {
  Context& context = job.context();
  context.phase("label");
  const std::size_t third = spare_after(context, 2 * kCursorBytes) / 3;
  const Buffer<ComponentTally> low_roots(context.budget(), std::min(job.nodes(), third / sizeof(ComponentTally)));
  Sorter<WideKey> members(context, third);
  Sorter<std::uint64_t> labels(context, third);
  ComponentCensus census;
  {
    NodeReader<Node> roots(components);
    OrdinalLookup ordinals(context, job.store());
    for (Node node = 0; node < job.nodes(); ++node) {
      const Node root = roots[node];
      const auto ordinal = static_cast<std::uint32_t>(ordinals(node));
      if (root < low_roots.size()) {
        low_roots[root].add(ordinal);
        census.note(low_roots[root]);
      } else {
        members.push({.low = node, .high = join_halves(root, ordinal)});
      }
    }
  }
  label_sorted_members(members, labels, census);
  NodeEditor<std::uint32_t> editor(components);
  for (Node node = 0; node < job.nodes(); ++node) {
    std::uint32_t& state = editor[node];
    if (state < low_roots.size()) {
      state = low_roots[state].least;
    } else {
      state = low_half(labels.front());
      labels.pop();
    }
  }
  editor.finish();
  return census;
}

}  // namespace

Stats write_components(Analysis& job, NodeFile components, RowSink& rows, const GroupWords& words) {
  const ComponentCensus census = label_components(job, components);
  job.summarise(std::string(words.many), census.components);
  job.summarise(fmt::format("largest_{}", words.one), census.largest);
  job.write(components, node_rows<Ordinal>({words.one}, std::identity{}), rows);
  return job.finish();
}

}  // namespace graphmill
