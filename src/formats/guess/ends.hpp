// Which two columns are the ends of the edges. The usual reading is the columns called source and target, or else the
// first two that have no other part. It is weighed against the best other pair, and then:
//
//   the evidence points one way            read it so, in silence
//   it allows the usual reading and another  keep the usual one, and warn
//   it rules out the usual one, for another  take that, and warn unless the header names it
//   it rules it out, and picks no other      refuse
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
