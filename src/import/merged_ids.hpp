// The first half of a merge of graphs: their ids in one pass, which gives every node its new number.
#pragma once

#include <span>

#include "import/trimming.hpp"

namespace graphmill {

struct MergeInput {
  const Store* store = nullptr;
  ArcFilter filter;
  std::optional<StoredFile> own_sketches;  // if the stored ones will not do
  std::optional<Spool<Node>> numbers;      // the new one of each node, or kNoNode; merge_ids() fills it
};

IdRecord merge_ids(Context& context, std::span<MergeInput> inputs, const Trimming& trimming, StagedFolder& folder);

}  // namespace graphmill
