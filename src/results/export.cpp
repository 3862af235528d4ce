// Writes a graph's edges in id order.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/endings.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "graphmill/graphml.hpp"
#include "output/graph_writer.hpp"
#include "results/all_edges.hpp"
#include "results/export/end_ids.hpp"
#include "results/export/ordered_arcs.hpp"
#include "results/id_types.hpp"
#include "results/node_table.hpp"
#include "store/arc_scan.hpp"
#include "store/ids.hpp"
#include "store/labels.hpp"

namespace graphmill {
namespace {

// For reading the nodes without edges, or the arcs once more, and for a lookup of ids.
constexpr std::size_t kExportReaderBytes = 2 * kMiB;

// Walks along the arcs, and stops wherever a piece is full.
class EdgeCursor {
 public:
  EdgeCursor(Context& context, const GraphInfo& graph, const Adjacency& view)
      : context_(context), graph_(graph), scan_(context, view, {.weights = true, .times = true}) {}

  void fill(EdgePiece& piece, EndIds& ids) {
    // Where the text of an edge varies, each is weighed alone.
    const bool varies = graph_.named || graph_.weighted || graph_.timed;
    while (!piece.is_full() && find_arc()) {
      const std::size_t left = block_->starts[node_ + 1] - arc_;
      const std::size_t count = varies ? 1 : std::min(left, EdgePiece::kMostRows - piece.sources.rows());
      ids.add_source(Ordinal{block_->first_node + node_}, count, piece.sources);
      ids.add_targets({block_->targets + arc_, count}, piece.targets);
      if (graph_.weighted) piece.add_number(piece.weights, block_->weight(arc_));
      if (graph_.timed) piece.add_number(piece.times, block_->time(arc_));
      arc_ += count;
    }
    context_.advance(piece.sources.rows());
  }

 private:
  // Moves to the next arc that is written, if this is none. False at the end.
  bool find_arc() {
    for (;;) {
      if (block_ == nullptr || arc_ == block_->arcs()) {
        if (!ended_) block_ = scan_.next();
        ended_ = block_ == nullptr;
        if (ended_) return false;
        node_ = arc_ = 0;
        continue;
      }
      while (arc_ >= block_->starts[node_ + 1]) ++node_;
      if (graph_.directed || block_->targets[arc_] >= block_->first_node + node_) return true;
      ++arc_;
    }
  }

