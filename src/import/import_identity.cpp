// An import is known by its options and by the versions of its files. Their contents would take too long to read.
#include "formats/bytes/input_files.hpp"
#include "formats/id_list.hpp"
#include "graphmill/detail/identity.hpp"
#include "import/file_import.hpp"
#include "io/paths.hpp"

namespace graphmill {

// A schema counts by what a manifest would store of it.
auto fields_of(const ImportOptions& o) {
  Manifest stored;
  stored.reading.schema = o.schema;
  return std::tuple(o.format, o.ids, o.directed, o.bipartite, o.duplicates, o.drop_self_loops, o.nodes, o.source_column,
                    o.target_column, o.weight_column, o.time_column, o.delimiter, o.header, o.skip_lines, o.encoding,
                    o.skip_bad_lines, o.force, o.where, o.quotes, o.missing, o.time_unit, o.labels, o.one_id_space,
                    o.remove, o.keep_nodes, o.split, o.largest_component, o.map, o.reverse, o.symmetrize,
                    manifest_text(stored));
}

std::string identity_of_import(Context& context, const Inputs& inputs, const ImportOptions& options) {
  // Even compressed, less than this is imported in a second or two.
  constexpr std::uint64_t kLeastResumedBytes = 4 * kMiB;
  Inputs all = inputs;
  for (const std::filesystem::path& list : {options.nodes, options.labels}) {
    if (!list.empty()) all.push_back(TableName(list).path);
  }
  if (all.empty()) return {};
  const InputFiles files = list_input_files(context, all);
  if (files.bytes < kLeastResumedBytes && !context.settings().checkpoint_every) return {};

  RunningChecksum versions;
  for (const auto* list : {&files.edges, &files.nodes}) {
    for (const std::string& file : *list) {
      if (file == "-" || descriptor_named(follow_links(file)) || path_status(file).kind != PathKind::file) return {};
      const std::filesystem::path properties = sibling_file(file, ".properties");
      const std::string version = fmt::format("{}\n{}\n{}\n", file, path_status(file).version(),
                                              properties.empty() ? "" : path_status(properties).version());
      versions.add(std::as_bytes(std::span(version)));
    }
  }
  ImportOptions telling = options;
  telling.force = false;
  return fmt::format("{} {}", detail::identity_of("import", telling), versions.value());
}

}  // namespace graphmill
