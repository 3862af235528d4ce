// Ligra's and the Problem Based Benchmark Suite's graphs: a title, the counts of nodes and edges, where each node's
// edges start, their targets, and perhaps their weights. Nodes count from 0. What comes first waits in scratch.
#include "external/spool.hpp"
#include "formats/faults.hpp"
#include "formats/format_reader.hpp"
#include "formats/line_cursor.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"

namespace graphmill {
namespace {

constexpr std::string_view kLigraTitle = "AdjacencyGraph";
constexpr std::string_view kWeightedLigraTitle = "WeightedAdjacencyGraph";
// For the spools of the starts and of the targets.
constexpr std::size_t kLigraSpoolBytes = 2 * kMiB;

class LigraReader final : public FormatReader {
 public:
  explicit LigraReader(const ImportOptions& options)
      : options_(options), wants_weights_(wants_fixed_weights(options, "Ligra")) {
    if (options.bipartite) throw UsageError("--bipartite does not apply, since Ligra numbers all nodes together");
  }

  std::optional<FileKind> start(InputStream& stream, const Preamble& /*preamble*/) override {
    std::string_view text = stream.peek();
    if (!looks_like_ligra(text)) {
      throw line_error(stream.name(), stream.line(), "expected Ligra's AdjacencyGraph or WeightedAdjacencyGraph");
    }
    weighted_ = take_word(text) == kWeightedLigraTitle;
    spools_ = Claim(stream.context().budget(), kLigraSpoolBytes);
    FileKind kind{numbered_reading("ligra", weighted_ ? "neighbours and weights" : "neighbours", options_), {}};
    kind.reading.weighted = weighted_ && wants_weights_;
    return kind;
  }

  // No line can be skipped, since each number's meaning comes from its place.
  std::uint64_t read(InputStream& stream, Intake& intake) override {
    LineCursor cursor(stream);
    cursor_ = &cursor;
    try {
      word("title");
      nodes_ = declared_nodes(word("count of nodes"));
      edges_ = number("count of edges", 0, nodes_ == 0 ? 0 : ~std::uint64_t{0});
      read_edges(intake, read_ends(intake.context()));
      if (has_word()) throw BadLine(fmt::format("more follows the {} edges that the header declares", edges_));
    } catch (const BadLine& bad) {
      throw line_error(stream.name(), cursor.line(), bad.what());
    }
    return edges_;
  }

 private:
  bool has_word() {
    while (cursor_->at_line_end() && !cursor_->at_end()) cursor_->next_line();
    return !cursor_->at_end();
  }

  std::string_view word(std::string_view what) {
    if (!has_word()) throw BadLine(fmt::format("the file ends where one more {} should be; is it cut off?", what));
    return take_word(cursor_->text());
  }

  std::uint64_t number(std::string_view what, std::uint64_t least, std::uint64_t most) {
    const std::string_view text = word(what);
    const std::optional<std::uint64_t> value = parse_count(text);
    if (value && *value >= least && *value <= most) return *value;
    throw BadLine(fmt::format("the {} {} is not a whole number from {} to {}", what, excerpt(text), least, most));
  }

  double weight() {
    const std::string_view text = word("weight");
    if (const std::optional<double> value = parse_number(text)) return *value;
    throw BadLine(fmt::format("the weight {} {}", excerpt(text), why_not_a_number(text)));
  }

  // Each node's edges end where those of the next start.
  Spool<std::uint64_t> read_ends(Context& context) {
    Spool<std::uint64_t> ends(context);
    for (std::uint64_t node = 0, start = 0; node < nodes_; ++node) {
      start = number("offset", start, node == 0 ? 0 : edges_);
      if (node > 0) ends.push(start);
    }
    ends.push(edges_);
    ends.finish();
    return ends;
  }

  void read_edges(Intake& intake, const Spool<std::uint64_t>& ends) {
    const auto read_target = [this] { return static_cast<std::uint32_t>(number("target", 0, nodes_ - 1)); };
    Spool<std::uint32_t> targets(intake.context());
    for (std::uint64_t edge = 0; weighted_ && edge < edges_; ++edge) targets.push(read_target());
    targets.finish();

    Batcher& batcher = intake.batcher();
    auto end = ends.read();
    auto target = targets.read();
    for (std::uint64_t node = 0, edge = 0; node < nodes_; ++node, end.pop()) {
      if (edge == end.front()) batcher.add_node({node});
      for (; edge < end.front(); ++edge) {
        if (weighted_) {
          batcher.add_edge({node}, {target.front()}, weight());
          target.pop();
        } else {
          batcher.add_edge({node}, {read_target()});
        }
      }
    }
  }

  const ImportOptions& options_;
  bool wants_weights_;
  bool weighted_ = false;
  Claim spools_;
  LineCursor* cursor_ = nullptr;
  std::uint64_t nodes_ = 0;
  std::uint64_t edges_ = 0;
};

}  // namespace

bool looks_like_ligra(std::string_view text) {
  const std::string_view title = take_word(text);
  if (title != kLigraTitle && title != kWeightedLigraTitle) return false;
  // With one number after it, the title would be the first name of an edge list.
  return take_word(text).empty() || (!take_word(text).empty() && !take_word(text).empty() && !take_word(text).empty());
}

std::unique_ptr<FormatReader> make_ligra_reader(const ImportOptions& options) {
  return std::make_unique<LigraReader>(options);
}

}  // namespace graphmill
