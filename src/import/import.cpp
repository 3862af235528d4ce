// An import from end to end. Files alone go straight into the new graph. Otherwise they make a graph in scratch, as do
// the lists of what to leave out, and the new graph is a merge.
#include <ranges>
#include <utility>
#include <vector>

#include "graphmill/graph.hpp"
#include "import/file_import.hpp"
#include "import/graph_merge.hpp"
#include "import/import_plan.hpp"
#include "import/preflight.hpp"
#include "io/paths.hpp"
#include "io/scratch_space.hpp"

namespace graphmill {
namespace {

class Importer {
 public:
  // `home` is as for Store::open. A temporary graph has no checkpoints.
  Importer(Context& context, const Inputs& inputs, const ImportOptions& options, std::filesystem::path home)
      : context_(context), plan_(inputs, options), home_(std::move(home)) {
    if (!plan_.doubt.empty()) context.warn(plan_.doubt);
    const std::string identity = home_.empty() ? "" : identity_of_import(context, plan_.files, plan_.options);
    if (identity.empty()) return;
    const std::filesystem::path place = absolute(follow_links(home_)).lexically_normal();
    checkpoints_ = std::make_unique<ScratchCheckpoints>(context, "import " + place.native(), identity);
  }

  Graph run(StagedFolder& folder) {
    const ImportOptions& options = plan_.options;
    const bool merges = !plan_.graphs.empty() || !options.remove.empty() || !options.keep_nodes.empty();
    const Manifest manifest =
        merges ? merge(folder) : import_files(context_, plan_.files, options, folder, checkpoints_.get());
    context_.phase("publish");
    write_manifest(folder, manifest);
    return Graph(Store::open(folder.open(), home_));
  }

  [[nodiscard]] bool resumed() const { return checkpoints_ && checkpoints_->resumed(); }
  void drop_checkpoint() {
    if (checkpoints_) checkpoints_->remove();
  }

 private:
  template <class Write>
  Graph in_scratch(const Write& write) {
    StagedFolder folder(context_);
    write_manifest(folder, write(folder));
    return Graph(Store::open(folder.open(), {}));
  }

  // Empty if the files hold no node.
  std::optional<Graph> read(const Inputs& files, const ImportOptions& options, ScratchCheckpoints* checkpoints) {
    try {
      return in_scratch(
          [&](StagedFolder& folder) { return import_files(context_, files, options, folder, checkpoints); });
    } catch (const EmptyInput&) {
      return std::nullopt;
    }
  }

  std::optional<Graph> read_files() {
    const ImportOptions& options = plan_.options;
    if (plan_.graphs.empty()) {
      return in_scratch([&](StagedFolder& folder) {
        return import_files(context_, plan_.files, options, folder, checkpoints_.get());
      });
    }
    if (plan_.files.empty() && options.nodes.empty() && options.labels.empty()) return std::nullopt;
    std::optional<Graph> graph = read(plan_.files, options, checkpoints_.get());
    if (graph) plan_.check_files(graph->info());
    return graph;
  }

  // The list may be laid out as the input is, or have just the two ends.
  std::optional<Graph> read_removed_edges(const Reading& kind) {
    const std::filesystem::path& list = plan_.options.remove;
    try {
      return read({list}, plan_.for_removed_edges(kind, true), nullptr);
    } catch (const UsageError&) {
      if (plan_.files.empty() || path_status(list).kind != PathKind::file) throw;
      return read({list}, plan_.for_removed_edges(kind, false), nullptr);
    }
  }

  Trimming read_lists(const Reading& kind) {
    Trimming trimming;
    trimming.drops_loops = plan_.options.drop_self_loops;
    if (!plan_.options.remove.empty()) trimming.removed_edges = read_removed_edges(kind);
    if (!plan_.options.keep_nodes.empty()) {
      trimming.kept_nodes = read({}, plan_.for_kept_nodes(kind), nullptr);
      if (!trimming.kept_nodes) refuse_empty_input({plan_.options.keep_nodes}, 0);
    }
    return trimming;
  }

  Manifest merge(StagedFolder& folder) {
    std::optional<Graph> files = read_files();
    const Reading kind = plan_.stored ? *plan_.stored : files.value().info().reading;
    const Duplicates rule =
        plan_.stored ? plan_.options.duplicates.value() : files.value().store().manifest().duplicates.value();
    const Trimming trimming = read_lists(kind);

    std::vector<Graph> graphs;
    if (files) graphs.push_back(*std::exchange(files, std::nullopt));
    // The first is most often the largest, so it comes last and is written only once.
    for (const std::filesystem::path& path : plan_.graphs | std::views::reverse) {
      if (graphs.size() >= most_merged_graphs()) {
        graphs = {in_scratch([&](StagedFolder& part) { return merge_graphs(context_, graphs, {}, rule, part); })};
      }
      graphs.push_back(plan_.open(path));
    }
    return merge_graphs(context_, graphs, trimming, rule, folder);
  }

  Context& context_;
  ImportPlan plan_;
  std::filesystem::path home_;
  std::unique_ptr<ScratchCheckpoints> checkpoints_;
};

// Empty if it resumed from scratch data that has not survived, and should be tried again.
std::optional<Imported> try_import(const Inputs& inputs, const std::filesystem::path& folder,
                                   const ImportOptions& options, const Settings& settings) {
  ImportContext watched(settings, folder);
  Context& context = watched.get();
  // This takes the lock, so no other import can replace the graph between our reading it and replacing it.
  StagedFolder staged(context, folder);
  Importer importer(context, inputs, options, folder);
  try {
    Graph graph = importer.run(staged);
    // Hours may have passed, and something may have been put there since.
    check_destination(folder, options.force);
    staged.publish();
    importer.drop_checkpoint();
    return Imported{std::move(graph), context.finish()};
  } catch (const InputError&) {
    importer.drop_checkpoint();
    throw;
  } catch (const IoError&) {
    if (!context.scratch().failed_check()) throw;
    importer.drop_checkpoint();
    if (!importer.resumed()) throw;
    return std::nullopt;
  }
}

}  // namespace

Imported import_graph(const Inputs& inputs, const std::filesystem::path& folder, const ImportOptions& options,
                      const Settings& settings) {
  check_destination(folder, options.force);
  if (std::optional<Imported> imported = try_import(inputs, folder, options, settings)) return std::move(*imported);
  Settings afresh = settings;
  afresh.restart = true;
  return try_import(inputs, folder, options, afresh).value();
}

Imported import_temporary(const Inputs& inputs, const ImportOptions& options, const Settings& settings) {
  ImportContext watched(settings, {});
  Context& context = watched.get();
  StagedFolder staged(context);
  Graph graph = Importer(context, inputs, options, {}).run(staged);
  return {std::move(graph), context.finish()};
}

}  // namespace graphmill
