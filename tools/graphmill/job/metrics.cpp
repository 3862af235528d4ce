#include "job/metrics.hpp"

#include <fmt/format.h>

#include "words.hpp"

namespace graphmill::command {
namespace {

std::string label_value(std::string_view text) {
  return replace_all(replace_all(replace_all(text, "\\", R"(\\)"), "\"", R"(\")"), "\n", R"(\n)");
}

std::string gauge_heading(std::string_view name, std::string_view help) {
  return fmt::format("# HELP graphmill_{0} {1}\n# TYPE graphmill_{0} gauge\n", name, help);
}

}  // namespace

std::string metrics_text(const JobMetrics& metrics) {
  // Prometheus keeps the label "job" for itself.
  const std::string job = fmt::format(R"(job_name="{}")", label_value(metrics.job));
  std::string text;
  const auto gauge = [&](std::string_view name, std::string_view help, auto value) {
    text += gauge_heading(name, help) + fmt::format("graphmill_{}{{{}}} {}\n", name, job, value);
  };
  const auto step_gauge = [&](std::string_view name, std::string_view help, auto StepMetrics::*member) {
    text += gauge_heading(name, help);
    for (std::size_t number = 0; number < metrics.steps.size(); ++number) {
      const StepMetrics& step = metrics.steps[number];
      text += fmt::format("graphmill_{}{{{},step=\"{}\",command=\"{}\"}} {}\n", name, job, number, step.command,
                          +(step.*member));
    }
  };
  std::uint64_t rounds = 0;
  for (const StepMetrics& step : metrics.steps) rounds += step.rounds;

  gauge("last_success_timestamp_seconds", "When a run last ended with status 0, or 0 if none has.",
        metrics.last_success.value_or(0));
  gauge("last_run_timestamp_seconds", "When the last run ended.", metrics.ended);
  gauge("exit_status", "The last run's exit status.", metrics.status);
  gauge("duration_seconds", "How long the last run took.", metrics.seconds);
  gauge("rounds", "Rounds of all the last run's analyses.", rounds);
  gauge("peak_memory_bytes", "The last run's peak resident memory.", metrics.peak_memory);
  gauge("peak_scratch_bytes", "The last run's peak use of scratch.", metrics.peak_scratch);
  step_gauge("step_duration_seconds", "How long the step took.", &StepMetrics::seconds);
  step_gauge("step_rounds", "The step's rounds.", &StepMetrics::rounds);
  step_gauge("step_skipped", "1 if the step was up to date.", &StepMetrics::skipped);
  return text;
}

}  // namespace graphmill::command
