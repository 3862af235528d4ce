#include <fmt/format.h>

#include "engine/locality/long_search.hpp"
#include "external/spool.hpp"
#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "scaffold/search/parts.hpp"
#include "scaffold/sources.hpp"

namespace graphmill::detail {
namespace {

void check_search_options(std::string_view name, const SearchOptions& options) {
  const bool has_sources = !options.sources.empty() || !options.sources_file.empty();
  if (!options.pairs_file.empty()) {
    if (has_sources || !options.targets.empty() || options.parents || !options.trace.empty() || !options.with.empty()) {
      throw UsageError("--pairs does not go with --source, --sources, --target, --parents, --trace or --with");
    }
  } else if (!has_sources) {
    throw UsageError(fmt::format("{} needs at least one --source, or --sources", name));
  }
  if (options.targets.empty()) return;
  for (const auto& [given, option] :
       {std::pair(options.top.has_value(), "--top"), std::pair(options.sort, "--sort"),
        std::pair(options.positions, "--positions"), std::pair(!options.with.empty(), "--with")}) {
    if (given) throw UsageError(fmt::format("{} does not go with --target, which prints paths", option));
  }
}

// In ascending order, perhaps with repeats. Those of a file join the checkpoint's identity.
Spool<Node> find_sources(Analysis& job, const SearchOptions& options) {
  const std::vector<Vertex> typed = job.find_nodes(options.sources, "--source");
  Sorter<Node> sorted(job.context(), options.sources_file.empty() ? typed.size() * kKiB : job.memory(0.25));
  for (const Vertex& source : typed) sorted.push(source.node);
  if (!options.sources_file.empty()) {
    find_listed_nodes(job, options.sources_file, ListValue::none,
                      [&](const Vertex& source, std::uint64_t /*number*/) { sorted.push(source.node); });
    // NOLINTNEXTLINE(readability-container-size-empty): empty() is for reading, after the sort
    if (sorted.size() == 0) throw InputError(printable(options.sources_file.string()) + ": it lists no node");
  }
  Spool<Node> sources(job.context());
  RunningChecksum digest;
  for (sorted.sort(); !sorted.empty(); sorted.pop()) {
    sources.push(sorted.front());
    digest.add(std::as_bytes(std::span(&sorted.front(), 1)));
  }
  sources.finish();
  job.identify_by(fmt::format("sources {}", digest.value()));
  return sources;
}

void activate_sources(const Spool<Node>& sources, NodeFile& states) {
  NodeEditor<std::byte> editor(states);
  for (auto source = sources.read(); !source.empty(); source.pop()) editor.activate(source.front());
  editor.finish();
}

// Only the distances within the limit are final, so only they count.
template <class Distance>
void summarise_reached(Analysis& job, const NodeColumn<Distance>& distances, std::string_view name, double limit) {
  job.phase("summary");
  struct Reached {
    std::uint64_t nodes = 0;
    double farthest = -kUnreached;
  };
  const auto [reached, farthest] = distances.fold(
      [&](Distance state) {
        const double distance = real_distance(state);
        return distance == kUnreached || distance > limit ? Reached{} : Reached{1, distance};
      },
      [](Reached a, Reached b) {
        return Reached{a.nodes + b.nodes, std::max(a.farthest, b.farthest)};
      });
  job.summarise("reached", reached);
  job.summarise(std::string(name), farthest);
  refuse_overflow(farthest);
}

template <class Distance>
void start_tree(const NodeColumn<Distance>& distances, const Spool<Node>& sources, NodeColumn<TreeNode>& tree) {
  activate_sources(sources, tree);
  tree.update(
      [](TreeNode& node, const Vertex& vertex, Distance distance) {
        node = {{real_distance(distance), vertex.source ? 0 : kNoHops, vertex.source ? vertex.ordinal : kNoOrdinal},
                vertex.ordinal,
                0};
      },
      distances);
}

}  // namespace

void refuse_overflow(double distance) {
  if (distance == kTooFar) throw InputError("a distance is too large for a double; scale the weights down");
}

template <class Distance>
void settle_distances(Analysis& job, const SearchKernels<Distance>& kernels, const Routes& along, double limit,
                      const std::vector<Vertex>& targets, NodeColumn<Distance>& distances, Totals& totals) {
  const NodeFile& file = distances;
  const auto note_targets = [&] {
    for (NodeReader<Distance> reader(file); const Vertex& target : targets) {
      if (file.owns(target.node >> file.page_bits()))
        kernels.bound.note(target.node, real_distance(reader[target.node]));
    }
    kernels.bound.share(job.job().ranks());
  };
  kernels.bound.reset(limit, targets);
  if (!file.is_clustered()) note_targets();  // a checkpoint may hold targets that have been reached
  job.search_kernel(kernels.distances, along, distances, totals, &kernels.bound);
  note_targets();
}

template <class Distance>
void run_search(Analysis& job, const SearchKind& kind, const SearchOptions& options,
                const SearchKernels<Distance>& kernels, RowSink& rows) {
  check_search_options(kind.name, options);
  if (!options.pairs_file.empty()) return search_pairs(job, kind, options, kernels, rows);
  const Spool<Node> sources = find_sources(job, options);
  const std::vector<Vertex> targets = job.find_nodes(options.targets, "--target");
  const Routes along = job.routes(options.direction);
  const bool wants_tree = options.parents || !targets.empty();

  NodeColumn<Distance> distances(job);
  NodeColumn<TreeNode> tree = wants_tree ? NodeColumn<TreeNode>(job) : NodeColumn<TreeNode>(job, 0);
  Totals totals;
  bool tree_started = false;
  if (!job.resume(distances, tree, totals, tree_started)) {
    activate_sources(sources, distances);
    kernels.start(distances);
  }
  const auto cell_of = [](Distance state) { return distance_cell<Distance>(real_distance(state)); };
  if (!tree_started) job.trace(distances, {kind.column}, cell_of);
  settle_distances(job, kernels, along, kind.limit, targets, distances, totals);
  summarise_reached(job, distances, kind.farthest, kernels.bound.limit());
  const auto is_wanted = [&](double distance) { return !options.reached_only || distance != kUnreached; };
  if (!wants_tree) {
    return job.write(distances, {kind.column}, rows,
                     [&](Distance state) { return row_if(is_wanted(real_distance(state)), cell_of(state)); });
  }

  if (!std::exchange(tree_started, true)) start_tree(distances, sources, tree);
  job.search_kernel(kernels.tree, along, tree, totals);
  if (!targets.empty()) {
    return tree.file().read_on_first_rank(
        [&] { write_paths(job, tree, targets, kind, options.reached_only, distance_cell<Distance>, rows); });
  }
  NodeRows layout = node_rows<TreeStep>({kind.column, "parent"}, [&](const TreeStep& step) {
    return row_if(is_wanted(step.distance), std::array<Cell, 2>{distance_cell<Distance>(step.distance), step.parent});
  });
  layout.ranked_by = 0;
  job.write(tree, layout, rows);
}

template void settle_distances(Analysis&, const SearchKernels<Hops>&, const Routes&, double, const std::vector<Vertex>&,
                               NodeColumn<Hops>&, Totals&);
template void settle_distances(Analysis&, const SearchKernels<double>&, const Routes&, double,
                               const std::vector<Vertex>&, NodeColumn<double>&, Totals&);
template void run_search(Analysis&, const SearchKind&, const SearchOptions&, const SearchKernels<Hops>&, RowSink&);
template void run_search(Analysis&, const SearchKind&, const SearchOptions&, const SearchKernels<double>&, RowSink&);

}  // namespace graphmill::detail
