// What an import refuses, and how it says so.
#pragma once

#include <cstdint>
#include <filesystem>

#include "graphmill/input.hpp"

namespace graphmill {

// Throws UsageError unless `folder` is absent, an empty folder or, with `force`, a graph.
void check_destination(const std::filesystem::path& folder, bool force);

[[noreturn]] void refuse_empty_input(const Inputs& inputs, std::uint64_t bad_lines_skipped);

}  // namespace graphmill
