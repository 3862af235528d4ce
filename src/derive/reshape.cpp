#include "derive/reshape.hpp"

#include "derive/node_images.hpp"
#include "formats/ids_text.hpp"
#include "import/class_streams.hpp"
#include "import/id_sorter.hpp"
#include "import/import_plan.hpp"
#include "import/joined_arcs.hpp"
#include "import/labelling.hpp"
#include "import/numbering.hpp"
#include "import/preflight.hpp"
#include "import/resketch.hpp"
#include "store/arc_batcher.hpp"
#include "store/labels.hpp"

namespace graphmill {
namespace {

template <class Id>
Id id_of(const NodeImage& image) {
  if constexpr (std::is_integral_v<Id>) {
    return parse_integer_id(image.id).value();
  } else {
    return image.id;
  }
}

class Reshaper {
 public:
  Reshaper(Context& context, const Store& store, const ImportOptions& options, StagedFolder& folder)
      : context_(context),
        store_(store),
        folder_(folder),
        symmetrizes_(options.symmetrize && store.info().directed),
        reverses_(options.reverse && !options.symmetrize && store.info().directed),
        images_(context, store, options, reverses_),
        drops_loops_(options.drop_self_loops && !images_.bipartite()),
        manifest_(store.manifest()) {
    manifest_.version = kFormatVersion;
    manifest_.duplicates = options.duplicates.value_or(rule_of(manifest_).value_or(Duplicates::min));
    Reading& reading = manifest_.reading;
    reading.directed = reading.directed && !symmetrizes_;
    reading.named = images_.named();
    reading.bipartite = images_.bipartite();
    // Counts that are added up no more are weights like any others.
    reading.weighted = reading.weighted || (store.info().weighted && manifest_.duplicates != Duplicates::sum);
    if (reading.schema && !options.map.empty())
      reading.schema->hex_ids = reading.schema->signed_ids = reading.schema->ids_given = false;
    if (reading.schema && options.duplicates) reading.schema->duplicates_given = true;
  }

  Manifest run() {
    write_arcs(images_.named() ? number<std::string_view>() : number<std::uint64_t>());
    if (store_.info().labelled) keep_labels();
    return manifest_;
  }

 private:
  // Old nodes that become one.
  struct Group {
    std::uint32_t members;
    std::uint32_t node_class;
  };

  template <class Id>
  ClassStreams<Sketch> sketch() {
    ClassStreams<SketchedNode> words(context_);
    images_.for_each([&](const NodeImage& image) { words.put(image.node_class, {word_for(id_of<Id>(image))}); });
    const Sketching how{manifest_.reading, !reverses_, reverses_ || symmetrizes_, drops_loops_};
    return {context_, sketch_arcs(context_, store_.out(), {}, words.to_column(), how), store_.ids().record};
  }

  // Writes the new ids. Leaves their groups in that order, and the members of each group in turn.
  template <class Id>
  void write_ids(Spool<Group>& groups, Spool<Node>& members) {
    ClassStreams<Sketch> sketches = sketch<Id>();
    context_.phase("number", "ids");
    NodeWriter writer(context_, folder_, images_.named());
    const std::size_t memory = spare_after(context_, kCursorBytes);
    IdSorter<Id> sorter(context_, memory);
    images_.for_each([&](const NodeImage& image) {
      const std::uint64_t note = std::uint64_t{image.node} << kSketchBits | sketches.get(image.node_class);
      sorter.add(0, {image.side, id_of<Id>(image), note});
    });
    std::uint32_t count = 0;
    drain_groups(
        sorter, memory,
        [&](std::uint64_t note) {
          members.push(static_cast<Node>(note >> kSketchBits));
          ++count;
        },
        [&](Side side, Id id, std::uint64_t notes) {
          groups.push({std::exchange(count, 0), writer.add(id, static_cast<Sketch>(notes), side)});
        });
    groups.finish();
    members.finish();
    manifest_.ids = writer.finish();
  }

