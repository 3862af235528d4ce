// An import from end to end. Files alone go straight into the new graph. Otherwise they make a graph in scratch, as do
// the lists of what to leave out, and the new graph is a merge. Each graph that another is derived from is in scratch
// too.
#include "import/import.hpp"

#include <ranges>
#include <utility>
#include <vector>

#include <set>
#include "formats/edge_source.hpp"
#include "formats/id_list.hpp"
#include "formats/printable.hpp"
#include "graphmill/graph.hpp"
#include "import/edge_filter.hpp"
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
  Importer(Context& context, const Inputs& inputs, const ImportOptions& options, const Derivations& derivations,
           std::filesystem::path home)
      : context_(context), plan_(inputs, options, derivations.open), steps_(derivations.steps), home_(std::move(home)) {
    if (!plan_.doubt.empty()) context.warn(plan_.doubt);
    const std::string identity = home_.empty() ? "" : identity_of_import(context, plan_.files, plan_.options);
    if (identity.empty()) return;
    const std::filesystem::path place = absolute(follow_links(home_)).lexically_normal();
    checkpoints_ = std::make_unique<ScratchCheckpoints>(context, "import " + place.native(), identity);
  }

  Graph run(StagedFolder& folder) {
    const Manifest manifest = write(steps_.size(), folder);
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

  [[nodiscard]] bool trims() const { return !plan_.options.remove.empty() || !plan_.options.keep_nodes.empty(); }
  [[nodiscard]] bool has_one_graph_alone() const {
    const ImportOptions& options = plan_.options;
    return plan_.graphs.size() == 1 && plan_.files.empty() && options.nodes.empty() && options.labels.empty() &&
           !trims() && !options.drop_self_loops;
  }

  // The graph after so many steps.
  Manifest write(std::size_t steps, StagedFolder& folder) {
    if (steps == 1 && has_one_graph_alone()) return steps_[0](context_, open_filtered(plan_.graphs[0]), folder);
    if (steps > 0) {
      return steps_[steps - 1](context_, in_scratch([&](StagedFolder& part) { return write(steps - 1, part); }),
                               folder);
    }
    if (has_one_graph_alone() && !plan_.graph_conditions.empty()) return filter(plan_.open(plan_.graphs[0]), folder);
    if (!plan_.graphs.empty() || trims()) return merge(folder);
    return import_files(context_, plan_.files, plan_.options, folder, checkpoints_.get());
  }

  Manifest filter(const Graph& graph, StagedFolder& folder) {
    ImportOptions options = plan_.options;
    options.where = plan_.graph_conditions;
    return filter_edges(context_, graph.store(), options, folder);
  }
  Graph open_filtered(const std::filesystem::path& path) {
    Graph graph = plan_.open(path);
    if (plan_.graph_conditions.empty()) return graph;
    return in_scratch([&](StagedFolder& folder) { return filter(graph, folder); });
  }

  // Empty if the files hold no node.
  std::optional<Graph> read(const Inputs& files, const ImportOptions& options, ScratchCheckpoints* checkpoints) {
    try {
      return in_scratch(
          [&](StagedFolder& folder) { return import_files(context_, files, options, folder, checkpoints); });
    } catch (const EmptyInput& empty) {
      if (files == plan_.files) empty_day_ = empty;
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
    const std::filesystem::path list = TableName(plan_.options.remove).path;
    try {
      std::optional<Graph> edges = read({list}, plan_.for_removed_edges(kind, true), nullptr);
      if (plan_.files.empty() && std::ranges::any_of(plan_.options.where, is_on_graph_column)) {
        context_.warn("--where chooses among the rows of --remove, which has such a column, and not the graph's edges");
      }
      return edges;
    } catch (const UsageError&) {
      if (path_status(list).kind != PathKind::file || (plan_.files.empty() && !plan_.take_conditions_from_list()))
        throw;
      return read({list}, plan_.for_removed_edges(kind, plan_.files.empty()), nullptr);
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
    std::uint64_t arcs_before = files ? arcs_ever_read(files->store().manifest()) : 0;
    if (files) graphs.push_back(*std::exchange(files, std::nullopt));
    // The first is most often the largest, so it comes last and is written only once.
    for (const std::filesystem::path& path : plan_.graphs | std::views::reverse) {
      if (graphs.size() >= most_merged_graphs()) {
        graphs = {in_scratch([&](StagedFolder& part) { return merge_graphs(context_, graphs, {}, rule, part); })};
      }
      graphs.push_back(open_filtered(path));
      arcs_before += arcs_ever_read(graphs.back().store().manifest());
    }
    Manifest manifest = merge_graphs(context_, graphs, trimming, rule, folder);
    if (manifest.reading.schema && plan_.options.schema)
      manifest.reading.schema->duplicates_given = plan_.options.schema->duplicates_given;
    if (empty_day_) {
      manifest.bad_lines_skipped += empty_day_->bad_lines_skipped;
      manifest.rows_filtered += empty_day_->rows_filtered;
    }
    if (!plan_.options.remove.empty() && (!trimming.removed_edges || arcs_ever_read(manifest) == arcs_before)) {
      context_.warn(
          fmt::format("{}: --remove lists none of the graph's edges", printable(plan_.options.remove.string())));
    }
    return manifest;
  }

  // Merging repeats and dropping loops leave this as it is.
  static std::uint64_t arcs_ever_read(const Manifest& manifest) {
    return manifest.out.arcs + manifest.out.arcs_merged + manifest.out.loops_merged + manifest.self_loops_dropped;
  }

  Context& context_;
  ImportPlan plan_;
  std::vector<Derivation> steps_;
  std::filesystem::path home_;
  std::optional<EmptyInput> empty_day_;
  std::unique_ptr<ScratchCheckpoints> checkpoints_;
};

// Calls import(options, settings), and again with names if the types of the files turn out to ask for them.
template <class Import>
Imported with_ids_as_typed(const Inputs& inputs, ImportOptions options, Settings settings, const Import& import) {
  std::set<std::string, std::less<>> said;
  bool again = false;
  if (settings.on_warning) {
    settings.on_warning = [&, warn = settings.on_warning](std::string_view warning) {
      if (!again) said.emplace(warning);
      if (!again || !said.contains(warning)) warn(warning);
    };
  }
  try {
    return import(options, settings);
  } catch (const NeedsNames&) {
    if (options.schema || std::ranges::any_of(inputs, Graph::is_at)) throw;
  }
  again = true;
  options.ids = IdKind::string;
  return import(options, settings);
}

// Empty if it resumed from scratch data that has not survived, and should be tried again.
std::optional<Imported> try_import(const Inputs& inputs, const std::filesystem::path& folder,
                                   const ImportOptions& options, const Settings& settings,
                                   const Derivations& derivations) {
  Context context(settings, folder);
  // This takes the lock, so no other import can replace the graph between our reading it and replacing it.
  StagedFolder staged(context, folder);
  Importer importer(context, inputs, options, derivations, folder);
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

Imported import_into(const Inputs& inputs, const std::filesystem::path& folder, const ImportOptions& options,
                     const Settings& settings, const Derivations& derivations) {
  check_destination(folder, options.force);
  return with_ids_as_typed(inputs, options, settings, [&](const ImportOptions& chosen, Settings afresh) {
    if (std::optional<Imported> imported = try_import(inputs, folder, chosen, afresh, derivations))
      return std::move(*imported);
    afresh.restart = true;
    return try_import(inputs, folder, chosen, afresh, derivations).value();
  });
}

Imported import_into_scratch(const Inputs& inputs, const ImportOptions& options, const Settings& settings,
                             const Derivations& derivations) {
  return with_ids_as_typed(inputs, options, settings, [&](const ImportOptions& chosen, const Settings& warned) {
    Context context(warned, derivations.open ? derivations.open->store().path() : "");
    StagedFolder staged(context);
    Graph graph = Importer(context, inputs, chosen, derivations, {}).run(staged);
    return Imported{std::move(graph), context.finish()};
  });
}

}  // namespace graphmill
