// Files of one id a line: a graph's nodes, or PageRank's seeds.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "formats/bytes/input_stream.hpp"

namespace graphmill {

// Hands over each line's id, without its quotes, and the line's number. Further columns are ignored after a tab, and
// after a comma or semicolon if the file has a header or its name ends in .csv. `take` may throw BadLine.
void read_ids(InputStream& stream, const std::function<void(std::string_view id, std::uint64_t line)>& take);

}  // namespace graphmill
