// The comments by which an exported graph says what a SNAP edge list cannot. Other tools skip them.
#pragma once

#include <string_view>

namespace graphmill::directive {

// Above the edges, followed by any of the words below. Rows then hold source, target, weight and time between tabs.
inline constexpr std::string_view kGraph = "#graphmill:graph";
inline constexpr std::string_view kNames = "names";
inline constexpr std::string_view kBipartite = "bipartite";
inline constexpr std::string_view kWeights = "weights";
inline constexpr std::string_view kTimes = "times";
inline constexpr std::string_view kRepeats = "repeats";

// The id of the key whose data holds those words in GraphML.
inline constexpr std::string_view kGraphmlKey = "graphmill";

// Anywhere, followed by a tab and the id of a node that may have no edges.
inline constexpr std::string_view kNode = "#graphmill:node";

// Above the edges, followed by a tab, an id, a tab and its label, both with the escapes of a result.
inline constexpr std::string_view kLabel = "#graphmill:label";

}  // namespace graphmill::directive
