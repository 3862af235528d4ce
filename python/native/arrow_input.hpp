// Arrow streams where the command reads files.
#pragma once

#include <atomic>
#include <filesystem>

#include "arrow_table.hpp"
#include "formats/format_reader.hpp"

namespace graphmill::python {

// Edges, with the guesses, options and checks that a file gets. For a LentInput.
std::unique_ptr<FormatReader> make_arrow_reader(ArrowTable table, const ImportOptions& options);

// For the options that name a file, which may be read more than once. Throws Cancelled soon after `cancel` is set.
void copy_to_file(ArrowTable table, const std::filesystem::path& path, const std::atomic<bool>& cancel);

}  // namespace graphmill::python