  // The new number of each old node.
  template <class Id>
  NodeColumn<Node> number() {
    Spool<Group> groups(context_);
    Spool<Node> members(context_);
    write_ids<Id>(groups, members);
    NodeColumn<Node> numbers(context_, store_.info().nodes);
    Shuffle<Node> shuffle(numbers, spare_after(context_, 2 * kCursorBytes));
    auto next = class_starts(manifest_.ids.class_sizes);
    auto member = members.read();
    for (auto group = groups.read(); !group.empty(); group.pop()) {
      const auto number = static_cast<Node>(next[group.front().node_class]++);
      for (std::uint32_t i = 0; i < group.front().members; ++i, member.pop()) shuffle.send(0, member.front(), number);
    }
    shuffle.scatter(numbers, [](Node& state, Node number) { state = number; });
    return numbers;
  }

  void write_arcs(const NodeColumn<Node>& numbers) {
    const GraphInfo& info = store_.info();
    const Duplicates rule = manifest_.duplicates.value();
    const bool both_ways = !manifest_.reading.directed;
    context_.phase("translate", "arcs", store_.out().arcs());
    const std::size_t all = context_.spare();
    const auto [scans, for_join, for_sort] = plan_memory(
        context_, {{.least = joining_bytes(context_, store_.out(), kAllColumns)}, {.weight = 1}, {.weight = 1}});
    ArcSorter sorter(context_, for_sort, {manifest_.ids.nodes, info.weighted || rule == Duplicates::sum, info.timed});
    ArcBatcher batcher(context_, sorter, both_ways);
    // Returns how many of the view's edges are self-loops now.
    const auto add_edges = [&, memory = for_join](const Adjacency& view) {
      struct alignas(64) Count {
        std::uint64_t loops = 0;
      };
      std::vector<Count> counts(context_.threads());
      renumber_arcs(context_, view, {.one_arc_an_edge = !info.directed}, numbers, memory,
                    [&](unsigned worker, Node source, Node target, double weight, double time) {
                      counts[worker].loops += source == target ? 1 : 0;
                      if (source == target && drops_loops_) return;
                      if (reverses_) std::swap(source, target);
                      batcher.add(worker, source, target, weight, time);
                    });
      std::uint64_t loops = 0;
      for (const Count& count : counts) loops += count.loops;
      return loops;
    };
    const std::uint64_t loops = add_edges(store_.out());
    const Adjacency* const remainders = rule == Duplicates::sum ? store_.remainders() : nullptr;
    const std::uint64_t loop_remainders = remainders != nullptr ? add_edges(*remainders) : 0;
    batcher.flush();

    context_.phase("sort", "arcs", (info.edges - loops) * (both_ways ? 2 : 1) + (drops_loops_ ? 0 : loops));
    ViewRecord& out = manifest_.out = sorter.write(folder_, View::out, rule, all);
    manifest_.remainders = sorter.write_remainders(folder_);

    // The counts are of the original inputs. A remainder has been merged too, but was no repeat.
    const ViewRecord& before = store_.out().record();
    out.weights_lost = out.weights_lost || before.weights_lost;
    out.arcs_merged += before.arcs_merged * (symmetrizes_ ? 2 : 1);
    if (remainders != nullptr) {
      const std::uint64_t own_loops = remainders->record().self_loops;
      const std::uint64_t edges = (remainders->arcs() - own_loops) / (info.directed ? 1 : 2) + own_loops;
      out.arcs_merged -= (edges - loop_remainders) * (both_ways ? 2 : 1);
    }
    if (drops_loops_) manifest_.self_loops_dropped += loops + before.loops_merged;
    if (!drops_loops_) out.loops_merged += before.loops_merged - loop_remainders;
  }

  // Of the nodes that keep their ids.
  void keep_labels() {
    manifest_.labels = write_labels(context_, folder_, manifest_, [&](const LabelTaker& take) {
      LabelLookup labels(context_, store_);
      std::uint32_t ordinal = 0;
      images_.for_each([&](const NodeImage& image) {
        const std::string_view label = labels.label(Ordinal{ordinal++});
        if (!image.renamed && !label.empty()) take(image.side, image.id, label);
      });
    });
  }

  Context& context_;
  const Store& store_;
  StagedFolder& folder_;
  bool symmetrizes_;
  bool reverses_;  // in a bipartite graph the sides change too, since sources are on the left
  NodeImages images_;
  bool drops_loops_;
  Manifest manifest_;
};

}  // namespace

Manifest reshape_graph(Context& context, const Store& store, const ImportOptions& options, StagedFolder& folder) {
  const Claim margin = claim_margin(context);
  return Reshaper(context, store, options, folder).run();
}

}  // namespace graphmill
