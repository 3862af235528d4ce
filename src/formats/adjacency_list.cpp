// Adjacency lists: a node and its neighbours on each line, bare or as Hadoop, mrjob and Giraph jobs write them.
// One thread streams through them, since a line may be longer than memory.
#include "formats/adjacency/lexer.hpp"
#include "formats/faults.hpp"
#include "formats/format_reader.hpp"
#include "formats/guess/column_names.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "formats/table/fields.hpp"

namespace graphmill {
namespace {

// "node<TAB>neighbours"
bool is_adjacency_header(std::string_view line) {
  const auto is_gap = [](char c) { return contains(" \t,;:", c); };
  const std::string first = name_stem(take_while(line, [&](char c) { return !is_gap(c); }));
  take_while(line, is_gap);
  return is_one_of(first, "node vertex id source src from user page") &&
         is_one_of(name_stem(line),
                   "neighbours neighbors adjacency adjacencylist edges links friends target targets to");
}

class AdjacencyListReader final : public FormatReader {
 public:
  explicit AdjacencyListReader(const ImportOptions& options)
      : options_(options), wants_weights_(wants_fixed_weights(options, "adjacency")) {}

  // Further files are taken to be like the first.
  std::optional<FileKind> start(InputStream& stream, const Preamble& preamble) override {
    if (options_.header.value_or(is_adjacency_header(stream.peek_line()))) stream.skip_line();
    if (reading_.format.empty()) guess(stream.peek());
    return FileKind{reading_, preamble.directed};
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    Batcher& batcher = intake.batcher();
    LineCursor cursor(stream);
    AdjacencyLexer lexer(cursor, style_);
    std::uint64_t edges = 0;
    for (; !cursor.at_end(); cursor.next_line()) {
      if (intake.skips_bad_lines()) batcher.mark();
      try {
        edges += read_line(lexer, batcher);
      } catch (const BadLine& bad) {
        intake.note_bad_lines(stream.name(), {1, cursor.line(), bad.what()});
        if (batcher.undo()) continue;
        throw line_error(stream.name(), cursor.line(), fmt::format("{}; the line is too long to skip", bad.what()));
      }
    }
    if (std::exchange(is_first_, false) && edges == 0 && reading_.named && !node_.empty() &&
        options_.delimiter.empty()) {
      const std::string doubt = fmt::format(
          "no line has a neighbour, so {} and the like were read as whole names; "
          "--delimiter says what parts them",
          excerpt(node_));
      stream.context().warn(file_error(stream.name(), doubt).what());
    }
    return edges;
  }

 private:
  void guess(std::string_view text) {
    style_ = guess_adjacency_style(text);
    if (!options_.delimiter.empty()) {
      const Delimiter delimiter = Delimiter::from_option(options_.delimiter);
      style_.separators = delimiter.is_gap() ? " \t" : delimiter.text;
      if (contains(style_.separators, style_.weight_mark)) style_.weight_mark = 0;
    }
    const bool names = look_at_first_edge(text);
    reading_.format = "adjacency";
    reading_.delimiter = style_.describe();
    reading_.columns = has_weights_ ? "node, neighbours and weights" : "node, neighbours";
    reading_.named = options_.ids == IdKind::string || (options_.ids == IdKind::automatic && names);
    reading_.weighted = has_weights_ && wants_weights_;
  }

  // Notes whether it has a weight, and returns whether any id up to it is a name.
  bool look_at_first_edge(std::string_view text) {
    LineCursor cursor(text);
    AdjacencyLexer lexer(cursor, style_);
    bool names = false;
    for (; !cursor.at_end(); cursor.next_line()) {
      try {
        if (!lexer.take_node(node_)) continue;
        const bool found = lexer.take_neighbour(neighbour_) && !is_missing(neighbour_.id);
        names = names || !parse_integer_id(node_) || (found && !parse_integer_id(neighbour_.id));
        has_weights_ = neighbour_.weight.has_value();
        if (found) break;
      } catch (const BadLine&) {
        continue;  // read() will report it
      }
    }
    return names;
  }

  [[nodiscard]] bool is_missing(const std::string& id) const {
    return id != "none" && std::ranges::find(options_.missing, id) != options_.missing.end();
  }

  std::uint64_t read_line(AdjacencyLexer& lexer, Batcher& batcher) {
    if (!lexer.take_node(node_)) return 0;
    const ReadId source = read_id(node_, reading_.named);
    std::uint64_t edges = 0;
    while (lexer.take_neighbour(neighbour_)) {
      if (is_missing(neighbour_.id)) continue;
      ++edges;
      if (wants_weights_ && neighbour_.weight.has_value() != has_weights_) {
        throw BadLine(
            fmt::format("the neighbour {} has {} weight, unlike the first; --weight-column none ignores weights",
                        excerpt(neighbour_.id), has_weights_ ? "no" : "a"));
      }
      batcher.add_edge(source, read_id(neighbour_.id, reading_.named), neighbour_.weight.value_or(1));
    }
    if (edges == 0) batcher.add_node(source);
    return edges;
  }

  const ImportOptions& options_;
  bool wants_weights_;
  bool has_weights_ = false;
  bool is_first_ = true;
  AdjacencyStyle style_;
  Reading reading_;
  std::string node_;
  AdjacencyLexer::Neighbour neighbour_;
};

}  // namespace

bool looks_like_adjacency(std::string_view text) {
  if (std::string_view rest = text; is_adjacency_header(take_line(rest))) text = rest;
  return guess_adjacency_style(text).unmistakable;
}

std::unique_ptr<FormatReader> make_adjacency_reader(const ImportOptions& options) {
  return std::make_unique<AdjacencyListReader>(options);
}

}  // namespace graphmill
