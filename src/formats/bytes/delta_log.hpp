// Tables whose log says which of their files count. The others hold rows that were deleted or rewritten.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>

#include "io/context.hpp"

namespace graphmill {

// The files of a Delta Lake table, relative to `folder`; empty if it is no such table. Throws InputError for one that
// takes more than its JSON commits to read, and for a table of Iceberg or Hudi.
std::optional<std::set<std::string>> files_by_log(Context& context, const std::filesystem::path& folder);

}  // namespace graphmill
