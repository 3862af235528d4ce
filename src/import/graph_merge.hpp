// One graph from stored ones, just as one import of all their inputs would have made it.
#pragma once

#include <span>

#include "import/trimming.hpp"

namespace graphmill {

// How many graphs to merge at once, by the limit on open files.
std::size_t most_merged_graphs();

// The graphs are of the last one's kind, but one without edges need not have its columns. Of two labels for
// an id, the earlier graph's is kept.
// Writes all but the manifest, with all spare memory. Throws DamagedError.
Manifest merge_graphs(Context& context, std::span<const Graph> graphs, const Trimming& trimming, Duplicates duplicates,
                      StagedFolder& folder);

// The same for graphs that have been trimmed.
Manifest merge_inputs(Context& context, std::vector<MergeInput> inputs, Duplicates duplicates, StagedFolder& folder);

}  // namespace graphmill
