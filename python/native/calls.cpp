#include "calls.hpp"

#include "actions.hpp"
#include "arrow_input.hpp"
#include "carry_out.hpp"
#include "choices.hpp"
#include "files.hpp"
#include "formats/lent_input.hpp"
#include "import/import_plan.hpp"
#include "io/scratch_space.hpp"
#include "json.hpp"
#include "results/all_edges.hpp"
#include "results/id_types.hpp"
#include "store/store.hpp"
#include "terminal_rows.hpp"

namespace graphmill::python {
namespace {

using namespace command;

// What messages call an input that has no path.
constexpr const char* kTableName = "<table>";

Words with_table(Words graphs, const LentInput& table) {
  for (const std::string& path : graphs) {
    if (!Graph::is_at(path)) throw UsageError("a table can be imported with stored graphs, but not with " + path);
  }
  graphs.push_back(table.path());
  return graphs;
}

Choice choice_of(const Command& command, const std::string& keyword, const std::string& value) {
  std::string name = replace_all(keyword, "_", "-");
  if (name.ends_with('-')) name.pop_back();
  for (const Option* option : command.all_options()) {
    if (option->name == name || option->opposite == name) return choose(*option, name, value, keyword);
  }
  throw UsageError("there is no option " + keyword);
}

Choices choices_of(const Command& command, const Keywords& keywords) {
  Choices choices;
  for (const auto& [keyword, value] : keywords) choices.push_back(choice_of(command, keyword, value));
  return choices;
}

Stats hold_analysis(const Request& request, Console& console, Outcome& outcome) {
  std::unique_ptr<RowSink> file = request.output.empty() ? nullptr : open_rows(request, console);
  Imported imported = obtain_graph(request, console);
  outcome.rows = std::make_shared<HeldRows>(request.settings, imported.graph.store().path(), std::move(file));
  keep_type_of_ids(imported.graph, request.settings, *outcome.rows);
  add_stats(imported.stats, request.command->analyse(imported.graph, request, *outcome.rows));
  return imported.stats;
}

Stats hold_import(const Request& request, Console& console, Outcome& outcome) {
  const Inputs inputs(request.operands.begin(), request.operands.end());
  if (request.dry_run) {
    const ImportPlan plan(inputs, request.import);
    if (plan.files.empty())
      throw UsageError("dry_run shows how files and tables are read; a stored graph has its info");
    outcome.rows = std::make_shared<HeldRows>(request.settings, "", nullptr);
    Stats stats;
    stats.summary = facts_of(preview_import(plan.files, *outcome.rows, kPreviewEdges, plan.options, request.settings));
    return stats;
  }
  const Imported imported = request.output.empty()
                                ? import_temporary(inputs, request.import, request.settings)
                                : import_graph(inputs, request.output, request.import, request.settings);
  console.note(import_note(imported.graph.info()));
  outcome.graph = imported.graph;
  return imported.stats;
}

Stats hold_graph(const Request& request, Console& console, Outcome& outcome) {
  const Imported imported = obtain_graph(request, console);
  outcome.graph = imported.graph;
  return imported.stats;
}

Stats hold_edges(const Request& request, Console& console, Outcome& outcome) {
  const Graph graph = obtain_graph(request, console).graph;
  outcome.rows = std::make_shared<HeldRows>(request.settings, graph.store().path(), nullptr);
  return list_edges(graph, *outcome.rows, request.settings);
}

}  // namespace

std::vector<std::filesystem::path> scratch_for(const Keywords& keywords, const std::filesystem::path& graph) {
  const Command& any = find_command("info");
  return scratch_folders_for(make_request(any, {}, with_defaults(choices_of(any, keywords))).settings, graph);
}

Task::Work perform(std::string command, std::vector<std::string> operands, Keywords keywords, SharedStream stream) {
  return [name = std::move(command), operands = std::move(operands), keywords = std::move(keywords),
          stream = std::move(stream)](Caller& caller, Outcome& outcome) {
    // Graph.edges() is no command, and takes the options that all of them do.
    const Command& found = find_command(name == "edges" ? "verify" : name);
    std::optional<LentInput> lent;
    if (stream)
      lent.emplace([&](const ImportOptions& options) { return make_arrow_reader({stream, kTableName}, options); });
    Order order = prepare({&found, lent ? with_table(operands, *lent) : operands, choices_of(found, keywords), {}});
    const auto hold = [&](auto function) {
      order.perform = [&outcome, function](const Request& request, Console& console) {
        return function(request, console, outcome);
      };
    };
    if (found.analyse != nullptr) hold(hold_analysis);
    if (name == "import") hold(hold_import);
    if (name == "info") hold(hold_graph);
    if (name == "edges") hold(hold_edges);
    const Stats stats = carry_out(std::move(order), caller);
    outcome.stats = stats_json(stats);
    outcome.ending = ending_of(stats);
  };
}

Task::Work write_rows(std::string command, Keywords keywords, std::shared_ptr<HeldRows> rows) {
  return [name = std::move(command), keywords = std::move(keywords), rows = std::move(rows)](Caller& caller, Outcome&) {
    const Command& found = find_command(name);
    Request request = make_request(found, {}, choices_of(found, keywords));
    Traffic traffic;
    traffic.add(request.choices);
    traffic.check();
    Console console(request.verbosity, caller);
    console.attach(request.settings);
    replay(rows, *open_rows(request, console), caller.cancellation());
  };
}

Task::Work write_table(SharedStream stream, std::string name, std::string path) {
  return [stream = std::move(stream), name = std::move(name), path = std::move(path)](Caller& caller, Outcome&) {
    copy_to_file({stream, name}, path, caller.cancellation());
  };
}

}  // namespace graphmill::python
