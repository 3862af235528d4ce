// A graph as text that imports, with no options, to the same graph: a SNAP edge list, with directives where needed.
#pragma once

#include <filesystem>
#include <string>

#include "graphmill/graph.hpp"
#include "io/context.hpp"
#include "output/text_output.hpp"

namespace graphmill {

// Ids are as results show them: an IntegerId, a name, or "left:..." and "right:..." in a bipartite graph.
class GraphWriter {
 public:
  // Reads the counts of nodes and edges and the five flags from `graph`. `repeats` is whether edges may repeat.
  GraphWriter(Context& context, const std::filesystem::path& path, const GraphInfo& graph, bool repeats);

  // Once for each edge; an undirected one either way round. `weight` and `time` are ignored if the graph has none.
  void edge(const Value& source, const Value& target, double weight, double time);
  // For each node without edges, at any point.
  void lone_node(const Value& node);
  // Publishes the file.
  void finish();

 private:
  void put_header(const GraphInfo& graph, bool repeats);
  void put_id(const Value& id);
  void put_name(std::string_view name);

  Context& context_;
  TextOutput out_;
  bool bipartite_;
  bool weighted_;
  bool timed_;
  std::string directive_;  // held back while a first edge might still show all that it says
};

}  // namespace graphmill
