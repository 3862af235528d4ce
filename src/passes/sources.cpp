#include "passes/sources.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/node_access.hpp"
#include "graphmill/error.hpp"
#include "passes/named_nodes.hpp"

namespace graphmill {

std::vector<Vertex> find_nodes(Job& job, const std::vector<std::string>& ids, std::string_view option) {
  // All that an id takes, from the caller's list to the search's.
  constexpr std::size_t kListedNodeBytes = 384;
  // Enough for all labels to be found in one pass.
  constexpr std::size_t kNamerBytes = 2 * kKiB;
  const std::size_t most = job.context().budget().available() / 4 / kListedNodeBytes;
  if (ids.size() > most) {
    throw UsageError(
        fmt::format("{} is given {} times, and the cap has room for {}; raise --memory", option, ids.size(), most));
  }
  job.set_aside(ids.size() * kListedNodeBytes);
  std::vector<Ordinal> ordinals;
  NodeNamer namer(job.context(), job.store(), std::min(job.context().spare() / 2, ids.size() * kNamerBytes),
                  [&](Ordinal node, std::uint64_t /*note*/) { ordinals.push_back(node); });
  for (const std::string& id : ids) namer.add_option(id, 0, option);
  namer.finish();
  std::sort(ordinals.begin(), ordinals.end());
  ordinals.erase(std::unique(ordinals.begin(), ordinals.end()), ordinals.end());

  std::vector<Vertex> nodes;
  nodes.reserve(ordinals.size());
  for (const Ordinal ordinal : ordinals) nodes.push_back({namer.ids().node(ordinal), ordinal});
  return nodes;
}

void activate_nodes(NodeFile& states, std::vector<Vertex> nodes) {
  std::ranges::sort(nodes, {}, &Vertex::node);
  NodeEditor<std::byte> editor(states);
  for (const Vertex& vertex : nodes) editor.activate(vertex.node);
  editor.finish();
}

}  // namespace graphmill
