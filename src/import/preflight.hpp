// What an import refuses, and how it says so.
#pragma once

#include <cstdint>
#include <filesystem>

#include "graphmill/input.hpp"
#include "io/context.hpp"

namespace graphmill {

// Throws UsageError unless `folder` is absent, an empty folder or, with `force`, a graph and nothing else.
void check_destination(const std::filesystem::path& folder, bool force);

// A context that throws IoError from the phase "read" once it is plain that scratch cannot hold the rest of the input.
// An input's size says little by itself, so this goes by the scratch that the part read so far has taken.
class ImportContext {
 public:
  ImportContext(const Settings& settings, const std::filesystem::path& graph) : context_(watching(settings), graph) {}
  Context& get() { return context_; }

 private:
  Settings watching(Settings settings);
  void check_space(const Progress& progress);

  Context context_;
};

// An import's sorts fill the budget to the brim. Held meanwhile, this leaves space for what direct I/O takes outside
// the budget: the stacks and heaps of its threads.
Claim claim_margin(Context& context);

[[noreturn]] void refuse_empty_input(const Inputs& inputs, std::uint64_t bad_lines_skipped,
                                     std::uint64_t rows_filtered = 0);

}  // namespace graphmill