  Context& context_;
  const GraphInfo& graph_;
  ArcScan scan_;
  const ArcBlock* block_ = nullptr;
  std::uint32_t node_ = 0;
  std::uint32_t arc_ = 0;
  bool ended_ = false;
};

void export_lone_nodes(const Store& store, const Spool<Ordinal>& nodes, EndIds& ids, GraphWriter& writer) {
  auto lone = nodes.read();
  writer.write([&](EdgePiece& piece) {
    for (; !lone.empty() && !piece.is_full(); lone.pop()) {
      const bool left = static_cast<Node>(lone.front()) < store.ids().record.left_nodes;
      ids.add_source(lone.front(), 1, left ? piece.sources : piece.targets);
      for (CellColumn* other : {left ? &piece.targets : &piece.sources, &piece.weights, &piece.times})
        other->add_null();
    }
  });
}

// In GraphML's words. Its whole numbers are signed.
std::string_view graphml_type(const NodeTable::Column& column) {
  if (column.type == NodeTable::Type::text || column.exceeds_double) return "string";
  return column.type == NodeTable::Type::count ? "long" : "double";
}

// Infinity is a missing value, as in Parquet.
void add_table_cells(const NodeTable& table, std::string_view row, std::vector<std::string_view>& values) {
  const char* next = row.data();
  for (const NodeTable::Column& column : table.columns()) {
    const auto cell = std::get<std::string_view>(PackedValues::unpack(next));
    values.push_back(column.type == NodeTable::Type::real && cell == "inf" ? "" : cell);
  }
}

void export_nodes(Context& context, const Store& store, std::span<const NodeTable> tables, GraphWriter& writer) {
  context.phase("nodes", "nodes", store.info().nodes);
  IdScan ids(context, store);
  std::optional<LabelLookup> labels;
  if (store.info().labelled) labels.emplace(context, store);
  std::vector<NodeTable::Reader> readers(tables.begin(), tables.end());
  std::vector<std::string_view> values;
  while (const IdScan::Item* item = ids.next()) {
    values.clear();
    if (labels) values.push_back(labels->label(item->ordinal));
    for (std::size_t i = 0; i < tables.size(); ++i) add_table_cells(tables[i], readers[i].row(item->ordinal), values);
    const auto* integer = std::get_if<IntegerId>(&item->id);
    writer.add_node(integer != nullptr ? std::to_string(static_cast<std::uint64_t>(*integer))
                                       : std::get<std::string_view>(item->id),
                    values);
    context.advance(1);
  }
}

// Whether numbering each side's nodes from 1 gives them their own ids.
bool has_matrix_ids(Context& context, const Store& store) {
  const GraphInfo& graph = store.info();
  if (graph.named) return false;
  IdLookup ids(context, store);
  const auto is_at = [&](std::string_view side, std::uint64_t id, std::uint64_t ordinal) {
    return ids.find(fmt::format("{}{}", graph.bipartite ? side : "", id)) == Ordinal{static_cast<Node>(ordinal)};
  };
  const std::uint64_t left = store.ids().record.left_nodes;
  const auto counts_up = [&](std::string_view side, std::uint64_t first, std::uint64_t count) {
    return count == 0 || (is_at(side, 1, first) && is_at(side, count, first + count - 1));
  };
  return counts_up(kLeftPrefix, 0, left) && counts_up(kRightPrefix, left, graph.nodes - left);
}

// Whether an import would merge some edges unless told not to. Those that differ in time stay apart anyway, but it
// does no harm to say so of them too.
bool has_repeats(const Store& store) { return store.out().record().repeats_kept != 0; }

}  // namespace

Stats export_graph(const Graph& graph, const std::filesystem::path& path, const Settings& settings) {
  return export_with_tables(graph, path, {}, settings);
}

Stats export_with_tables(const Graph& graph, const std::filesystem::path& path,
                         const std::vector<std::filesystem::path>& with, const Settings& settings) {
  if (!with.empty() && format_ending(path) != ".graphml") {
    throw UsageError("--with needs a format whose nodes have columns; end the output's name in .graphml");
  }
  const Store& store = graph.store();
  Context context(settings, store.path(), store.info().bytes);
  ExportedGraph exported{store.info(), store.ids().record.left_nodes, has_repeats(store)};
  if (store.info().labelled) exported.node_columns.emplace_back("label");
  exported.node_types.assign(exported.node_columns.size(), "string");
  std::vector<NodeTable> tables;
  for (const std::filesystem::path& name : with) {
    const NodeTable& table = tables.emplace_back(context, store, name);
    for (const NodeTable::Column& column : table.columns()) {
      exported.node_columns.push_back(table.free_name(column, exported.node_columns));
      exported.node_types.push_back(graphml_type(column));
    }
  }
  exported.signed_ids = format_ending(path) == ".parquet" && has_signed_ids(context, store);
  GraphWriter writer(context, path, exported);
  if (writer.takes_nodes()) export_nodes(context, store, tables, writer);
  if (writer.numbers_nodes() && !has_matrix_ids(context, store)) {
    context.warn(fmt::format("{}: a matrix has no ids, so nodes are numbered from 1, in the order of any result's rows",
                             printable(path.string())));
  }
  const OrderedArcs arcs = order_arcs(context, store);
  context.phase("write", "edges", store.info().edges);
  EdgeCursor edges(context, store.info(), *arcs.view);
  const std::size_t memory = context.spare() - std::min(context.spare(), writer.bytes() + kExportReaderBytes);
  const auto ids = writer.numbers_nodes() ? number_ends(store) : look_up_ends(context, store, *arcs.view, memory);
  export_lone_nodes(store, arcs.lone_nodes, *ids, writer);
  writer.write([&](EdgePiece& piece) { edges.fill(piece, *ids); });
  writer.finish();
  return context.finish();
}

Stats list_edges(const Graph& graph, RowSink& rows, const Settings& settings) {
  const Store& store = graph.store();
  const GraphInfo& info = store.info();
  Context context(settings, store.path(), info.bytes);
  const Claim piece_memory(context.budget(), EdgePiece::kWorkerBytes);
  const OrderedArcs arcs = order_arcs(context, store);
  context.phase("write", "edges", info.edges);
  EdgeCursor edges(context, info, *arcs.view);
  const auto ids =
      look_up_ends(context, store, *arcs.view, context.spare() - std::min(context.spare(), kExportReaderBytes));
  const auto id_at = [&](const CellColumn& column, std::size_t row, std::string_view side, std::string& text) -> Value {
    if (!info.bipartite) return info.named ? Value(column.text_at(row)) : IntegerId{column.words[row]};
    return text.assign(side).append(info.named ? std::string(column.text_at(row)) : std::to_string(column.words[row]));
  };

  std::vector<std::string_view> columns{"source", "target"};
  if (info.weighted) columns.emplace_back("weight");
  if (info.timed) columns.emplace_back("time");
  rows.begin(columns);
  EdgePiece piece;
  piece.sources.type = piece.targets.type = info.named ? CellType::text : CellType::whole;
  std::array<std::string, 2> texts;
  std::vector<Value> cells;
  for (edges.fill(piece, *ids); piece.sources.rows() > 0; piece.clear(), edges.fill(piece, *ids)) {
    for (std::size_t row = 0; row < piece.sources.rows(); ++row) {
      cells = {id_at(piece.sources, row, kLeftPrefix, texts[0]), id_at(piece.targets, row, kRightPrefix, texts[1])};
      if (info.weighted) cells.emplace_back(piece.weights.real_at(row));
      if (info.timed) cells.emplace_back(piece.times.real_at(row));
      rows.row(cells);
    }
  }
  rows.end();
  return context.finish();
}

}  // namespace graphmill
