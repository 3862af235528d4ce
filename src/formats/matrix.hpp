// Dense adjacency matrices: row i, column j is an edge from i to j.
#pragma once

#include <string_view>

namespace graphmill {

// Whether it is a number, a fraction, or one of the ways to write that there is no edge.
bool is_matrix_cell(std::string_view text);

}  // namespace graphmill
