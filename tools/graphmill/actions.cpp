#include "actions.hpp"

#include <fmt/format.h>

#include <optional>

#include "choices.hpp"
#include "facts.hpp"
#include "files.hpp"
#include "graphmill/error.hpp"
#include "graphmill/report.hpp"
#include "import/import_plan.hpp"
#include "io/paths.hpp"
#include "json.hpp"
#include "terminal_rows.hpp"
#include "values.hpp"

namespace graphmill::command {
namespace {

Paths operand_paths(const Request& request) { return {request.operands.begin(), request.operands.end()}; }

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

Stats preview(const Request& request, Console& console) {
  console.retire_bar();
  const ImportPlan plan(operand_paths(request), request.import);
  if (plan.files.empty())
    throw UsageError("--dry-run shows how files are read; for a stored graph, use 'graphmill info'");
  const std::unique_ptr<RowSink> rows = open_result("-");
  const Reading reading = preview_import(plan.files, *rows, kPreviewEdges, plan.options, request.settings);
  print('\n' + facts_text(facts_of(reading)));
  return {};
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
  if (!open && (name == "-" || !Graph::is_at(name))) {
    Imported imported = import_temporary({name}, request.import, request.settings);
    console.note(import_note(imported.graph.info()));
    return imported;
  }
  for (const Choice& choice : request.choices) {
    if (is_among(choice, kReadingOptions)) {
      throw UsageError(fmt::format("{} is for input files, and {} is a stored graph; give it to 'graphmill import'",
                                   choice.origin, name));
    }
  }
  return {open ? *open : Graph::open(name), {}};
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
  const Imported imported = obtain_graph_for_output(request, console);
  refuse_flood(request, imported.graph.info().edges, console);
  return stats_with_output(request, export_graph(imported.graph, request.destination(), request.settings),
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
  return stats_with_output(request, write_report(imported.graph, request.output, request.settings), imported.stats);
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
    return stats_with_output(request, request.command->analyse(imported.graph, request, *rows), imported.stats);
  });
}

}  // namespace graphmill::command
