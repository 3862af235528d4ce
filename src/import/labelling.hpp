// Gives a new graph's nodes their labels, by sorting the labels into id order and merging them with the ids.
#pragma once

#include <span>

#include "formats/edge_source.hpp"
#include "graphmill/graph.hpp"
#include "io/publish.hpp"
#include "store/manifest.hpp"

namespace graphmill {

// Call once the ids are in `folder` and `manifest`, with the memory given back. The labels are those of
// ImportOptions::labels, else those that `files` bring, else those of the last of `stored` that has one for the id.
// Labels of ids that are no nodes are dropped. With neither source, there are none.
LabelRecord write_labels(Context& context, StagedFolder& folder, const Manifest& manifest, const ImportOptions& options,
                         std::span<const Graph> stored, const Inputs& files = {});

// The same for the labels that `list` gives, one for an id at most.
using LabelTaker = std::function<void(Side side, std::string_view id, std::string_view label)>;
LabelRecord write_labels(Context& context, StagedFolder& folder, const Manifest& manifest,
                         const std::function<void(const LabelTaker&)>& list);

}  // namespace graphmill
