// The graphmill command: it reads a request, has the library carry it out, and reports how that went.
#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <optional>

#include "choices.hpp"
#include "command_line.hpp"
#include "files.hpp"
#include "graphmill/error.hpp"
#include "io/machine.hpp"
#include "io/paths.hpp"
#include "job/run.hpp"
#include "json.hpp"
#include "process.hpp"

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

Ending carry_out(Request request, const std::function<Stats(const Request&, Console&)>& perform) {
  std::optional<OutputFile> stats_file;
  if (!request.stats.empty()) stats_file.emplace(request.stats);

  Console console(request.verbosity);
  console.attach(request.settings);
  const Stats stats = with_process_figures(perform(request, console), request.settings);
  if (!stats.seconds.empty())
    console.note(run_note(request.command->name, stats, request.verbosity == Verbosity::verbose));
  if (stats_file) write_text(*stats_file, stats_json(stats));
  return ending_of(stats);
}

Ending carry_out_job(const CommandLine& line) {
  JobFile job = read_job_file(line.operands.front(), todays_date());
  Request request = make_request(*line.command, line.operands, with_defaults(line.choices, job.settings));
  Traffic traffic = job.traffic();
  traffic.add(request.choices);
  traffic.check();
  for (const std::filesystem::path& output : traffic.outputs) make_folders(folder_of(output));
  return carry_out(std::move(request), [&](const Request& attached, Console& console) {
    return run_job(std::move(job), attached.settings, console);
  });
}

Ending carry_out_command(const CommandLine& line) {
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
  traffic.check();
  return carry_out(std::move(request), command.perform);
}

// Merely sorting the words takes memory, so a flood of options is refused before that, by those that set the cap.
void check_cap_holds(std::span<char* const> words) {
  constexpr std::uint64_t kBytesForOption = 512;  // about twice what was measured
  std::uint64_t options = 0;
  Words about_cap{"clean"};
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string_view word = words[i];
    const std::string_view name = word.substr(0, word.find('='));
    if (word.starts_with("--")) ++options;
    if (name != "--memory" && name != "--config") continue;
    about_cap.emplace_back(word);
    if (name == word && i + 1 < words.size()) about_cap.emplace_back(words[++i]);
  }
  if (options <= kMinimumMemory / kBytesForOption) return;
  const CommandLine line = read_command_line(std::move(about_cap));
  const Request request = make_request(*line.command, {}, with_defaults(line.choices));
  const std::uint64_t cap = allowance_for(request.settings, this_machine(), 0).cap;
  if (options > cap / kBytesForOption) {
    throw UsageError(
        fmt::format("{} options are too many for a cap of {}; raise --memory", options, describe_size(cap)));
  }
}

Ending obey(std::span<char* const> words) {
  check_cap_holds(words);
  const CommandLine line = read_command_line({words.begin(), words.end()});
  if (line.command != nullptr) return line.command->name == "run" ? carry_out_job(line) : carry_out_command(line);
  print(line.reply);
  return {Status::done, ""};
}

}  // namespace
}  // namespace graphmill::command

int main(int argc, char** argv) {
  using namespace graphmill::command;
  prepare_process();
  try {
    return conclude(obey({argv + std::min(argc, 1), argv + argc}));
  } catch (...) {
    return conclude(ending_of(std::current_exception()));
  }
}
