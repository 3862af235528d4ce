// Takes a line of an adjacency list apart into its node and then one neighbour at a time.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "formats/adjacency/style.hpp"
#include "formats/line_cursor.hpp"

namespace graphmill {

// Everything throws BadLine for text that does not fit the style.
class AdjacencyLexer {
 public:
  struct Neighbour {
    std::string id;
    std::optional<double> weight;
  };

  AdjacencyLexer(LineCursor& cursor, const AdjacencyStyle& style);

  // Starts the cursor's line. False if that is blank or a comment.
  bool take_node(std::string& id);
  // False after the last. The cursor is then still on the same line.
  bool take_neighbour(Neighbour& neighbour);

 private:
  [[nodiscard]] bool separates(char c) const { return separates_[static_cast<unsigned char>(c)]; }
  void take_head(std::string& id);
  bool skip_to_list(std::string_view& text) const;
  void open_state();
  void close_state();
  void take_listed(Neighbour& neighbour);
  bool take_bracketed(Neighbour& neighbour);
  void take_literal(std::string& id);
  double take_weight();
  void expect(char c);
  [[noreturn]] void fail(std::string_view expected);

  LineCursor& cursor_;
  const AdjacencyStyle& style_;
  std::array<bool, 256> separates_{};
  char closing_ = 0;
  char state_closing_ = 0;
  bool first_ = true;
  bool list_ended_ = false;  // other fields of the record follow
};

}  // namespace graphmill
