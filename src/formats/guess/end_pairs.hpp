// Two columns as the ends of the edges, and what their values say for and against them.
#pragma once

#include <cstddef>

#include "formats/guess/profile.hpp"

namespace graphmill {

// One possible reading, and the evidence for it.
struct EndPair {
  std::size_t source = 0;
  std::size_t target = 1;
  Pairing pairing = Pairing::none;
  bool alike = false;  // their values are of one kind
  double overlap = 0;  // the values in both, as a share of those in either; 0 unless alike

  [[nodiscard]] bool has(std::size_t column) const { return column == source || column == target; }
  [[nodiscard]] bool is_named() const { return pairing >= Pairing::loose; }
};

// In the columns' order, unless their names give the other direction.
EndPair pair_of(const TableProfile& table, std::size_t source, std::size_t target);

// Whether the columns have so few values that they may be grades or categories, which overlap as ends do.
bool may_be_categories(const TableProfile& table, const EndPair& pair);
// Whether they do, and `usual` has far more.
bool are_categories_beside(const TableProfile& table, const EndPair& pair, const EndPair& usual);
// Whether the columns share enough values to tell, where small integers meet by chance.
bool overlap_tells(const TableProfile& table, const EndPair& pair);

// Whether `rival`, of integers, may be the ends in place of `usual`, whose column `odd` it does without. Weights
// overlap with small ids by chance, so that column must itself look unlike ids.
bool suggests_integers(const TableProfile& table, const EndPair& usual, const EndPair& rival, std::size_t odd);

}  // namespace graphmill
