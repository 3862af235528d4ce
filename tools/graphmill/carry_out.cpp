#include "carry_out.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "choices.hpp"
#include "files.hpp"
#include "io/machine.hpp"
#include "io/paths.hpp"
#include "job/run.hpp"
#include "json.hpp"

namespace graphmill::command {
namespace {

// Some runs, such as `info` or a job that is up to date, make no call that measures these.
Stats with_process_figures(Stats stats, const Settings& settings) {
  stats.peak_rss_bytes = std::max(stats.peak_rss_bytes, process_peak_rss());
  if (stats.memory == 0) {
    const Allowance allowance = allowance_for(settings, this_machine(), 0);
    stats.memory = allowance.cap;
    stats.threads = allowance.threads;
  }
  return stats;
}

Order prepare_job(const CommandLine& line) {
  const Day day = make_request(*line.command, {}, line.choices).day.value_or(today());
  JobFile job = read_job_file(line.operands.front(), day);
  Request request = make_request(*line.command, line.operands, with_defaults(line.choices, job.settings));
  Traffic traffic = job.traffic();
  traffic.add(request.choices);
  traffic.check();
  for (const std::filesystem::path& output : traffic.outputs) {
    for (const InputPattern& pattern : job.patterns) pattern.check_misses(output);
  }
  if (!request.dry_run) {
    for (const std::filesystem::path& output : traffic.outputs) make_folders(folder_of(output));
  }
  return {std::move(request), [job = std::move(job)](const Request& attached, Console& console) {
            return run_job(job, attached, console);
          }};
}

Order prepare_command(const CommandLine& line) {
  const Command& command = *line.command;
  if (const Option* missing = missing_option(command, line.choices)) {
    throw UsageError(fmt::format("{} needs --{} {}", command.name, missing->name, missing->value));
  }
  Traffic traffic;
  if (command.operands == "GRAPH" || command.operands == "INPUT...") {
    traffic.inputs.assign(line.operands.begin(), line.operands.end());
  }
  Request request = make_request(command, line.operands, with_defaults(line.choices));
  traffic.add(request.choices);
  // These inputs are old versions of the output, which appears only when they have been read.
  if (command.name == "import" && !request.output.empty() && Graph::is_at(request.output)) {
    traffic.allow_replacing(request.output);
  }
  if (!request.output.empty() && request.pagerank.start_file == request.output) traffic.allow_replacing(request.output);
  traffic.check();
  return {std::move(request), command.perform};
}

}  // namespace

Order prepare(const CommandLine& line) {
  return line.command->name == "run" ? prepare_job(line) : prepare_command(line);
}

Stats carry_out(Order order, Caller& caller) {
  Request& request = order.request;
  std::optional<OutputFile> stats_file;
  if (!request.stats.empty()) stats_file.emplace(request.stats);

  Console console(request.verbosity, caller);
  console.attach(request.settings);
  Stats stats = with_process_figures(order.perform(request, console), request.settings);
  if (!stats.seconds.empty())
    console.note(run_note(request.command->name, stats, request.verbosity == Verbosity::verbose));
  if (stats_file) write_text(*stats_file, stats_json(stats));
  return stats;
}

}  // namespace graphmill::command
