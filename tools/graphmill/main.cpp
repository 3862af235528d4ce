// The graphmill command: it reads a request, has the library carry it out, and reports how that went.
#include <fmt/core.h>

#include <optional>

#include "actions.hpp"
#include "choices.hpp"
#include "command_line.hpp"
#include "files.hpp"
#include "graphmill/error.hpp"
#include "json.hpp"
#include "process.hpp"

namespace graphmill::command {
namespace {

void check_request(const Request& request) {
  const Command& command = *request.command;
  if (const Option* missing = missing_option(command, request.choices)) {
    throw UsageError(fmt::format("{} needs --{} {}", command.name, missing->name, missing->value));
  }
  Traffic traffic;
  if (command.reads_input || command.perform == perform_import || command.perform == perform_verify) {
    traffic.inputs.assign(request.operands.begin(), request.operands.end());
  }
  traffic.add(request.choices);
  traffic.check();
}

Ending carry_out(Request request) {
  check_request(request);
  std::optional<OutputFile> stats_file;
  if (!request.stats.empty()) stats_file.emplace(request.stats);

  Console console(request.verbosity);
  console.attach(request.settings);
  const Stats stats = request.command->perform(request, console);
  if (!stats.seconds.empty())
    console.note(run_note(request.command->name, stats, request.verbosity == Verbosity::verbose));
  if (stats_file) write_text(*stats_file, stats_json(stats));
  if (stats.converged) return {Status::done, ""};
  return {Status::not_converged,
          "the ranks did not converge, and those of the last round were written; "
          "raise --max-iterations or --tolerance, or lower --damping"};
}

Ending run_command(Words words) {
  CommandLine line = read_command_line(std::move(words));
  if (line.command == nullptr) {
    print(line.reply);
    return {Status::done, ""};
  }
  return carry_out(make_request(*line.command, std::move(line.operands), with_defaults(line.choices)));
}

}  // namespace
}  // namespace graphmill::command

int main(int argc, char** argv) {
  using namespace graphmill::command;
  prepare_process();
  try {
    return conclude(run_command({argv + std::min(argc, 1), argv + argc}));
  } catch (...) {
    return conclude(ending_of(std::current_exception()));
  }
}
