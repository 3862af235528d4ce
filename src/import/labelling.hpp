// Gives a new graph's nodes their labels, by sorting the labels into id order and merging them with the ids.
#pragma once

#include <span>

#include "graphmill/graph.hpp"
#include "io/publish.hpp"
#include "store/manifest.hpp"

namespace graphmill {

// Call once the ids are in `folder` and `manifest`, with the memory given back. The labels are those of
// ImportOptions::labels, and else those of the last of `stored` that has one for the id. Labels of ids that are no
// nodes are dropped. With neither source, there are none.
LabelRecord write_labels(Context& context, StagedFolder& folder, const Manifest& manifest, const ImportOptions& options,
                         std::span<const Graph> stored);

}  // namespace graphmill
