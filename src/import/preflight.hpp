// What an import refuses, and how it says so.
#pragma once

#include <cstdint>
#include <filesystem>

#include "graphmill/input.hpp"
#include "io/context.hpp"

namespace graphmill {

// Throws UsageError unless `folder` is absent, an empty folder or, with `force`, a graph and nothing else.
void check_destination(const std::filesystem::path& folder, bool force);

// An import's sorts fill the budget to the brim. Held meanwhile, this leaves space for what direct I/O takes outside
// the budget: the stacks and heaps of its threads.
Claim claim_margin(Context& context);

[[noreturn]] void refuse_empty_input(const Inputs& inputs, std::uint64_t bad_lines_skipped,
                                     std::uint64_t rows_filtered = 0);

}  // namespace graphmill
