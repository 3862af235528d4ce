// An import from end to end.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "store/store.hpp"

namespace graphmill {

// Writes all but the manifest of a graph that is made from another.
using Derivation = std::function<Manifest(Context& context, const Graph& graph, StagedFolder& folder)>;

struct Derivations {
  std::optional<Graph> open{};      // in place of the inputs
  std::vector<Derivation> steps{};  // from the graph that the inputs make, in turn
};

// As import_graph() and import_temporary(), but for the options that `derivations` stand for.
Imported import_into(const Inputs& inputs, const std::filesystem::path& folder, const ImportOptions& options,
                     const Settings& settings, const Derivations& derivations);
Imported import_into_scratch(const Inputs& inputs, const ImportOptions& options, const Settings& settings,
                             const Derivations& derivations);

}  // namespace graphmill
