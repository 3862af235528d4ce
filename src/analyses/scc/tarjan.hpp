// The strong components of a remainder that fits in memory, by Tarjan's depth-first search.
#pragma once

#include <cstdint>

#include "analyses/scc/remainder.hpp"

namespace graphmill::strong {

// The memory that the search takes, which is also the measure of a remainder's size.
std::uint64_t tarjan_bytes(const Remainder& remainder);

// If the remainder fits in spare memory, marks the component of each of its nodes and returns true.
bool finish_in_memory(Context& context, const Remainder& remainder, NodeFile& marks);

}  // namespace graphmill::strong
