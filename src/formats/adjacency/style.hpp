// The many ways to write a node and its neighbours on one line, and how to tell them apart.
#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace graphmill {

struct AdjacencyStyle {
  enum class Head {
    word,    // 1 2 3
    colon,   // 1: 2, 3
    arrow,   // 1 -> 2,3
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
  bool quoted = false;             // all after the node is between double quotes: "{'2': 1}|0|V"
  // Where the list is one field among the node's state: 1 0 2:3: or 1<TAB>2,3<TAB>0.
  std::string_view field_marks;   // what ends a field; empty if the record has no such fields
  std::size_t fields_before = 0;  // between the node and its list
  bool fields_after = false;
  bool unmistakable = false;  // no table looks like this

  [[nodiscard]] std::string describe() const;
};

AdjacencyStyle guess_adjacency_style(std::string_view text);

// Where the first arrow on the line that `text` starts begins and ends. Both are npos if there is none.
std::pair<std::size_t, std::size_t> find_head_arrow(std::string_view text);

// The colon that ends the node of the line that `text` starts: after digits, or before a blank. npos if there is none.
std::size_t find_head_colon(std::string_view text);

}  // namespace graphmill
