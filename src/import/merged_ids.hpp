// The first half of a merge of graphs: their ids in one pass, which gives every node its new number.
#pragma once

#include <span>

#include "import/trimming.hpp"

namespace graphmill {

IdRecord merge_ids(Context& context, std::span<MergeInput> inputs, StagedFolder& folder);

}  // namespace graphmill
