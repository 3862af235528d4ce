#include "import/resketch.hpp"

#include "import/joined_arcs.hpp"
#include "io/shared_bits.hpp"

namespace graphmill {

NodeColumn<Sketch> sketch_arcs(Context& context, const Adjacency& view, const ArcFilter& filter,
                               const NodeColumn<SketchedNode>& nodes, const Sketching& how) {
  struct [[gnu::packed]] Source {
    std::uint64_t word;
    Node node;
  };
  context.phase("count", "arcs", view.arcs());
  const auto [scans, for_hubs, for_join, for_shuffle] =
      plan_memory(context, {{.least = joining_bytes(context, view, {})},
                            {.weight = 2, .most = view.nodes() * sizeof(Sketch)},
                            {.weight = 4},
                            {.weight = 1}});
  NodeColumn<Sketch> sketches(context, view.nodes());
  // The first nodes get most marks, and those need not be shuffled.
  const Buffer<Sketch> hubs(context.budget(), for_hubs / sizeof(Sketch));
  Shuffle<Mark> marks(sketches, for_shuffle);
  const auto add = [&, first = hubs.span()](unsigned worker, Node node, Mark mark) {
    node < first.size() ? add_shared_bit(first[node], bit_of(mark)) : marks.send(worker, node, mark);
  };
  const Marker marker(how.kind);
  join_arcs(
      context, view, filter, {}, nodes, for_join,
      [&](Node node, SketchedNode source, const ArcBlock&, std::uint32_t) {
        return source.kept ? std::optional(Source{source.word, how.backward ? node : 0}) : std::nullopt;
      },
      [&](unsigned worker, SketchedNode target, Node node, Source source) {
        if (how.drops_loops && source.word == target.word) return;
        const Mark mark = marker(source.word, target.word);
        if (how.forward) add(worker, node, mark);
        if (how.backward) add(worker, source.node, mark);
      });
  marks.scatter(sketches, [](Sketch& sketch, Mark mark) { sketch |= bit_of(mark); });
  sketches.update([&](Sketch& sketch, Node node) { sketch |= node < hubs.size() ? hubs[node] : Sketch{0}; });
  return sketches;
}

}  // namespace graphmill
