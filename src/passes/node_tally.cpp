#include "passes/node_tally.hpp"

#include <algorithm>

namespace graphmill {

NodeTally::NodeTally(Context& context, std::uint64_t nodes, std::size_t memory)
    : hot_nodes_(std::min(nodes, memory / 2 / context.threads() / sizeof(std::uint32_t))),
      cold_(context, memory / 2, context.threads()) {
  for (unsigned worker = 0; worker < context.threads(); ++worker) hot_.emplace_back(context.budget(), hot_nodes_);
}

}  // namespace graphmill
