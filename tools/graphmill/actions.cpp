#include "actions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "aligned_rows.hpp"
#include "choices.hpp"
#include "facts.hpp"
#include "files.hpp"
#include "graphmill/error.hpp"
#include "graphmill/graphml.hpp"
#include "graphmill/report.hpp"
#include "import/import_plan.hpp"
#include "io/paths.hpp"
#include "json.hpp"
#include "results/export/output_folder.hpp"
#include "results/id_types.hpp"
#include "store/store.hpp"
#include "terminal_rows.hpp"
#include "values.hpp"

namespace graphmill::command {
namespace {

Paths operand_paths(const Request& request) { return {request.operands.begin(), request.operands.end()}; }

bool derives_graph(const ImportOptions& options) {
  return !options.where.empty() || !options.remove.empty() || !options.keep_nodes.empty() || options.drop_self_loops ||
         options.largest_component || !options.map.empty() || options.reverse || options.symmetrize;
}

// For calls that open their own output: a bad or locked path should fail before a long import, not after it.
Imported obtain_graph_for_output(const Request& request, Console& console) {
  std::optional<OutputFile> reserved;
  if (is_replaced(request.destination())) reserved.emplace(request.destination());
  return obtain_graph(request, console);
}

// Of a run that has written its output after `import`. The library counts only its own files.
Stats stats_with_output(const Request& request, const Stats& work, Stats import = {}) {
  add_stats(import, work);
  if (appears_whole(request.destination())) import.bytes_written += path_status(request.destination()).size;
  return import;
}

Stats export_arrays(Request request, Console& console) {
  const std::filesystem::path last_written = request.csr / kCsrFiles.back();
  if (!request.output.empty() && request.output != last_written)
    throw UsageError("give either --csr or --output, and not both");
  request.output = last_written;
  const OutputFolder made(request.csr);
  Imported imported = obtain_graph_for_output(request, console);
  add_stats(imported.stats, export_csr(imported.graph, request.csr, request.settings));
  return imported.stats;
}

Stats preview(const Request& request, Console& console) {
  console.retire_bar();
  const ImportPlan plan(operand_paths(request), request.import);
  if (plan.files.empty())
    throw UsageError("--dry-run shows how files are read; for a stored graph, use 'graphmill info'");
  const std::unique_ptr<RowSink> rows = prints_to_terminal() ? open_aligned_rows(nullptr) : open_result("-");
  const Reading reading = preview_import(plan.files, *rows, kPreviewEdges, plan.options, request.settings);
  print('\n' + facts_text(facts_of(reading)));
  return {};
}

// "day1.tsv and 6 more". Nothing for a pipe or a data frame.
std::string inputs_in_short(const Words& inputs) {
  const PathKind kind = path_status(inputs.front()).kind;
  if (kind != PathKind::file && kind != PathKind::folder) return "";
  const std::string name = split(inputs.front(), '/').back();
  return inputs.size() == 1 ? name : fmt::format("{} and {} more", name, inputs.size() - 1);
}

GenerateOptions generator_of(const Request& request) {
  GenerateOptions options = request.generate;
  options.shape = to_enum<Shape>(request.operands.front(), "rmat|uniform|grid|web|groups");
  if (request.operands.size() == 1) return options;
  if (options.scale || options.side) throw UsageError("the size is given twice, as SIZE and as an option");
  if (options.shape == Shape::grid) {
    options.side = to_count(request.operands.back(), 2, kLargestSide);
  } else {
    options.scale = static_cast<unsigned>(to_count(request.operands.back(), 1, kLargestScale));
  }
  return options;
}

}  // namespace

Imported obtain_graph(const Request& request, Console& console) {
  const std::string& name = request.operands.front();
  const std::optional<Graph> open = console.caller().graph();
  const auto is_stored = [](const std::string& operand) { return operand != "-" && Graph::is_at(operand); };
  // A second operand beside a graph is more likely an output that lacks its -o than edges to add.
  if (request.operands.size() > 1 && std::ranges::any_of(request.operands, is_stored)) {
    throw UsageError(fmt::format("unexpected '{}'; give one stored graph or only input files, and an output after -o",
                                 request.operands[1]));
  }
  if (!open && !is_stored(name)) {
    Imported imported = import_temporary(operand_paths(request), request.import, request.settings);
    console.note(import_note(imported.graph.info()));
    return imported;
  }
  const bool derives = derives_graph(request.import);
  for (const Choice& choice : request.choices) {
    // A switch that is off derives nothing, and contradicts nothing.
    const bool suits = is_among(choice, kDerivingOptions) && (derives || choice.option->takes == Takes::nothing);
    if (is_among(choice, kReadingOptions) && !suits) {
      throw UsageError(fmt::format("{} is for input files, and {} is a stored graph; give it to 'graphmill import'",
                                   choice.origin, name));
    }
  }
  const Graph stored = open ? *open : Graph::open(name);
  if (!derives) return {stored, {}};
  Imported derived = derive_graph(stored, request.import, request.settings);
  console.note(import_note(derived.graph.info()));
  return derived;
}

Stats perform_import(const Request& request, Console& console) {
  if (request.dry_run) return preview(request, console);
  if (request.destination() == "-") throw UsageError("import needs -o GRAPH, the folder to make, or --dry-run");
  Imported imported = import_graph(operand_paths(request), request.output, request.import, request.settings);
  console.note(import_note(imported.graph.info()));
  return std::move(imported.stats);
}

Stats perform_info(const Request& request, Console& console) {
  Imported imported = obtain_graph(request, console);
  const Facts facts = facts_of(imported.graph.info());
  print(request.json ? facts_json(facts) : facts_text(facts));
  return std::move(imported.stats);
}

Stats perform_verify(const Request& request, Console& console) {
  const std::optional<Graph> open = console.caller().graph();
  Stats stats = verify(open ? *open : Graph::open(request.operands.front()), request.settings);
  console.note(request.operands.front() + " is sound");
  return stats;
}

Stats perform_export(const Request& request, Console& console) {
  if (!request.csr.empty() && !request.rows.with.empty()) throw UsageError("--with is for GraphML, and not for --csr");
  if (!request.csr.empty()) return export_arrays(request, console);
  const Imported imported = obtain_graph_for_output(request, console);
  refuse_flood(request, imported.graph.info().edges, console);
  return stats_with_output(
      request, export_with_tables(imported.graph, request.destination(), request.rows.with, request.settings),
      imported.stats);
}

Stats perform_generate(const Request& request, Console& console) {
  const GenerateOptions options = generator_of(request);
  if (options.binary && goes_to_terminal(request))
    throw UsageError("--binary is not for a terminal; use -o FILE or a pipe");
  refuse_flood(request, generated_edges(options), console);
  return stats_with_output(request, generate(options, request.destination(), request.settings));
}

Stats perform_report(const Request& request, Console& console) {
  const Imported imported = obtain_graph_for_output(request, console);
  ReportOptions options = request.report;
  if (options.title.empty() && imported.graph.store().path().empty()) options.title = inputs_in_short(request.operands);
  return stats_with_output(request, write_report(imported.graph, request.output, request.settings, options),
                           imported.stats);
}

Stats perform_clean(const Request& request, Console& console) {
  const Cleaned cleaned = clean(request.settings, request.operands.empty() ? Paths{"."} : operand_paths(request));
  console.note(fmt::format("files and folders removed: {} ({})", cleaned.entries, describe_size(cleaned.bytes)));
  Stats stats;
  stats.summary = {{"entries", cleaned.entries}, {"bytes", cleaned.bytes}};
  return stats;
}

Stats perform_analysis(const Request& given, Console& console) {
  return console.caller().share(given, [&](const Request& request) {
    // Opened first, so that a bad path or a second copy of this run fails before any work.
    const std::unique_ptr<RowSink> rows = open_rows(request, console);
    const Imported imported = obtain_graph(request, console);
    keep_type_of_ids(imported.graph, request.settings, *rows);
    return stats_with_output(request, request.command->analyse(imported.graph, request, *rows), imported.stats);
  });
}

}  // namespace graphmill::command
