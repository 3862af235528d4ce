// Turns a chunk of a table into edges: by the fast path where it can, and field by field where it cannot.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formats/intake.hpp"
#include "formats/table/layout.hpp"

namespace graphmill {

// Lines count from 0 at the chunk's start.
struct ChunkReport {
  std::uint64_t lines = 0;
  std::uint64_t edges = 0;
  LineTally bad;
  LineTally doubtful;
};

class RowParser {
 public:
  RowParser(const TableLayout& layout, Batcher& batcher, bool skip_bad_lines);

  // `text` is whole rows, followed by kChunkPadding zeros. Stops at a bad line unless those are skipped.
  ChunkReport parse(std::string_view text);

 private:
  void take_row(std::string_view& text, ChunkReport& report);
  bool add_edge(std::span<const Field> fields);
  void read_comment(std::string_view line, ChunkReport& report);
  [[nodiscard]] bool is_header(std::span<const Field> fields) const;
  void check_width(std::span<const Field> fields) const;
  [[nodiscard]] std::string_view width_remedy(std::span<const Field> fields) const;
  [[nodiscard]] bool runs_backward(std::span<const Field> fields) const;
  void check_unmangled(std::string_view id) const;
  ReadId id_of(const Field& field, const IdRange& range, std::string& room) const;
  [[nodiscard]] double weight_of(std::string_view text) const;
  [[nodiscard]] double time_of(std::string_view text) const;

  const TableLayout& layout_;
  Batcher& batcher_;
  bool skip_bad_lines_;
  bool plain_;
  RowSplitter splitter_;
  std::string source_room_;
  std::string target_room_;
};

// Whether a comment has the shape of one of the table's rows, and so might be an edge from a name such as #tag.
bool is_doubtful_comment(std::string_view line, const TableLayout& layout);

// The text of the weight in NetworkX's {'weight': 2, ...}, if it has one.
std::optional<std::string_view> weight_attribute(std::string_view attributes);

// Sends a node that a list or a directive gives, with left: or right: before it if the graph is bipartite.
void add_listed_node(Batcher& batcher, std::string_view text, bool named, bool bipartite);

}  // namespace graphmill
