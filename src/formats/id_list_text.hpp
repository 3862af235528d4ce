// Lists of nodes as text: as people write them, and as our own results are written.
#pragma once

#include "formats/id_list.hpp"

namespace graphmill {

// Finds the delimiter and any header, and hands over every row.
void read_text_list(InputStream& stream, const ListHints& hints, NodeListRows& rows);

}  // namespace graphmill
