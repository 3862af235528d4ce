// Weak components at several thresholds of weight. From the greatest threshold down, each one's components are those
// of the one before, joined by the band of edges between the two. So the graph is read once: the first band is united
// as it passes, and the others wait in scratch.
#include <fmt/format.h>

#include <numeric>

#include "analyses/contraction/union_find.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "io/memory_plan.hpp"
#include "scaffold/groups.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {

auto fields_of(const ThresholdOptions& o) { return std::tie(o.thresholds); }

namespace {

constexpr std::size_t kMostThresholds = kMaxStateBytes / sizeof(Group);

// As given.
std::vector<double> checked_thresholds(const ThresholdOptions& options) {
  if (options.thresholds.empty() || options.thresholds.size() > kMostThresholds) {
    throw UsageError(fmt::format("--threshold is given from 1 to {} times", kMostThresholds));
  }
  if (options.thresholds.size() > 1 && (options.groups.sizes || options.groups.min_size > 0)) {
    throw UsageError("--sizes and --min-size take one --threshold; for several, use --with-size");
  }
  std::vector<double> values;
  for (const std::string& text : options.thresholds) {
    const std::optional<double> value = parse_number(text);
    if (!value) throw UsageError(fmt::format("--threshold: {} {}", excerpt(text), why_not_a_number(text)));
    if (std::ranges::count(values, *value) > 0) throw UsageError(fmt::format("--threshold {} is given twice", text));
    values.push_back(*value);
  }
  return values;
}

// For each threshold that is done, from the greatest, the least node of each node's component.
struct ThresholdRoots {
  void save(CheckpointWriter& out) const {
    out.put(columns.size());
    for (const NodeColumn<Node>& column : columns) column.save(out);
  }
  void load(CheckpointReader& in) {
    for (auto left = in.get<std::size_t>(); left > 0; --left) columns.emplace_back(*job, job->nodes()).load(in);
  }

