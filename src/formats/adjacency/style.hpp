// The many ways to write a node and its neighbours on one line, and how to tell them apart.
#pragma once

#include <string>
#include <string_view>

namespace graphmill {

struct AdjacencyStyle {
  enum class Head {
    word,    // 1 2 3
    colon,   // 1: 2, 3
    tab,     // 1<TAB>2,3
    giraph,  // [1, 0.0, [[2, 0.5], [3, 1]]]
  };

  enum class Rank {
    none,
    first,  // 1<TAB>0.25|2,3
    last,   // 1<TAB>2,3<TAB>0.25
  };

  Head head = Head::word;
  Rank rank = Rank::none;
  std::string separators = " \t";  // between neighbours
  bool bracketed = false;          // lists are Python's or JSON's: {'b': 5}, ["b", "c"] or [[2, 0.5]]
  bool wrapped = false;            // the list is in brackets with the node's state: [0.25, [2, 3]]
  bool bar_ends = false;           // a bar starts the node's state: 2,3|0|GRAY
  char weight_mark = 0;            // joins a neighbour to its weight outside brackets: 2:0.5
  bool unmistakable = false;       // no table looks like this

  [[nodiscard]] std::string describe() const;
};

AdjacencyStyle guess_adjacency_style(std::string_view text);

// The colon that ends the node of the line that `text` starts: after digits, or before a blank. npos if there is none.
std::size_t find_head_colon(std::string_view text);

}  // namespace graphmill
