#include "store/import/preflight.hpp"

#include <fmt/core.h>

#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "graphmill/graph.hpp"

namespace graphmill {

void check_destination(const std::filesystem::path& folder, bool force) {
  if (folder.empty()) throw UsageError("the graph needs a name; give one with -o");
  std::error_code ignored;  // a path that cannot be examined cannot be written either, and that error says why
  const auto status = std::filesystem::status(folder, ignored);
  if (!exists(status) || (is_directory(status) && is_empty(folder, ignored))) return;
  const std::string name = printable(folder.string());
  if (!Graph::is_at(folder)) {
    throw UsageError(
        fmt::format("{} exists and is not a graph, so not even --force replaces it; choose another -o", name));
  }
  if (!force) throw UsageError(fmt::format("{} is already a graph; replace it with --force", name));
}

void refuse_empty_input(const Inputs& inputs, std::uint64_t bad_lines_skipped) {
  std::string name = inputs.front() == "-" ? "standard input" : printable(inputs.front().string());
  if (inputs.size() > 1) name += fmt::format(" and {} more", inputs.size() - 1);
  if (bad_lines_skipped == 0) throw InputError(fmt::format("{}: there are no nodes or edges to import", name));
  throw InputError(
      fmt::format("{}: there are no nodes, as all {} lines were bad; leave out --skip-bad-lines to see why", name,
                  bad_lines_skipped));
}

}  // namespace graphmill
