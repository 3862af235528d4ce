#include "passes/seeds.hpp"

#include <fmt/format.h>

#include "engine/node_access.hpp"
#include "formats/id_list.hpp"
#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "sort/key_sorter.hpp"
#include "store/ids.hpp"

namespace graphmill {

std::uint64_t activate_seeds(Job& job, const PageRankOptions& options, NodeFile& states) {
  if (options.seeds.empty() && options.seeds_file.empty()) return 0;
  Context& context = job.context();
  KeySorter<std::uint64_t> nodes(context, context.spare() / 4);
  {
    IdLookup ids(context, job.store(), context.spare() / 2);
    for (const std::string& id : options.seeds) nodes.push(ids.node(ids.require(id, "--seed")));
    if (!options.seeds_file.empty()) {
      read_node_list(context, options.seeds_file, {.integers = !job.info().named}, [&](const ListedNode& node) {
        nodes.push(ids.node(ids.require(node.id, fmt::format("{}:{}", node.file, node.line))));
      });
    }
  }
  nodes.sort();
  if (nodes.empty()) throw InputError(fmt::format("{}: there is no seed in it", options.seeds_file.string()));

  NodeEditor<std::byte> editor(states);
  RunningChecksum digest;
  for (Node last = kNoNode; !nodes.empty(); nodes.pop()) {
    const auto node = static_cast<Node>(nodes.front());
    if (std::exchange(last, node) == node) continue;
    editor.activate(node);
    digest.add(std::as_bytes(std::span(&node, 1)));
  }
  editor.finish();
  job.identify_by(fmt::format("seeds {} {}", states.active(), digest.value()));
  return states.active();
}

}  // namespace graphmill
