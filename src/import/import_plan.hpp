// Tells an import's stored graphs from its files, and makes the options agree with those graphs.
#pragma once

#include <optional>
#include <string>

#include "store/store.hpp"

namespace graphmill {

// The first release did not record its rule, which then shows only in what it did.
std::optional<Duplicates> rule_of(const Manifest& manifest);

struct ImportPlan {
  // Throws UsageError if the graphs differ in kind, or an option contradicts them.
  // `open_graph` stands in for the inputs.
  ImportPlan(const Inputs& inputs, ImportOptions given, std::optional<Graph> open_graph = {});

  // Throws UsageError if one of `graphs` has been replaced by another kind meanwhile.
  [[nodiscard]] Graph open(const std::filesystem::path& graph) const;
  // Moves the conditions on a graph's columns to `graph_conditions`. Returns whether there were any.
  bool take_conditions_from_list();
  // Throws InputError unless the graph that `files` gave can be merged with the stored ones.
  void check_files(const GraphInfo& read) const;
  // For reading `options.remove`, and `options.keep_nodes`, as graphs of this kind. The options that say how to read
  // are for the list of edges if there is no other file. Otherwise, `as_input` gives it the input's columns and
  // encoding.
  [[nodiscard]] ImportOptions for_removed_edges(const Reading& kind, bool as_input) const;
  [[nodiscard]] ImportOptions for_kept_nodes(const Reading& kind) const;

  Inputs graphs;
  Inputs files;
  ImportOptions options;
  std::optional<Reading> stored;  // of the first graph
  std::string doubt;              // a warning, or empty
  // The conditions that are for the stored graphs, and so not among the options.
  std::vector<std::string> graph_conditions;

 private:
  [[nodiscard]] Graph find(const std::filesystem::path& graph) const { return open_ ? *open_ : Graph::open(graph); }

  std::optional<Graph> open_;
};

}  // namespace graphmill
