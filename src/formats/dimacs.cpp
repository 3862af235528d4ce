// The DIMACS challenges' graphs: "c" comments, one "p PROBLEM NODES EDGES" line, then "a" arcs or "e" edges.
#include <algorithm>
#include <array>

#include "formats/faults.hpp"
#include "formats/format_reader.hpp"
#include "formats/printable.hpp"
#include "formats/schema/columns.hpp"
#include "formats/table/rows.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

struct DimacsProblem {
  std::string_view names;
  char tag;
  std::size_t width;  // the last field after the ids is the weight
  bool directed;
};

constexpr std::array kDimacsProblems = {
    DimacsProblem{"sp max asn", 'a', 4, true},       // length, capacity or cost
    DimacsProblem{"min", 'a', 6, true},              // least flow, capacity, cost
    DimacsProblem{"edge edges col", 'e', 3, false},  // some add a weight
    DimacsProblem{"tw td ds", 0, 2, false},          // the PACE challenges leave the tag out
};

bool is_dimacs_comment(std::string_view line) {
  const std::string_view word = take_word(line);
  return word.empty() || word == "c" || (word[0] == 'c' && contains("-=*", word[1]));
}

class DimacsReader final : public FormatReader {
 public:
  explicit DimacsReader(const ImportOptions& options)
      : options_(options), wants_weights_(wants_fixed_weights(options, "DIMACS")) {}

  std::optional<FileKind> start(InputStream& stream, const Preamble& /*preamble*/) override {
    skip_comments(stream);
    layout_ = {};
    layout_.named = options_.ids == IdKind::string;
    try {
      read_problem(stream.peek_line());
    } catch (const BadLine& bad) {
      throw line_error(stream.name(), stream.line(), bad.what());
    }
    stream.skip_line();
    skip_comments(stream);
    if (layout_.tag == 'e' && first_edge_has_weight(stream.peek())) ++layout_.width;
    layout_.least_width = layout_.width;
    if (wants_weights_ && layout_.width > layout_.target + 1) layout_.weight = layout_.width - 1;

    FileKind kind{numbered_reading("dimacs", describe_columns(layout_, {}), options_), directed_};
    kind.reading.weighted = layout_.weight.has_value();
    return kind;
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    const std::uint64_t bad_before = intake.bad_lines();
    const std::uint64_t edges = read_rows(stream, layout_, intake);
    // Colouring instances disagree on whether an edge listed both ways counts once or twice.
    if (directed_ || (edges != 2 * edges_ && 2 * edges != edges_)) {
      check_declared_edges(stream, edges_, edges, intake.bad_lines() - bad_before);
    }
    intake.batcher().add_numbered_nodes(intake.context(), layout_.sources.most);
    return edges;
  }

 private:
  static void skip_comments(InputStream& stream) {
    while (is_dimacs_comment(stream.peek_line()) && stream.skip_line()) {
    }
  }

  static bool first_edge_has_weight(std::string_view text) {
    while (!text.empty()) {
      std::string_view line = take_line(text);
      if (take_word(line) != "e") continue;
      take_word(line);
      take_word(line);
      return !take_word(line).empty();
    }
    return false;
  }

  void read_problem(std::string_view line) {
    if (take_word(line) != "p") throw BadLine("expected DIMACS's problem line, such as 'p sp NODES ARCS'");
    const std::string_view name = take_word(line);
    const auto* problem = std::ranges::find_if(
        kDimacsProblems, [name](const DimacsProblem& each) { return is_one_of(name, each.names); });
    if (problem == kDimacsProblems.end()) {
      throw BadLine(
          fmt::format("the DIMACS problem {} is no graph; sp, max, min, asn, edge and col are", excerpt(name)));
    }
    if (options_.bipartite) throw BadLine("--bipartite does not apply, since DIMACS numbers all nodes together");
    layout_.declared = layout_.dimacs = true;
    layout_.sources = layout_.targets = {1, declared_nodes(take_word(line))};
    const std::optional<std::uint64_t> edges = parse_count(take_word(line));
    if (!edges) throw BadLine("the problem line lacks its count of edges");
    edges_ = *edges;
    directed_ = problem->directed;
    layout_.tag = problem->tag;
    layout_.width = problem->width;
    layout_.source = problem->tag != 0 ? 1 : 0;
    layout_.target = layout_.source + 1;
  }

  const ImportOptions& options_;
  bool wants_weights_;
  TableLayout layout_;
  std::uint64_t edges_ = 0;
  bool directed_ = true;
};

}  // namespace

bool looks_like_dimacs(std::string_view text) {
  std::string_view line = take_line(text);
  while (is_dimacs_comment(line) && !text.empty()) line = take_line(text);
  if (take_word(line) != "p") return false;
  const std::string_view problem = take_word(line);
  if (problem == "aux") return true;
  return !problem.empty() && is_letter(problem[0]) && is_digits(take_word(line)) && is_digits(take_word(line)) &&
         (is_one_of(problem, "cnf wcnf") ||
          std::ranges::any_of(kDimacsProblems, [&](const auto& each) { return is_one_of(problem, each.names); }));
}

std::unique_ptr<FormatReader> make_dimacs_reader(const ImportOptions& options) {
  return std::make_unique<DimacsReader>(options);
}

}  // namespace graphmill
