#include "import/preflight.hpp"

#include <fmt/format.h>

#include "formats/edge_source.hpp"
#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "graphmill/graph.hpp"
#include "io/paths.hpp"
#include "io/staging.hpp"
#include "store/adjacency.hpp"
#include "store/derived_views.hpp"
#include "store/id_files.hpp"
#include "store/label_files.hpp"

namespace graphmill {
namespace {

bool is_part_of_graph(std::string_view name) {
  for (const std::string_view known : {kManifestName, kIdsName, kIdsIndexName, kOrdinalsName, kOrdinalsIndexName,
                                       kSketchesName, kLabelsName, kLabelsIndexName}) {
    if (name == known) return true;
  }
  for (const Column column : {kArcs, kWeights, kTimes}) {
    if (name == column_file_name(View::out, column) || name == column_file_name(View::remainders, column)) return true;
  }
  return is_view_folder_name(name) || name == index_file_name(View::out) || name == index_file_name(View::remainders) ||
         is_staged_name(name) || name_before_retiring(name).has_value();
}

}  // namespace

void check_destination(const std::filesystem::path& folder, bool force) {
  const PathKind kind = path_status(folder).kind;
  bool occupied = kind != PathKind::missing && kind != PathKind::folder;
  std::string stranger;
  if (kind == PathKind::folder) {
    list_folder(folder, [&](const std::string& entry) {
      occupied = true;
      if (!is_part_of_graph(entry)) stranger = entry;
    });
  }
  if (!occupied) return;

  const std::string name = printable(folder.string());
  if (kind != PathKind::folder || !Graph::is_at(folder)) {
    throw UsageError(
        fmt::format("{} exists and is not a graph, so not even --force replaces it; choose another -o", name));
  }
  if (!force) throw UsageError(fmt::format("{} is already a graph; replace it with --force", name));
  if (!stranger.empty()) {
    throw UsageError(fmt::format("{} holds {}, which is not part of the graph and would be lost; move it out first",
                                 name, printable(stranger)));
  }
}

Claim claim_margin(Context& context) {
  constexpr std::size_t kDirectIoMargin = 2 * kMiB;
  return {context.budget(), context.direct_io() ? kDirectIoMargin : 0};
}

void refuse_empty_input(const Inputs& inputs, std::uint64_t bad_lines_skipped, std::uint64_t rows_filtered) {
  if (inputs.empty()) throw EmptyInput("the list of nodes is empty");
  std::string name = inputs.front() == "-" ? "standard input" : printable(inputs.front().string());
  if (inputs.size() > 1) name += fmt::format(" and {} more", inputs.size() - 1);
  std::string cause = "there are no nodes or edges to import";
  if (rows_filtered > 0)
    cause = fmt::format("there are no nodes, as none of its {} rows passes --where", rows_filtered);
  if (bad_lines_skipped > 0 && rows_filtered == 0) {
    cause = fmt::format("there are no nodes, as all {} lines were bad; leave out --skip-bad-lines to see why",
                        bad_lines_skipped);
  }
  throw EmptyInput(fmt::format("{}: {}", name, cause), bad_lines_skipped, rows_filtered);
}

}  // namespace graphmill
