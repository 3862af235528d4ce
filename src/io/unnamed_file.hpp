// A private file that vanishes with its descriptor.
#pragma once

#include <filesystem>

#include "io/descriptor.hpp"

namespace graphmill {

Descriptor create_unnamed_file(const std::filesystem::path& folder_path);

}  // namespace graphmill
