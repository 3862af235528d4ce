#include "derive/largest_component.hpp"

#include "analyses/wcc.hpp"
#include "graphmill/shuffle.hpp"
#include "import/graph_merge.hpp"
#include "import/import_plan.hpp"
#include "io/memory_plan.hpp"
#include "io/scratch_space.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

// weak_components() has a context of its own, which leaves alone what ours holds.
NodeColumn<Node> find_roots(Context& context, const Graph& graph) {
  context.phase("components");
  Settings settings = context.settings();
  settings.memory = context.cap();
  settings.scratch = context.scratch().folders();
  settings.direct_io = context.direct_io();
  settings.ranks = nullptr;
  NodeColumn<Node> roots(context, graph.info().nodes);
  NodeEditor<Node> editor(roots);
  Job job(graph, settings, "");
  job.set_aside(context.budget().total() - context.budget().available());
  const auto found = weak_components(job);
  NodeReader<Node> reader(found);
  for (Node node = 0; node < roots.size(); ++node) editor[node] = reader[node];
  editor.finish();
  const Stats stats = job.finish();
  context.note_read(stats.bytes_read);
  context.note_written(stats.bytes_written);
  return roots;
}

struct Members {
  std::uint32_t count = 0;
  Ordinal least{};

  void add(const Members& more) {
    least = count == 0 ? more.least : std::min(least, more.least);
    count += more.count;
  }
};

Node root_of_largest(Context& context, const Store& store, const NodeColumn<Node>& roots) {
  NodeColumn<Members> components(context, roots.size());
  Shuffle<Members> shuffle(components, spare_after(context, 2 * kCursorBytes));
  NodeReader<Node> root_of(roots);
  OrdinalLookup ordinal_of(context, store);
  // Most neighbours in node order are in one component, and go in one message.
  for (Node node = 0; node < roots.size();) {
    const Node root = root_of[node];
    Members run;
    for (; node < roots.size() && root_of[node] == root; ++node) run.add({1, ordinal_of(node)});
    shuffle.send(0, root, run);
  }
  shuffle.scatter(components, [](Members& all, const Members& more) { all.add(more); });

  using Candidate = std::pair<Members, Node>;
  Candidate best;
  NodeReader<Members> reader(components);
  for (Node node = 0; node < roots.size(); ++node) {
    const Members each = reader[node];
    if (std::tie(each.count, best.first.least) > std::tie(best.first.count, each.least)) best = {each, node};
  }
  return best.second;
}

}  // namespace

Manifest keep_largest_component(Context& context, const Graph& graph, StagedFolder& folder) {
  // A node that stays keeps all its arcs, and so its sketch.
  std::vector<MergeInput> inputs;
  inputs.push_back(trim(context, graph, {}));
  NodeColumn<Node> roots = find_roots(context, graph);
  const Node largest = root_of_largest(context, graph.store(), roots);
  roots.update([largest](Node& root) { root = root == largest ? root : kNoNode; });
  inputs[0].kept = std::move(roots);
  return merge_inputs(context, std::move(inputs), rule_of(graph.store().manifest()).value_or(Duplicates::min), folder);
}

}  // namespace graphmill
