// Java's files of "key = value" lines, which come with Graphalytics' and WebGraph's graphs.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "io/context.hpp"

namespace graphmill {

using Properties = std::map<std::string, std::string>;

// Those in the first 64 KiB. Of a key's values the first counts.
Properties read_properties(Context& context, const std::filesystem::path& path);

}  // namespace graphmill
