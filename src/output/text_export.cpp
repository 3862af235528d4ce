// A graph as text: Matrix Market, CSV, GraphML, or a SNAP edge list whose directives let it import to the same graph.
// Each piece is a gzip member or zstd frame of its own.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/directives.hpp"
#include "formats/endings.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "io/publish.hpp"
#include "output/compressor.hpp"
#include "output/edge_piece.hpp"
#include "output/graphml_text.hpp"

namespace graphmill {
namespace {

enum class ExportStyle { snap, csv, matrix, graphml };

ExportStyle export_style_of(const std::filesystem::path& path) {
  if (format_ending(path) == ".csv") return ExportStyle::csv;
  if (format_ending(path) == ".graphml") return ExportStyle::graphml;
  return format_ending(path) == ".mtx" ? ExportStyle::matrix : ExportStyle::snap;
}

// Whether a first edge could not show all that the directive says.
bool needs_directive(const ExportedGraph& graph) {
  return graph.info.named || graph.info.bipartite || graph.info.timed || graph.repeats;
}

std::string export_header(ExportStyle style, const ExportedGraph& graph) {
  const GraphInfo& info = graph.info;
  if (style == ExportStyle::graphml) return graphml_header(graph);
  if (style == ExportStyle::csv) {
    return fmt::format("source,target{}{}\n", info.weighted ? ",weight" : "", info.timed ? ",time" : "");
  }
  if (style == ExportStyle::matrix) {
    return fmt::format("%%MatrixMarket matrix coordinate {} {}\n{} {} {}\n", info.weighted ? "real" : "pattern",
                       info.directed || info.bipartite ? "general" : "symmetric", graph.left_nodes,
                       info.bipartite ? info.nodes - graph.left_nodes : info.nodes, info.edges);
  }
  return fmt::format("# {} graph\n# Nodes: {} Edges: {}\n{}# FromNodeId\tToNodeId{}{}\n",
                     info.directed ? "Directed" : "Undirected", info.nodes, info.edges,
                     needs_directive(graph) ? graph_directive(graph) : "", info.weighted ? "\tWeight" : "",
                     info.timed ? "\tTime" : "");
}

// Turns pieces into bytes, for one thread.
class ExportText {
 public:
  ExportText(const std::filesystem::path& path, const ExportedGraph& graph, bool for_terminal)
      : graph_(graph.info),
        style_(export_style_of(path)),
        compressor_(
            path, [this](std::string_view bytes) { bytes_ += bytes; },
            has_only_pairs() ? TextKind::integer_pairs : TextKind::any),
        out_([this](std::string_view text) { compressor_.write(text); }, for_terminal) {}

  void put(std::string_view text) { out_.put(text); }

  void put_node(std::string_view id, std::span<const std::string_view> values) {
    if (style_ == ExportStyle::graphml) return put_graphml_node(out_, id, values);
    if (values[0].empty()) return;
    out_.put(directive::kLabel);
    for (std::string_view text : {id, values[0]}) {
      out_.put('\t');
      while (out_.put(printable(take_while(text, [](char c) { return c != '\\'; }))), take_char(text, '\\'))
        out_.put("\\\\");
    }
    out_.put('\n');
  }

  void put_edges(const EdgePiece& piece) {
    if (style_ == ExportStyle::graphml) return put_graphml_edges(out_, graph_, piece);
    const char separator = std::array{'\t', ',', ' '}.at(static_cast<std::size_t>(style_));
    const bool timed = graph_.timed && style_ != ExportStyle::matrix;
    // A symmetric matrix gives its lower triangle.
    const bool swapped = style_ == ExportStyle::matrix && !graph_.directed && !graph_.bipartite;
    const CellColumn& first = swapped ? piece.targets : piece.sources;
    const CellColumn& second = swapped ? piece.sources : piece.targets;
    if (has_only_pairs()) {
      out_.put_pairs(first.words, separator, second.words);
      return;
    }
    for (std::size_t i = 0; i < first.words.size(); ++i) {
      put_id(first, i);
      out_.put(separator);
      put_id(second, i);
      if (graph_.weighted) put_real(separator, piece.weights.real_at(i));
      if (timed) put_real(separator, piece.times.real_at(i));
      out_.put('\n');
    }
  }

  void put_lone_nodes(const CellColumn& ids, std::string_view side) {
    for (std::size_t i = 0; i < ids.words.size(); ++i) {
      out_.put(directive::kNode);
      out_.put('\t');
      if (graph_.bipartite) {
        put_name(std::string(side).append(graph_.named ? std::string(ids.text_at(i)) : std::to_string(ids.words[i])));
      } else {
        put_id(ids, i);
      }
      out_.put('\n');
    }
  }

  // What has been put, as a whole member. Clear it once it is written.
  std::string& bytes() {
    out_.flush();
    compressor_.end_member();
    return bytes_;
  }

  bool guarded_a_formula = false;

 private:
  [[nodiscard]] bool has_only_pairs() const {
    return !graph_.named && !graph_.weighted && !graph_.timed && style_ != ExportStyle::graphml;
  }

  void put_real(char separator, double value) {
    out_.put(separator);
    out_.put_number(value);
  }

