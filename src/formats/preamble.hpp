// The comments above a file's data, and what they say of it: SNAP's, KONECT's, Matrix Market's and our own.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <functional>
#include "formats/bytes/input_stream.hpp"

namespace graphmill {

// What a header says of its file. These are checked, and never size anything.
struct ClaimedCounts {
  std::optional<std::uint64_t> nodes;
  std::optional<std::uint64_t> edges;
};

// The words of directive::kGraph.
struct ExportedKind {
  bool names = false;
  bool weights = false;
  bool times = false;
  bool repeats = false;
};

struct Preamble {
  std::optional<bool> directed;
  bool bipartite = false;
  ClaimedCounts claimed;
  std::string matrix_banner;   // Matrix Market's first line after its first word, in lower case
  std::string konect_weights;  // the second word of KONECT's first line
  std::optional<ExportedKind> exported;
  bool has_labels = false;
  std::string separator;  // from Excel's "sep=;"
  std::string last_comment;
  std::uint64_t last_comment_line = 0;
};

// Gets a node's id, with any side, and its label.
using OwnLabelTaker = std::function<void(std::string_view id, std::string_view label, std::uint64_t line)>;

// Moves the stream past comments and blank lines, however many, to its first data.
Preamble read_preamble(InputStream& stream, const OwnLabelTaker& take_label = {});

}  // namespace graphmill
