// What an export is made of. Pieces are cut by the data alone and encoded apart, so any number of threads gives the
// same bytes.
#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <string>

#include "formats/numbers.hpp"
#include "graphmill/graph.hpp"
#include "io/context.hpp"
#include "output/cell_column.hpp"

namespace graphmill {

struct ExportedGraph {
  GraphInfo info;
  std::uint64_t left_nodes = 0;                // all of them, unless the graph is bipartite
  bool repeats = false;                        // whether edges may repeat
  std::vector<std::string> node_columns{};     // "label" comes first, if the graph has labels
  std::vector<std::string_view> node_types{};  // of each, in GraphML's words
  bool signed_ids = false;                     // every id is a signed_id()
};

// Edges, or else nodes without any: these are sources with null targets, or on the right side the other way round.
// Ids have no "left:" or "right:". Weights and times are there if the graph has them, and null for such nodes.
struct EdgePiece {
  static constexpr std::size_t kMostRows = 16384;
  static constexpr std::size_t kMostText = 256 * kKiB;
  // Of a piece, its encoder and what that makes of it.
  static constexpr std::size_t kWorkerBytes = 4 * kMiB;

  void add_number(CellColumn& column, double value) {
    column.add_real(value);
    if (std::abs(value) > static_cast<double>(kMostExactWhole)) long_digits += kLongestNumber;
  }
  void clear() {
    for (CellColumn* column : {&sources, &targets, &weights, &times}) column->clear();
    long_digits = 0;
  }
  [[nodiscard]] bool has_edges() const { return sources.nulls.empty() && targets.nulls.empty(); }
  [[nodiscard]] bool is_full() const {
    return sources.rows() >= kMostRows || sources.text.size() + targets.text.size() + long_digits >= kMostText;
  }

  CellColumn sources;
  CellColumn targets;
  CellColumn weights;
  CellColumn times;
  std::size_t long_digits = 0;
};

// What each format of export implements. Nodes without edges come first.
class ExportFile {
 public:
  // One for each thread.
  class Encoder {
   public:
    virtual ~Encoder() = default;
    virtual void encode(const EdgePiece& piece) = 0;
    // Adds that piece to the file. One thread at a time calls this, in the pieces' order.
    virtual void write() = 0;
  };

  virtual ~ExportFile() = default;
  // Whether add_node() is to be called for every node, in id order, before the first piece.
  [[nodiscard]] virtual bool takes_nodes() const { return false; }
  // `id` has its side, and there is a value, perhaps empty, for each of ExportedGraph::node_columns.
  virtual void add_node(std::string_view /*id*/, std::span<const std::string_view> /*values*/) {}
  virtual std::unique_ptr<Encoder> make_encoder() = 0;
  // Publishes the file, and warns of what it could not hold.
  virtual void finish() = 0;
};

// These keep references to the context and the graph.
std::unique_ptr<ExportFile> open_text_export(Context& context, const std::filesystem::path& path,
                                             const ExportedGraph& graph);
std::unique_ptr<ExportFile> open_parquet_export(Context& context, const std::filesystem::path& path,
                                                const ExportedGraph& graph);

// The line that starts with directive::kGraph.
std::string graph_directive(const ExportedGraph& graph);

}  // namespace graphmill