  Analysis* job;
  std::vector<NodeColumn<Node>> columns{};
};

// Unites the edges of the first of `falling`, and posts each other to the band of the first that it reaches. An edge
// whose ends are united already is of no use to any band, and where there are hubs that is so of most.
std::uint64_t split_into_bands(Analysis& job, std::span<const double> falling, WindowUnion& sets,
                               PartitionedRuns& bands) {
  const bool directed = job.info().directed;
  for_each_block(job.context(), job.store().out(), {.weights = true}, [&](unsigned worker, const ArcBlock& block) {
    std::uint32_t arc = 0;
    for (Node source = block.first_node; source < block.first_node + block.nodes; ++source) {
      Node head = sets.forest().head(source);
      for (; arc < block.starts[source - block.first_node + 1]; ++arc) {
        const Node target = block.targets[arc];
        const double weight = block.weight(arc);
        sets.forest().prefetch(block.targets[arc + WindowUnion::kAhead]);
        if (weight < falling.back() || (!directed && target >= source) || sets.forest().head(target) == head) continue;
        std::uint32_t band = 0;
        for (const double threshold : falling) band += weight < threshold ? 1U : 0U;
        if (band == 0) {
          head = sets.forest().head(sets.unite(worker, head, target));
        } else {
          bands.post(worker, band, source, &target, sizeof target);
        }
      }
    }
    job.advance(block.arcs());
  });
  return job.info().edges;
}

void find_roots(Analysis& job, std::span<const double> falling, ThresholdRoots& roots) {
  const std::span<const double> left = falling.subspan(roots.columns.size());
  if (left.empty()) return;
  PartitionedRuns bands(job.context(), static_cast<std::uint32_t>(left.size()), sizeof(Node),
                        left.size() > 1 ? job.memory(0.125) : 0);
  for (std::uint32_t band = 0; band < left.size(); ++band) {
    const auto unite_band = [&](const Windows&, std::uint32_t, Node, bool opens, WindowUnion& sets) -> std::uint64_t {
      if (!opens) return 0;
      if (!roots.columns.empty()) {
        roots.columns.back().for_each([&](unsigned worker, Node root, Node node) {
          if (root != node) sets.unite(worker, node, root);
        });
      }
      if (band == 0) return split_into_bands(job, left, sets, bands);
      return bands.drain(band, [&](unsigned worker, const detail::Bin& edges) {
        sets.unite_pairs(worker, {edges.targets, edges.size}, reinterpret_cast<const Node*>(edges.messages));
      });
    };
    roots.columns.push_back(connected_components(job, scan_bytes(job.context(), {.weights = true}), false, unite_band));
  }
}

// All the groups of a node, side by side.
detail::UntypedColumn side_by_side(Analysis& job, const std::vector<NodeColumn<Group>>& columns) {
  detail::UntypedColumn all(job.context(), job.nodes(), columns.size() * sizeof(Group));
  // Threads keep as many readers open as fit.
  const std::size_t kept = job.memory(1) / job.threads() / kCursorBytes;
  std::vector<std::optional<NodeReader<Group>>> readers(job.threads() * columns.size());
  const auto gather = [&](unsigned worker, const detail::ZippedPage& page) {
    for (std::size_t column = 0; column < columns.size(); ++column) {
      std::optional<NodeReader<Group>>& groups = readers[worker * columns.size() + column];
      if (!groups) groups.emplace(columns[column]);
      for (std::uint32_t i = 0; i < page.size; ++i) {
        reinterpret_cast<Group*>(page.states)[i * columns.size() + column] = (*groups)[page.first + i];
      }
      if (column >= kept) groups.reset();
    }
  };
  detail::sweep_pages(all, {.visit = gather});
  return all;
}

void write_thresholds(Analysis& job, const ThresholdOptions& options, std::span<const NodeColumn<Node>* const> roots,
                      RowSink& rows) {
  const std::size_t count = roots.size();
  std::vector<NodeColumn<Group>> members;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < count; ++i) {
    const GroupCensus census =
        find_groups(job, *roots[i], GroupLabel::least_id, job.memory(1), {}, &members.emplace_back(job, job.nodes()));
    job.summarise("components_" + options.thresholds[i], census.groups);
    job.summarise("largest_component_" + options.thresholds[i], census.largest);
    names.push_back("component_" + options.thresholds[i]);
  }
  for (std::size_t i = 0; i < count && options.groups.with_size; ++i) names.push_back("size_" + options.thresholds[i]);
  const auto fill = [&](const std::byte* state, Cell* cells) {
    const auto* const groups = reinterpret_cast<const Group*>(state);
    for (std::size_t i = 0; i < count; ++i) cells[i] = groups[i].label;
    for (std::size_t i = count; i < names.size(); ++i) cells[i] = std::uint64_t{groups[i - count].size};
    return true;
  };
  job.write(side_by_side(job, members), {{names.begin(), names.end()}, count - 1, fill}, rows);
}

}  // namespace

Stats wcc_at_thresholds(const Graph& graph, const ThresholdOptions& options, RowSink& rows, const Settings& settings) {
  const std::vector<double> thresholds = checked_thresholds(options);
  std::vector<double> falling = thresholds;
  std::ranges::sort(falling, std::greater{});
  Analysis job("--threshold", graph, options, settings);
  if (!job.use_weights({})) {
    job.warn(
        "--threshold takes every edge to weigh 1, since the graph has no weights; import takes them with "
        "--weight-column");
  }
  const Manifest& manifest = job.store().manifest();
  if (manifest.out.weights_lost && manifest.reading.schema && !manifest.reading.schema->duplicates_given) {
    job.warn(
        "the graph had repeated edges with different weights, and only the least of each was kept; import it with "
        "--duplicates max for any of them to reach a --threshold, or with --duplicates min if that is meant");
  }
  ThresholdRoots roots{&job};
  job.resume(roots);
  find_roots(job, falling, roots);
  if (thresholds.size() == 1) {
    job.write_groups(roots.columns[0], kComponents, rows);
  } else {
    std::vector<const NodeColumn<Node>*> as_given;
    as_given.reserve(thresholds.size());
    for (const double value : thresholds)
      as_given.push_back(&roots.columns[std::ranges::find(falling, value) - falling.begin()]);
    write_thresholds(job, options, as_given, rows);
  }
  return job.finish();
}

}  // namespace graphmill
