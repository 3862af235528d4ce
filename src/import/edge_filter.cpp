// Nodes keep their numbers, so the id files are copied and the arcs stay in order. The sketches would tell of arcs that
// have gone, so they are left out, and a later merge works them out again.
#include "import/edge_filter.hpp"

#include <fmt/format.h>

#include "formats/faults.hpp"
#include "formats/ids_text.hpp"
#include "formats/nearest_word.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "formats/table/row_filter.hpp"
#include "formats/times.hpp"
#include "import/class_streams.hpp"
#include "import/id_cursor.hpp"
#include "import/joined_arcs.hpp"
#include "import/preflight.hpp"
#include "store/arc_batcher.hpp"

namespace graphmill {
namespace {

constexpr std::array<std::string_view, 4> kGraphColumns{"source", "target", "weight", "time"};

std::string column_of(std::string_view condition) { return lower_case(RowFilter::column_name(condition)); }

void check_column(const GraphInfo& info, const std::string& condition) {
  const std::string column = column_of(condition);
  const auto refuse = [&](const std::string& cause) {
    throw UsageError(fmt::format("--where {}: {}", excerpt(condition), cause));
  };
  if ((column == "weight" && !info.weighted) || (column == "time" && !info.timed)) {
    refuse(fmt::format("the graph has no {}s; import takes them with --{}-column", column, column));
  }
  if (column.empty()) refuse("expected COLUMN OP VALUE, where OP is =, !=, <, <=, >, >= or in");
  if (is_on_graph_column(condition)) return;
  NearestWord nearest(column);
  for (const std::string_view known : kGraphColumns) nearest.offer(known);
  refuse(fmt::format("a stored graph has no column {}, only source, target, weight and time{}", excerpt(column),
                     nearest.hint()));
}

// The conditions on one column, whose cells are like `sample`.
RowFilter conditions_on(std::string_view column, ImportOptions options, std::string_view sample = {}) {
  std::erase_if(options.where, [&](const std::string& condition) { return column_of(condition) != column; });
  const std::array rows{SampleRow{.fields = {{sample}}, .text = {}}};
  return {options, [](std::string_view) { return std::size_t{0}; }, rows};
}

RowFilter conditions_on_numbers(std::string_view column, const ImportOptions& options, double sample) {
  RowFilter filter = conditions_on(column, options, fmt::format("{}", sample));
  filter.mark_failures(nullptr, {}, 0);  // refuses a value that is no number
  return filter;
}

// Which ends of an edge a node may be.
struct [[gnu::packed]] Ends {
  Node node;
  bool source;
  bool target;
};

NodeColumn<Ends> test_ids(Context& context, const Store& store, ImportOptions options) {
  const bool bipartite = store.info().bipartite;
  for (std::string& condition : options.where) {
    const std::string_view prefix = column_of(condition) == "source" ? kLeftPrefix : kRightPrefix;
    for (std::size_t at = 0; bipartite && (at = condition.find(prefix, at)) != std::string::npos;) {
      condition.erase(at, prefix.size());
    }
  }
  const RowFilter sources = conditions_on("source", options, store.info().named ? "" : "0");
  const RowFilter targets = conditions_on("target", options, store.info().named ? "" : "0");
  const std::vector<std::string> names(kGraphColumns.begin(), kGraphColumns.end());
  for (const RowFilter* filter : {&sources, &targets}) {
    for (const std::string& doubt : filter->doubts(names, {})) context.warn(doubt);
  }
  ClassStreams<Ends> ends(context);
  with_id_type(store, [&]<class Id>(Id) {
    for (IdCursor<Id> ids(context, store); !ids.empty(); ids.pop()) {
      const auto [side, id] = ids.key();
      const std::string text = fmt::to_string(id);
      const std::array cells{Field{text}};
      try {
        ends.put(ids.node_class(), {ids.node(), side == Side::left && sources.passes(cells),
                                    (side == Side::right || !bipartite) && targets.passes(cells)});
      } catch (const BadLine& bad) {
        throw UsageError(fmt::format("the graph's id {}", bad.what()));
      }
    }
  });
  return ends.to_column();
}

// An undirected edge passes if it does either way round.
ViewRecord write_by_ids(Context& context, const Store& store, const ImportOptions& options, const ArcFilter& filter,
                        const ViewShape& shape, StagedFolder& folder) {
  const NodeColumn<Ends> ends = test_ids(context, store, options);
  const std::size_t all = context.spare();
  const auto [scans, for_join, for_sort] =
      plan_memory(context, {{.least = joining_bytes(context, store.out(), kAllColumns)}, {.weight = 1}, {.weight = 1}});
  ArcSorter sorter(context, for_sort, shape);
  ArcBatcher batcher(context, sorter);
  const bool directed = store.info().directed;
  for_each_arc_with(context, store.out(), filter, ends, for_join,
                    [&](unsigned worker, Ends from, Ends to, double weight, double time) {
                      if ((from.source && to.target) || (!directed && to.source && from.target)) {
                        batcher.add(worker, from.node, to.node, weight, time);
                      }
                    });
  batcher.flush();
  context.phase("sort", "arcs");
  return sorter.write(folder, View::out, Duplicates::keep, all);
}

ViewRecord write_in_order(Context& context, const Adjacency& view, const ArcFilter& filter, const ViewShape& shape,
                          StagedFolder& folder) {
  KeptArcs arcs(context, view, filter, kAllColumns);
  const std::size_t memory = spare_after(context, ArcSorter::merging_bytes(context, shape));
  const auto read = [&](unsigned worker, std::uint64_t number) {
    const KeptArcs::Block block = arcs.read(worker, number);
    context.advance(static_cast<std::uint64_t>(std::ranges::count(block.sources, kNoNode)));
    return block.with_targets(block.arcs.targets);
  };
  return ArcSorter(context, memory, shape).write(folder, View::out, Duplicates::keep, memory, {view.blocks(), read});
}

void copy_nodes(Context& context, const Store& store, Manifest& manifest, StagedFolder& folder) {
  context.phase("copy", "bytes");
  const auto copy = [&](const StoredFile& file) { return file.copy_to(context, folder); };
  const IdFiles& ids = store.ids();
  manifest.ids.files = {copy(ids.ids.blocks), copy(ids.ids.index.file()), copy(ids.ordinals.blocks),
                        copy(ids.ordinals.index.file())};
  if (const LabelFiles* labels = store.labels())
    manifest.labels.files = {copy(labels->blocks), copy(labels->index.file())};
}

}  // namespace

bool is_on_graph_column(std::string_view condition) {
  return std::ranges::count(kGraphColumns, column_of(condition)) != 0;
}

Manifest filter_edges(Context& context, const Store& store, const ImportOptions& options, StagedFolder& folder) {
  const Claim margin = claim_margin(context);
  const GraphInfo& info = store.info();
  bool on_ids = false;
  for (const std::string& condition : options.where) {
    check_column(info, condition);
    on_ids = on_ids || is_one_of(column_of(condition), "source target");
  }
  ImportOptions timed = options;
  if (info.reading.time_unit == "date") timed.time_unit = TimeUnit::s;
  const RowFilter weights = conditions_on_numbers("weight", options, 0);
  const RowFilter times = conditions_on_numbers("time", timed, store.times().greatest);
  const ArcFilter filter{.strike = [&](const ArcBlock& arcs, std::span<Node> sources) {
    weights.mark_failures(arcs.weights, sources, kNoNode);
    times.mark_failures(arcs.times, sources, kNoNode);
  }};

  context.phase("filter", "arcs", store.out().arcs());
  const ViewShape shape{info.nodes, info.weighted, info.timed};
  const ViewRecord& before = store.out().record();
  Manifest manifest = store.manifest();
  manifest.out = on_ids ? write_by_ids(context, store, options, filter, shape, folder)
                        : write_in_order(context, store.out(), filter, shape, folder);
  manifest.out.arcs_merged = before.arcs_merged;
  manifest.out.loops_merged = before.loops_merged;
  manifest.out.weights_lost = before.weights_lost;
  manifest.remainders.reset();
  manifest.version = kFormatVersion;
  const std::uint64_t left = describe(manifest).edges;
  if (left == 0 && info.edges > 0) context.warn("--where leaves none of the graph's edges");
  manifest.rows_filtered += info.edges - left;
  copy_nodes(context, store, manifest, folder);
  return manifest;
}

}  // namespace graphmill
