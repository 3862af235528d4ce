// An import from end to end: read the input once, number its nodes, translate its edges, sort them, and publish.

#include "graphmill/graph.hpp"
#include "import/integer_edges.hpp"
#include "import/labelling.hpp"
#include "import/loop_filter.hpp"
#include "import/numbering.hpp"
#include "import/preflight.hpp"
#include "store/store.hpp"

namespace graphmill {
namespace {

class Importer {
 public:
  Importer(Context& context, const Inputs& inputs, const ImportOptions& options, StagedFolder& folder)
      : context_(context),
        inputs_(inputs),
        options_(options),
        folder_(folder),
        source_(EdgeSource::open(context, inputs, options)),
        manifest_{.reading = source_->reading(), .ids = {}, .out = {}},
        drop_self_loops_(options.drop_self_loops && !manifest_.reading.bipartite) {}

  // `home` is as for Store::open.
  Graph run(const std::filesystem::path& home) {
    write_arcs(write_ids());
    manifest_.labels = write_labels(context_, folder_, manifest_, options_, {});
    context_.phase("publish");
    write_manifest(folder_, manifest_);
    Graph graph(Store::open(folder_.open(), home));
    source_->check_claims({.nodes = graph.info().nodes, .edges = graph.info().edges});
    return graph;
  }

 private:
  void read(EdgeSink& sink) {
    LoopFilter filter(sink);
    source_->read(drop_self_loops_ ? filter : sink);
    manifest_.self_loops_dropped = filter.dropped();
    manifest_.bad_lines_skipped = source_->bad_lines_skipped();
    manifest_.rows_filtered = source_->rows_filtered();
  }

  std::unique_ptr<Numbering> read_integers() {
    auto edges = std::make_unique<IntegerEdges>(context_, manifest_.reading);
    read(*edges);
    edges->finish();
    if (suits_table(context_, *edges)) return number_by_table(context_, std::move(edges));
    if (suits_windows(context_, *edges)) return number_by_windows(context_, std::move(edges));
    return number_by_hashing(context_, std::move(edges));
  }

  std::unique_ptr<Numbering> write_ids() {
    const Reading& reading = manifest_.reading;
    IdWriter ids(context_, folder_, reading.named);
    auto numbering =
        reading.named ? number_names(context_, inputs_, reading, [&](EdgeSink& sink) { read(sink); }) : read_integers();
    numbering->number(ids);
    manifest_.ids = ids.finish();
    if (manifest_.ids.nodes == 0) refuse_empty_input(inputs_, manifest_.bad_lines_skipped);
    return numbering;
  }

  void write_arcs(std::unique_ptr<Numbering> numbering) {
    const Reading& reading = manifest_.reading;
    const std::uint64_t edges = numbering->edges();
    const std::size_t sorter_memory = context_.spare();
    // Edges without weights have weight 1, so their sums count the repeats.
    const bool weighted = reading.weighted || source_->duplicates() == Duplicates::sum;
    ArcSorter arcs(context_, sorter_memory,
                   {.nodes = manifest_.ids.nodes, .weighted = weighted, .timed = reading.timed});
    context_.phase("translate", "edges", edges);
    numbering->translate([&](unsigned worker, const ArcBatch& batch) {
      reading.directed ? arcs.add(worker, batch) : arcs.add_both_ways(worker, batch);
    });

    const std::size_t spare_before = context_.spare();
    numbering.reset();
    const std::size_t freed = context_.spare() - spare_before;
    context_.phase("sort", "arcs", reading.directed ? edges : 2 * edges);
    manifest_.out = arcs.write(folder_, View::out, source_->duplicates(), sorter_memory + freed);
  }

  Context& context_;
  const Inputs& inputs_;
  const ImportOptions& options_;
  StagedFolder& folder_;
  std::unique_ptr<EdgeSource> source_;
  Manifest manifest_;
  bool drop_self_loops_;
};

}  // namespace

Imported import_graph(const Inputs& inputs, const std::filesystem::path& folder, const ImportOptions& options,
                      const Settings& settings) {
  check_destination(folder, options.force);
  ImportContext watched(settings, folder);
  Context& context = watched.get();
  StagedFolder staged(context, folder);
  Graph graph = Importer(context, inputs, options, staged).run(folder);
  // Hours may have passed, and something may have been put there since.
  check_destination(folder, options.force);
  staged.publish();
  return {std::move(graph), context.finish()};
}

Imported import_temporary(const Inputs& inputs, const ImportOptions& options, const Settings& settings) {
  ImportContext watched(settings, {});
  Context& context = watched.get();
  StagedFolder staged(context);
  Graph graph = Importer(context, inputs, options, staged).run({});
  return {std::move(graph), context.finish()};
}

}  // namespace graphmill
