// The public imports. They are here, above the analyses, since deriving a graph may take one.
#include <algorithm>

#include "derive/largest_component.hpp"
#include "derive/reshape.hpp"
#include "import/import.hpp"

namespace graphmill {
namespace {

// An import's options, parted into those that make a graph of its inputs and the steps that follow.
struct PartedOptions {
  PartedOptions(const Inputs& inputs, const ImportOptions& given, std::optional<Graph> open = {})
      : options(given), derivations{std::move(open)} {
    if (given.largest_component) derivations.steps.emplace_back(keep_largest_component);
    if (given.map.empty() && !given.reverse && !given.symmetrize) return;
    derivations.steps.emplace_back([given](Context& context, const Graph& graph, StagedFolder& folder) {
      return reshape_graph(context, graph.store(), given, folder);
    });
    options.drop_self_loops = false;
    // New repeats can have a rule of their own, while stored graphs merge by theirs.
    const auto is_stored = [](const std::filesystem::path& input) { return input != "-" && Graph::is_at(input); };
    if ((!given.map.empty() || given.symmetrize) && (derivations.open || std::ranges::any_of(inputs, is_stored))) {
      options.duplicates.reset();
    }
  }

  ImportOptions options;
  Derivations derivations;
};

}  // namespace

Imported import_graph(const Inputs& inputs, const std::filesystem::path& folder, const ImportOptions& options,
                      const Settings& settings) {
  const PartedOptions parted(inputs, options);
  return import_into(inputs, folder, parted.options, settings, parted.derivations);
}

Imported import_temporary(const Inputs& inputs, const ImportOptions& options, const Settings& settings) {
  const PartedOptions parted(inputs, options);
  return import_into_scratch(inputs, parted.options, settings, parted.derivations);
}

Imported derive_graph(const Graph& graph, const ImportOptions& options, const Settings& settings) {
  const PartedOptions parted({}, options, graph);
  return import_into_scratch({}, parted.options, settings, parted.derivations);
}

}  // namespace graphmill
