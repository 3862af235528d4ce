#include "formats/preamble.hpp"

#include "formats/directives.hpp"
#include "formats/faults.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// Only the start of a longer comment is looked at.
constexpr std::size_t kLongestComment = 4 * kKiB;

class PreambleReader {
 public:
  PreambleReader(InputStream& stream, const OwnLabelTaker& take_label) : stream_(stream), take_label_(take_label) {}

  Preamble read() {
    for (;;) {
      const std::string_view whole = stream_.peek_line();
      const std::string_view line = trimmed(whole);
      if (line.starts_with(directive::kNode)) break;
      if (line.starts_with(directive::kLabel)) {
        read_label(whole.substr(whole.find(directive::kLabel) + directive::kLabel.size()));
      } else if (is_comment(line)) {
        read_comment(line.substr(0, kLongestComment));
      } else if (!line.empty() && !read_separator(whole)) {
        break;
      }
      if (!stream_.skip_line()) break;
    }
    return said_;
  }

 private:
  void read_label(std::string_view rest) {
    said_.has_labels = true;
    const bool has_id = take_char(rest, '\t');
    const std::string_view id = take_while(rest, [](char c) { return c != '\t'; });
    if (!has_id || !take_char(rest, '\t'))
      throw line_error(stream_.name(), stream_.line(), "a label's directive must hold an id and a label");
    if (take_label_) take_label_(without_escapes(id), without_escapes(rest), stream_.line());
  }

  bool read_separator(std::string_view line) {
    const bool quoted = take_char(line, '"');
    if (!take_prefix(line, "sep=") || line.size() != (quoted ? 2 : 1)) return false;
    said_.separator = line.substr(0, 1);
    return true;
  }

  void read_comment(std::string_view line) {
    if (take_prefix(line, directive::kGraph)) return read_directive(line);
    said_.last_comment = line;
    said_.last_comment_line = stream_.line();

    const std::string lower = lower_case(line);
    std::string_view text = lower;
    const bool percent = text.starts_with('%');
    take_while(text, [](char c) { return c == '#' || c == '%'; });
    std::string_view rest = text;
    const std::string_view word = take_word(rest);
    if (percent && word == "matrixmarket") {
      said_.matrix_banner = rest.empty() ? " " : rest;
    } else if (percent && is_one_of(word, "sym asym bip") && said_.konect_weights.empty()) {
      read_konect_kind(word, take_word(rest));
    } else if (stream_.line() == konect_line_ + 1 && !said_.konect_weights.empty()) {
      said_.claimed.edges = parse_count(word);
    } else if (is_one_of(word, "directed undirected") && (rest.empty() || take_word(rest).starts_with("graph"))) {
      said_.directed = said_.directed.value_or(word == "directed");
    } else if (word == "nodes:") {
      said_.claimed.nodes = parse_count(take_word(rest));
      if (take_word(rest) == "edges:") said_.claimed.edges = parse_count(take_word(rest));
    }
  }

  void read_konect_kind(std::string_view kind, std::string_view weights) {
    said_.directed = kind == "asym";
    said_.bipartite = kind == "bip";
    said_.konect_weights = weights.empty() ? "unweighted" : weights;
    konect_line_ = stream_.line();
  }

  void read_directive(std::string_view words) {
    ExportedKind& kind = said_.exported.emplace();
    for (std::string_view word = take_word(words); !word.empty(); word = take_word(words)) {
      if (word == directive::kNames) {
        kind.names = true;
      } else if (word == directive::kBipartite) {
        said_.bipartite = true;
      } else if (word == directive::kWeights) {
        kind.weights = true;
      } else if (word == directive::kTimes) {
        kind.times = true;
      } else if (word == directive::kRepeats) {
        kind.repeats = true;
      } else {
        throw line_error(stream_.name(), stream_.line(),
                         fmt::format("{} is unknown; a newer graphmill may have exported this", excerpt(word)));
      }
    }
  }

  InputStream& stream_;
  const OwnLabelTaker& take_label_;
  Preamble said_;
  std::uint64_t konect_line_ = 0;
};

}  // namespace

Preamble read_preamble(InputStream& stream, const OwnLabelTaker& take_label) {
  return PreambleReader(stream, take_label).read();
}

}  // namespace graphmill
