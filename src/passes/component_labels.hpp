// Names each component by its smallest id.
#pragma once

#include "passes/analysis.hpp"

namespace graphmill {

// What a result calls its groups of nodes.
struct GroupWords {
  std::string_view one;
  std::string_view many;
};
inline constexpr GroupWords kComponentWords{"component", "components"};
inline constexpr GroupWords kCommunityWords{"community", "communities"};

// Each state begins with a Node that stands for its component. Writes the rows, with the count of the components and
// the size of the largest in the summary, and ends the job. It takes all spare memory.
Stats write_components(Analysis& job, NodeFile components, RowSink& rows, const GroupWords& words = kComponentWords);

}  // namespace graphmill
