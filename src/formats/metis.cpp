// METIS graphs: "NODES EDGES [FORMAT [CONSTRAINTS]]", then line i lists the neighbours of node i, so a blank line is
// a node. Each edge is listed at both ends, which is checked with a sum of hashes and no memory.
#include <array>
#include <bit>

#include "formats/faults.hpp"
#include "formats/format_reader.hpp"
#include "formats/line_cursor.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "io/checksum.hpp"

namespace graphmill {
namespace {

struct MetisHeader {
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;
  std::uint64_t node_values = 0;  // sizes and weights, which come before the neighbours
  bool weighted = false;
};

MetisHeader parse_metis_header(std::string_view line) {
  const std::string_view nodes = take_word(line);
  const std::optional<std::uint64_t> edges = parse_count(take_word(line));
  const std::string_view format = take_word(line);
  const std::string_view constraints = take_word(line);
  const std::optional<std::uint64_t> weights = constraints.empty() ? 1 : parse_count(constraints);
  if (!edges || !weights || format.size() > 3 || format.find_first_not_of("01") != std::string_view::npos ||
      !take_word(line).empty()) {
    throw BadLine("expected METIS's header: nodes, edges, and perhaps up to three flags and a count of weights");
  }
  const auto flag = [format](std::size_t place) {
    return format.size() >= place && format[format.size() - place] == '1';
  };
  return {declared_nodes(nodes), *edges, (flag(3) ? 1U : 0U) + (flag(2) ? *weights : 0U), flag(1)};
}

// Walks the lines of nodes, and throws BadLine at the first thing that is wrong.
class MetisWalk {
 public:
  MetisWalk(LineCursor& cursor, const MetisHeader& header) : cursor_(cursor), header_(header) {}

  // Calls take(node, neighbour, weight) for each entry.
  template <class Take>
  void walk(Take take) {
    for (; !cursor_.at_end(); cursor_.next_line()) {
      if (is_comment(cursor_.text())) continue;
      if (node_ == header_.nodes) {
        if (cursor_.at_line_end()) continue;
        throw BadLine(fmt::format("there are more lines than the {} nodes that the header declares", header_.nodes));
      }
      ++node_;
      for (std::uint64_t i = 0; i < header_.node_values; ++i) number("node weight");
      while (!cursor_.at_line_end()) {
        const std::uint64_t other = neighbour();
        const double weight = header_.weighted ? number("edge weight") : 1;
        count(other, weight);
        take(node_, other, weight);
      }
    }
  }

  // What is wrong with the file as a whole, if anything.
  [[nodiscard]] std::optional<std::string> flaw() const {
    // The last node's blank line may lack its line end.
    if (node_ + 1 < header_.nodes) {
      return fmt::format("the header declares {} nodes, but the file holds {}; is it cut off?", header_.nodes, node_);
    }
    if (entries_ != 2 * header_.edges && entries_ + loops_ != 2 * header_.edges) {
      return fmt::format("the header declares {} edges, each to be listed twice, but the file holds {} entries",
                         header_.edges, entries_);
    }
    if (balance_ != 0) return "some edge is not listed at both its ends with the same weight, as METIS requires";
    return std::nullopt;
  }

 private:
  std::uint64_t neighbour() {
    const std::string_view word = take_word(cursor_.text());
    const std::uint64_t other = parse_count(word).value_or(0);
    if (other >= 1 && other <= header_.nodes) return other;
    throw BadLine(fmt::format("{} is not one of the declared nodes, 1 to {}", excerpt(word), header_.nodes));
  }

  double number(std::string_view what) {
    const std::string_view word = take_word(cursor_.text());
    if (const std::optional<double> value = parse_number(word)) return *value;
    if (word.empty()) throw BadLine(fmt::format("the line ends where the header's flags call for one more {}", what));
    throw BadLine(fmt::format("the {} {} {}", what, excerpt(word), why_not_a_number(word)));
  }

