// Which two columns are the ends of the edges. They are settled in silence only where
//
//   options name them,
//   the table has two columns, or no header and at most four,
//   the header has exactly one pair of names for ends, and the values do not object, or
//   of several such pairs, just one is source and target or their plain synonyms.
//
// Any other table gets a warning with the candidates, or is refused if no reading is likely. So a name that no list
// holds costs a warning, and never a wrong graph.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "formats/guess/profile.hpp"

namespace graphmill {

struct EndRequest {
  EndColumns asked;                // by options
  std::vector<std::size_t> taken;  // as the weight, the time or the direction
  bool any_ids = false;            // options say that ids may look like anything
};

struct EndVerdict {
  std::size_t source = 0;
  std::size_t target = 1;
  std::vector<std::string> reasons;
  std::string warning;          // empty if there is no doubt
  bool skips_relation = false;  // on the values' evidence alone, which later rows may belie
};

// Throws BadLine to refuse.
EndVerdict choose_ends(const TableProfile& table, const EndRequest& request);

}  // namespace graphmill
