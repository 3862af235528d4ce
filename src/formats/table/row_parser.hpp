// Turns a chunk of a table into edges: by the fast path where it can, and field by field where it cannot.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formats/table/edge_maker.hpp"

namespace graphmill {

class RowParser {
 public:
  RowParser(const TableLayout& layout, Batcher& batcher, bool skip_bad_lines);

  // `text` is whole rows, followed by kChunkPadding zeros. Stops at a bad line unless those are skipped.
  RowTally parse(std::string_view text);

 private:
  void take_row(std::string_view& text, RowTally& report);
  void read_data(std::span<const Field> fields, RowTally& report);
  [[nodiscard]] bool is_header(std::span<const Field> fields) const;
  [[nodiscard]] bool is_reordered_header(std::span<const Field> fields) const;
  void check_width(std::span<const Field> fields) const;
  [[nodiscard]] std::string_view width_remedy(std::span<const Field> fields) const;

  const TableLayout& layout_;
  Batcher& batcher_;
  bool skip_bad_lines_;
  bool plain_;
  RowSplitter splitter_;
  EdgeMaker maker_;
  std::string buffer_;
};

// Notes a comment that has the shape of one of the table's rows, and so might be an edge from a name such as #tag.
void check_comment(std::string_view comment, const TableLayout& layout, RowTally& report);

// Sends a node that a list or a directive gives, with left: or right: before it if the graph is bipartite.
void add_listed_node(Batcher& batcher, std::string_view text, bool named, bool bipartite);

}  // namespace graphmill
