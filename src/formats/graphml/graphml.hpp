// GraphML as an input.
#pragma once

#include "formats/format_reader.hpp"

namespace graphmill {

std::unique_ptr<FormatReader> make_graphml_reader(const ImportOptions& options);
// The nodes' data called label, or else name. `stream` stands at the start of the text.
void read_graphml_labels(InputStream& stream, const OwnLabelTaker& take);

}  // namespace graphmill