  void count(std::uint64_t other, double weight) {
    const std::array edge = {std::min(node_, other), std::max(node_, other), std::bit_cast<std::uint64_t>(weight)};
    const std::uint64_t hash = checksum(std::as_bytes(std::span(edge)));
    ++entries_;
    if (other == node_) ++loops_;
    if (other > node_) balance_ += hash;
    if (other < node_) balance_ -= hash;
  }

  LineCursor& cursor_;
  MetisHeader header_;
  std::uint64_t node_ = 0;
  std::uint64_t entries_ = 0;
  std::uint64_t loops_ = 0;
  std::uint64_t balance_ = 0;
};

// An edge list's rows are all as wide as its first, but for the odd bad one.
bool has_uneven_lines(std::string_view text) {
  const auto width_of = [](std::string_view line) {
    std::size_t width = 0;
    while (!take_word(line).empty()) ++width;
    return width;
  };
  const std::size_t first = width_of(take_line(text));
  std::size_t lines = 0;
  std::size_t unlike = 0;
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    if (is_comment(line) || trimmed(line).empty()) continue;
    ++lines;
    if (width_of(line) != first) ++unlike;
  }
  return unlike * 10 > lines;
}

class MetisReader final : public FormatReader {
 public:
  explicit MetisReader(const ImportOptions& options)
      : options_(options), wants_weights_(wants_fixed_weights(options, "METIS")) {}

  std::optional<FileKind> start(InputStream& stream, const Preamble& /*preamble*/) override {
    try {
      header_ = parse_metis_header(stream.peek_line());
      if (options_.bipartite) throw BadLine("--bipartite does not apply, since METIS numbers all nodes together");
    } catch (const BadLine& bad) {
      throw line_error(stream.name(), stream.line(), bad.what());
    }
    stream.skip_line();
    FileKind kind{numbered_reading("metis", header_.weighted ? "neighbours and weights" : "neighbours", options_),
                  false};
    kind.reading.weighted = header_.weighted && wants_weights_;
    return kind;
  }

  // No line can be skipped, since the check of both ends would then fail.
  std::uint64_t read(InputStream& stream, Intake& intake) override {
    Batcher& batcher = intake.batcher();
    const bool both_ways = options_.directed.value_or(false);
    LineCursor cursor(stream);
    MetisWalk lines(cursor, header_);
    try {
      lines.walk([&](std::uint64_t node, std::uint64_t other, double weight) {
        if (both_ways || node <= other) batcher.add_edge({node}, {other}, weight);
      });
    } catch (const BadLine& bad) {
      throw line_error(stream.name(), cursor.line(),
                       fmt::format("{} (reading this as METIS; see --format)", bad.what()));
    }
    if (const std::optional<std::string> flaw = lines.flaw()) {
      throw file_error(stream.name(), *flaw + " (reading this as METIS; see --format)");
    }
    batcher.add_numbered_nodes(intake.context(), header_.nodes);
    return header_.edges;
  }

 private:
  const ImportOptions& options_;
  bool wants_weights_;
  MetisHeader header_;
};

}  // namespace

bool looks_like_metis(std::string_view text, bool whole, bool named_so) {
  if (!whole) text = text.substr(0, text.find_last_of("\r\n") + 1);
  try {
    std::string_view body = text;
    const MetisHeader header = parse_metis_header(take_line(body));
    if (named_so && has_uneven_lines(text)) return true;
    LineCursor cursor(body);
    MetisWalk lines(cursor, header);
    lines.walk([](std::uint64_t, std::uint64_t, double) {});
    if (whole && lines.flaw()) return false;
    return (whole && named_so) || has_uneven_lines(text);
  } catch (const BadLine&) {
    return false;
  }
}

std::unique_ptr<FormatReader> make_metis_reader(const ImportOptions& options) {
  return std::make_unique<MetisReader>(options);
}

}  // namespace graphmill
