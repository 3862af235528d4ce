#include "scaffold/sources.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "external/page_io.hpp"
#include "formats/faults.hpp"
#include "graphmill/column.hpp"
#include "graphmill/error.hpp"
#include "results/table_join.hpp"
#include "scaffold/named_nodes.hpp"

namespace graphmill {

std::vector<Vertex> find_nodes(Job& job, const std::vector<std::string>& ids, std::string_view option) {
  // All that an id takes, from the caller's list to the search's.
  constexpr std::size_t kListedNodeBytes = 384;
  // Enough for all labels to be found in one pass.
  constexpr std::size_t kNamerBytes = 2 * kKiB;
  const std::size_t most = job.context().budget().available() / 4 / kListedNodeBytes;
  if (ids.size() > most) {
    throw UsageError(
        fmt::format("{} is given {} times, and the cap has space for {}; raise --memory", option, ids.size(), most));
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

void find_listed_nodes(Job& job, const std::filesystem::path& table, ListValue wanted,
                       const std::function<void(const Vertex& node, std::uint64_t number)>& take) {
  TableJoin nodes(job.context(), job.store(), job.context().spare() / 2);
  std::uint64_t listed = 0;
  nodes.read(table, wanted, [&](const ListedNode& row) {
    nodes.add(row.id, row, text_of_number(listed++));
    if (wanted != ListValue::target) return;
    if (row.value.value_or("").empty()) throw BadLine("a pair needs a source and a target");
    nodes.add(*row.value, row, text_of_number(listed++));
  });
  // What is no id may be a label.
  NodeNamer namer(job.context(), job.store(), job.context().spare() / 4, [&](Ordinal node, std::uint64_t number) {
    take({namer.ids().node(node), node}, number);
  });
  nodes.join(
      [&](const Vertex& node, std::string_view number, TableLine) { take(node, number_in<std::uint64_t>(number)); },
      [&](std::string_view name, std::string_view number, TableLine line) {
        namer.add(name, number_in<std::uint64_t>(number), [&] { return nodes.place_of(line); });
      });
  namer.finish();
}

void activate_nodes(NodeFile& states, std::vector<Vertex> nodes) {
  std::ranges::sort(nodes, {}, &Vertex::node);
  NodeEditor<std::byte> editor(states);
  for (const Vertex& vertex : nodes) editor.activate(vertex.node);
  editor.finish();
}

}  // namespace graphmill