  void put_id(const CellColumn& ids, std::size_t i) {
    if (ids.type == CellType::whole) return out_.put_number(ids.words[i]);
    const std::string_view name = ids.text_at(i);
    if (style_ != ExportStyle::csv) return put_name(name);
    if (contains("#%/", name[0])) return out_.put_quoted(name);
    guarded_a_formula = out_.put_csv_cell(name) || guarded_a_formula;
  }

  // Quotes go round whatever a reader could take for a comment, a rule, padding or a separator.
  void put_name(std::string_view name) {
    const auto is_plain = [](char c) { return c > ' ' && c <= '~' && c != '"'; };
    if (!name.empty() && (is_letter(name[0]) || is_digit(name[0])) && std::ranges::all_of(name, is_plain)) {
      out_.put(name);
    } else {
      out_.put_quoted(name);
    }
  }

  const GraphInfo& graph_;
  ExportStyle style_;
  std::string bytes_;
  Compressor compressor_;
  TextBuffer out_;
};

class TextExport final : public ExportFile {
 public:
  TextExport(Context& context, const std::filesystem::path& path, const ExportedGraph& graph)
      : context_(context),
        path_(path),
        graph_(graph),
        style_(export_style_of(path)),
        unsent_(member_of(export_header(style_, graph))),
        file_(path, context.settings().cancel) {}

  [[nodiscard]] bool takes_nodes() const override {
    return style_ == ExportStyle::graphml || (style_ == ExportStyle::snap && graph_.info.labelled);
  }

  void add_node(std::string_view id, std::span<const std::string_view> values) override {
    constexpr std::size_t kBytesBesideText = 32;
    if (!nodes_) nodes_.emplace(path_, graph_, file_.is_terminal());
    nodes_->put_node(id, values);
    node_bytes_ += id.size() + kBytesBesideText;
    for (const std::string_view value : values) node_bytes_ += value.size() + kBytesBesideText;
    const bool is_last = ++node_count_ == graph_.info.nodes;
    if (node_bytes_ < EdgePiece::kMostText && !is_last) return;
    std::string& bytes = nodes_->bytes();
    send(bytes);
    bytes.clear();
    node_bytes_ = 0;
    if (is_last) nodes_.reset();
  }

  std::unique_ptr<Encoder> make_encoder() override { return std::make_unique<Lines>(*this); }

  void finish() override {
    if (style_ == ExportStyle::graphml) send(member_of(kGraphmlEnd));
    file_.write(std::as_bytes(std::span(unsent_)));
    file_.commit();
    const auto warn = [this](std::string_view loss) {
      context_.warn(fmt::format("{}: {}; .tsv and .parquet keep all of a graph", printable(path_.string()), loss));
    };
    if (style_ == ExportStyle::csv && lone_nodes_ > 0)
      warn(fmt::format("nodes without edges are left out ({})", lone_nodes_));
    if (guarded_a_formula_) warn("names that a spreadsheet would run as formulas have an apostrophe before them");
    if (style_ == ExportStyle::matrix && graph_.info.timed) warn("the times are left out");
  }

 private:
  class Lines final : public Encoder {
   public:
    explicit Lines(TextExport& owner) : owner_(owner), text_(owner.path_, owner.graph_, owner.file_.is_terminal()) {}

    void encode(const EdgePiece& piece) override {
      lone_nodes_ = piece.has_edges() ? 0 : piece.sources.rows();
      if (piece.has_edges()) {
        text_.put_edges(piece);
      } else if (owner_.style_ == ExportStyle::snap) {
        text_.put_lone_nodes(piece.sources, kLeftPrefix);
        text_.put_lone_nodes(piece.targets, kRightPrefix);
      }
      bytes_ = &text_.bytes();
    }

    void write() override {
      if (lone_nodes_ > 0) owner_.note_lone_nodes(lone_nodes_);
      owner_.guarded_a_formula_ = owner_.guarded_a_formula_ || text_.guarded_a_formula;
      owner_.send(*bytes_);
      bytes_->clear();
    }

   private:
    TextExport& owner_;
    ExportText text_;
    std::string* bytes_ = nullptr;
    std::size_t lone_nodes_ = 0;
  };

  [[nodiscard]] std::string member_of(std::string_view text) const {
    ExportText member(path_, graph_, false);
    member.put(text);
    return member.bytes();
  }

  void note_lone_nodes(std::size_t count) {
    if (lone_nodes_ == 0 && style_ == ExportStyle::snap && !needs_directive(graph_))
      send(member_of(graph_directive(graph_)));
    lone_nodes_ += count;
  }

  // The last byte is held back, so that an abandoned export in a pipe does not end with a whole member.
  void send(std::string_view bytes) {
    if (bytes.empty()) return;
    file_.write(std::as_bytes(std::span(unsent_)));
    file_.write(std::as_bytes(std::span(bytes.substr(0, bytes.size() - 1))));
    unsent_ = bytes.back();
  }

  Context& context_;
  std::filesystem::path path_;
  const ExportedGraph& graph_;
  ExportStyle style_;
  std::string unsent_;
  OutputFile file_;
  std::optional<ExportText> nodes_;
  std::uint64_t node_count_ = 0;
  std::size_t node_bytes_ = 0;
  std::uint64_t lone_nodes_ = 0;
  bool guarded_a_formula_ = false;
};

}  // namespace

std::unique_ptr<ExportFile> open_text_export(Context& context, const std::filesystem::path& path,
                                             const ExportedGraph& graph) {
  return std::make_unique<TextExport>(context, path, graph);
}

}  // namespace graphmill
