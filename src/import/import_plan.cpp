#include "import/import_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/id_list.hpp"
#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "import/edge_filter.hpp"

namespace graphmill {
namespace {

constexpr std::array<std::string_view, 4> kTimeUnitWords{"s", "ms", "us", "ns"};

std::optional<TimeUnit> unit_of(const Reading& reading) {
  if (reading.time_unit == "date") return TimeUnit::s;
  const auto* const word = std::ranges::find(kTimeUnitWords, reading.time_unit);
  return word == kTimeUnitWords.end() ? std::nullopt
                                      : std::optional(static_cast<TimeUnit>(word - kTimeUnitWords.begin()));
}

// Of `options`, for the stored graph `name`.
class Settlement {
 public:
  Settlement(ImportOptions& options, std::string name) : options_(options), name_(std::move(name)) {}

  void take_kind(const Reading& kind) {
    const IdKind ids = kind.named ? IdKind::string : IdKind::integer;
    require(options_.directed.value_or(kind.directed) == kind.directed, kind.directed ? "is directed" : "is undirected",
            kind.directed ? "--undirected" : "--directed");
    require(options_.ids == IdKind::automatic || options_.ids == ids, kind.named ? "has names" : "has integer ids",
            "--ids");
    require(kind.bipartite || !options_.bipartite, "is not bipartite", "--bipartite");
    require(!kind.bipartite || !options_.one_id_space, "is bipartite", "--no-bipartite");
    const std::string& weights = options_.weight_column;
    require(weights.empty() || (weights != "none") == kind.weighted, kind.weighted ? "has weights" : "has no weights",
            "--weight-column");
    require(kind.timed || options_.time_column.empty(), "has no times", "--time-column");
    options_.directed = kind.directed;
    options_.ids = ids;
    options_.bipartite = kind.bipartite;
    options_.one_id_space = !kind.bipartite;
  }

  void take_unit(const Reading& kind) {
    const std::optional<TimeUnit> unit = unit_of(kind);
    if (!unit) return;
    const std::string fact = fmt::format("has times in {}", kTimeUnitWords[static_cast<std::size_t>(*unit)]);
    require(
        options_.time_unit.value_or(*unit) == *unit || (kind.time_unit == "date" && options_.time_unit == TimeUnit::ns),
        fact, "another --time-unit");
    if (kind.time_unit != "date") options_.time_unit = unit;
  }

  void take_rule(const Manifest& manifest) {
    if (const std::optional<Duplicates> rule = rule_of(manifest)) {
      require(options_.duplicates.value_or(*rule) == *rule,
              fmt::format("was imported with --duplicates {}", word_of(*rule)), "another --duplicates");
      options_.duplicates = rule;
    }
  }

  void check_rule(const Manifest& manifest) const {
    require(manifest.out.weighted || options_.duplicates != Duplicates::sum, "has no weights", "--duplicates sum");
    require(manifest.out.arcs_merged + manifest.out.loops_merged == 0 || options_.duplicates != Duplicates::keep,
            "has had its repeats merged", "--duplicates keep");
  }

 private:
  void require(bool agrees, std::string_view fact, std::string_view option) const {
    if (agrees) return;
    throw UsageError(fmt::format("{} {}, which {} contradicts; to change that, import the original files again", name_,
                                 fact, option));
  }

  ImportOptions& options_;
  std::string name_;
};

void require_same_kind(const Reading& first, const Reading& other, const std::string& names) {
  const std::array<std::pair<bool Reading::*, std::string_view>, 5> kinds{{{&Reading::directed, "being directed"},
                                                                           {&Reading::named, "their kind of id"},
                                                                           {&Reading::bipartite, "being bipartite"},
                                                                           {&Reading::weighted, "having weights"},
                                                                           {&Reading::timed, "having times"}}};
  for (const auto& [member, what] : kinds) {
    if (first.*member != other.*member)
      throw UsageError(fmt::format("{} differ in {}, and cannot be merged", names, what));
  }
}

// Ignoring these in silence would give another graph than the user asked for.
void refuse_options_of_files(const ImportOptions& options) {
  const std::array<std::pair<bool, std::string_view>, 3> given{{{!options.missing.empty(), "--missing"},
                                                                {!options.source_column.empty(), "--source-column"},
                                                                {!options.target_column.empty(), "--target-column"}}};
  for (const auto& [is_given, option] : given) {
    if (is_given) throw UsageError(fmt::format("{} is for input files, and all inputs are stored graphs", option));
  }
}

ImportOptions with_kind(ImportOptions options, const Reading& kind) {
  options.ids = kind.named ? IdKind::string : IdKind::integer;
  options.directed = kind.directed;
  options.bipartite = kind.bipartite;
  options.one_id_space = !kind.bipartite;
  return options;
}

}  // namespace

std::optional<Duplicates> rule_of(const Manifest& manifest) {
  if (manifest.duplicates) return manifest.duplicates;
  if (manifest.out.weighted && !manifest.reading.weighted) return Duplicates::sum;
  if (manifest.out.repeats_kept != 0 && !manifest.out.timed) return Duplicates::keep;
  return std::nullopt;
}

ImportPlan::ImportPlan(const Inputs& inputs, ImportOptions given, std::optional<Graph> open_graph)
    : options(std::move(given)), open_(std::move(open_graph)) {
  if (open_) graphs.push_back(open_->store().path().empty() ? "the graph" : open_->store().folder().path());
  for (const std::filesystem::path& input : inputs)
    (input != "-" && Graph::is_at(input) ? graphs : files).push_back(input);
  if (!graphs.empty()) stored = find(graphs[0]).info().reading;
  if (stored && stored->schema) {
    Schema& schema = options.schema.emplace(*stored->schema);
    schema.ids_given = schema.ids_given || options.ids != IdKind::automatic;
    schema.direction_given = schema.direction_given || options.directed;
    schema.duplicates_given = schema.duplicates_given || options.duplicates;
  }
  for (const std::filesystem::path& path : graphs) {
    const Manifest manifest = open(path).store().manifest();
    const std::string name = printable(path.string());
    Settlement settlement(options, name);
    settlement.take_kind(manifest.reading);
    settlement.take_unit(manifest.reading);
    settlement.take_rule(manifest);
    const bool had_repeats = manifest.out.arcs_merged + manifest.out.loops_merged + manifest.out.repeats_kept != 0;
    if (!options.duplicates && had_repeats && (manifest.out.weighted || manifest.out.timed)) {
      doubt = fmt::format("{} does not record what became of its repeated edges, so min is assumed; give --duplicates",
                          name);
    }
  }
  for (const std::filesystem::path& path : graphs) {
    Settlement(options, printable(path.string())).check_rule(find(path).store().manifest());
  }
  if (graphs.empty()) return;
  if (!options.duplicates) options.duplicates = Duplicates::min;
  if (files.empty() && (options.remove.empty() || open_)) graph_conditions = std::exchange(options.where, {});
  if (files.empty() && options.remove.empty()) refuse_options_of_files(options);
}

bool ImportPlan::take_conditions_from_list() {
  std::ranges::copy_if(options.where, std::back_inserter(graph_conditions), is_on_graph_column);
  return std::erase_if(options.where, is_on_graph_column) != 0;
}

Graph ImportPlan::open(const std::filesystem::path& graph) const {
  Graph opened = find(graph);
  require_same_kind(stored.value(), opened.info().reading,
                    fmt::format("{} and {}", printable(graphs[0].string()), printable(graph.string())));
  return opened;
}

void ImportPlan::check_files(const GraphInfo& read) const {
  if (!stored || files.empty()) return;
  const auto require = [&](bool alike, std::string_view what, std::string_view remedy) {
    if (alike) return;
    throw InputError(fmt::format("{}: this input and {} differ in {}; {}",
                                 files[0] == "-" ? "standard input" : printable(files[0].string()),
                                 printable(graphs[0].string()), what, remedy));
  };
  require(read.named == stored->named && read.bipartite == stored->bipartite, "their kind of id", "import them apart");
  if (read.edges == 0) return;
  require(read.reading.weighted == stored->weighted, "having weights",
          stored->weighted ? "name its column of weights with --weight-column" : "--weight-column none ignores them");
  require(read.timed == stored->timed, "having times",
          stored->timed ? "name its column of times with --time-column" : "import them apart");
}

ImportOptions ImportPlan::for_removed_edges(const Reading& kind, bool as_input) const {
  ImportOptions list = with_kind(files.empty() ? options : ImportOptions{}, kind);
  if (as_input) {
    list.source_column = options.source_column;
    list.target_column = options.target_column;
    list.encoding = options.encoding;
  }
  const TableName table(options.remove);
  if (table.columns.size() > 2) throw UsageError("--remove takes at most two columns, the source and the target");
  if (!table.columns.empty()) {
    list.source_column = table.columns[0];
    list.target_column = table.columns.size() > 1 ? table.columns[1] : "";
  }
  list.remove = table.path;
  // The names of the graph's ends are a hint, and nothing else of its schema applies.
  Schema& hint = list.schema.emplace();
  hint.ids_given = hint.direction_given = true;
  if (kind.schema && as_input)
    std::tie(hint.names, hint.source, hint.target) =
        std::tie(kind.schema->names, kind.schema->source, kind.schema->target);
  hint.hex_ids = kind.schema && kind.schema->hex_ids;
  list.drop_self_loops = false;
  list.weight_column = "none";
  list.time_column.clear();
  list.time_unit.reset();
  list.nodes.clear();
  list.labels.clear();
  list.duplicates = Duplicates::min;
  return list;
}

ImportOptions ImportPlan::for_kept_nodes(const Reading& kind) const {
  ImportOptions list = with_kind({}, kind);
  list.nodes = options.keep_nodes;
  return list;
}

}  // namespace graphmill
