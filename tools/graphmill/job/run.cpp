// For each result, the record holds a digest of all that went in and of what came out. So a step is
// run again if its input, its options or its own output has changed.
#include "job/run.hpp"

#include <fmt/format.h>

#include <chrono>
#include <ctime>
#include <set>

#include "choices.hpp"
#include "commands.hpp"
#include "facts.hpp"
#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "io/machine.hpp"
#include "io/paths.hpp"
#include "job/checks.hpp"
#include "job/digest.hpp"
#include "job/graph_update.hpp"
#include "job/metrics.hpp"
#include "job/record.hpp"
#include "process.hpp"

namespace graphmill::command {
namespace {

constexpr const char* kSuccessEntry = "last-success";

using JobClock = std::chrono::steady_clock;

double seconds_since(JobClock::time_point start) {
  return std::chrono::duration<double>(JobClock::now() - start).count();
}

template <class Value>
std::uint64_t chained(std::uint64_t digest, const Value& value) {
  return digest_of_text(fmt::format("{} {}", digest, value));
}

bool is_file(const std::filesystem::path& path) { return path_status(path).kind == PathKind::file; }

// The entries that say when a step last wrote its result, and what it wrote.
struct LastResult {
  explicit LastResult(const DatedPath& output)
      : day(fmt::format("last-day-{}", digest_of_text(output.text))),
        digest(fmt::format("last-digest-{}", digest_of_text(output.text))) {}

  std::string day;
  std::string digest;
};

std::string result_entry(const Request& step, bool warm) {
  return fmt::format("result-{}{}", chained(digest_of_options(step), step.output.filename().string()),
                     warm ? "-warm" : "");
}

// Empty if the step's result is up to date.
std::string why_stale(const Request& step, std::optional<std::uint64_t> recorded, const std::string& fingerprint) {
  if (!is_file(step.output)) return "the result is not there";
  if (!recorded) return "there is no record of it with these options and the files that they name";
  const bool same = recorded == chained(digest_of_path(step.output, step.settings), fingerprint);
  return same ? "" : "the graph has changed, or the result was altered";
}

void check_job_inputs(const JobFile& job) {
  for (const InputPattern& pattern : job.patterns) pattern.require_match();
  check_step_inputs(job.import);
  for (std::size_t number = 1; number <= job.steps.size(); ++number)
    check_step_inputs(job.without_earlier_results(number));
}

// A line for the graph and for each result. It takes no lock and writes nothing.
std::string job_plan(const JobFile& job, Console& console) {
  check_job_inputs(job);
  JobRecord record(job.record_path());
  const GraphPlan graph = plan_graph(job, record, console);
  const std::string fingerprint = graph.same_as.empty() ? "" : Graph::open(graph.same_as).info().fingerprint;
  const auto line = [](const std::filesystem::path& output, const std::string& work) {
    return printable(fmt::format("{}: {}", output.string(), work.empty() ? "up to date" : work)) + '\n';
  };
  std::string lines = line(job.graph, graph.work);
  std::set<std::optional<std::size_t>> stale;
  for (std::size_t number = 1; number <= job.steps.size(); ++number) {
    const Request& step = job.steps[number - 1];
    const auto is_made_again = [&](const Choice& choice) { return stale.contains(job.writer_of(number, choice)); };
    if (std::ranges::any_of(step.choices, is_made_again)) {
      stale.insert(number);
      lines +=
          line(step.output, fmt::format("running {}, since a result that it reads may change", step.command->name));
      continue;
    }
    const std::optional<std::uint64_t> recorded = record.find(result_entry(step, job.warm_outputs.contains(number)));
    const std::string reason = fingerprint.empty() && recorded && is_file(step.output)
                                   ? "the import may change the graph"
                                   : why_stale(step, recorded, fingerprint);
    if (!reason.empty()) stale.insert(number);
    lines += line(step.output, reason.empty() ? "" : fmt::format("running {}, since {}", step.command->name, reason));
  }
  return lines;
}

class JobRun {
 public:
  JobRun(const JobFile& job, Console& console)
      : job_(job), console_(console), lock_(job.lock_path()), record_(job.record_path()) {
    metrics_.job = job.name();
    entries_.insert(kSuccessEntry);
  }

  Stats run() {
    try {
      run_steps();
    } catch (...) {
      report_failure(ending_of(std::current_exception()));
      throw;
    }
    report(ending_of(total_));
    return total_;
  }

 private:
  void run_steps() {
    // Here, and not with the job file's own checks, so that the metrics tell of a file that has gone.
    check_job_inputs(job_);
    for (const Request& step : job_.steps) check_step_output(step);
    refresh_graph();
    refresh_results();
    record_.keep_only(entries_);
  }

  void refresh_graph() {
    const JobClock::time_point start = JobClock::now();
    if (!update_graph(job_, record_, console_, [&](const Request& import) { perform(0, import, start); }))
      skip(0, start);
    fingerprint_ = Graph::open(job_.graph).info().fingerprint;
  }

  // Opening a graph checks only its manifest and its files' sizes, so other damage shows when a step reads it.
  void refresh_results() {
    bool mended = false;
    for (std::size_t number = 1; number <= job_.steps.size();) {
      try {
        refresh_result(number);
        ++number;
      } catch (const DamagedError& error) {
        // Rows that have gone down a pipe cannot be taken back.
        if (mended || !appears_whole(step_at(number).output)) throw;
        mended = true;
        const std::string before = fingerprint_;
        import_again(error);
        if (fingerprint_ != before) number = 1;  // the input has changed meanwhile
      }
    }
  }

  void import_again(const DamagedError& error) {
    console_.warn(fmt::format("importing the graph again, since {}", error.what()));
    forget_graph(record_);
    refresh_graph();
  }

  void refresh_result(std::size_t number) {
    const JobClock::time_point start = JobClock::now();
    Request step = step_at(number);
    const auto warm = job_.warm_outputs.find(number);
    const std::optional<LastResult> last =
        warm == job_.warm_outputs.end() ? std::nullopt : std::optional<LastResult>(warm->second);
    const std::string entry = result_entry(step, last.has_value());
    entries_.insert(entry);
    if (last) entries_.insert({last->day, last->digest});
    if (why_stale(step, record_.find(entry), fingerprint_).empty()) {
      skip(number, start);
      return;
    }
    if (last) start_from_last(step, warm->second, *last);
    const bool converged = perform(number, step, start);
    if (!is_file(step.output)) return;

    const std::uint64_t digest = digest_of_path(step.output, step.settings);
    JobRecord::Values values;
    if (last) values = {{last->day, job_.day}, {last->digest, digest}};
    // A result that did not converge is never up to date, so that every run gives status 7 until it is mended.
    if (converged) values[entry] = chained(digest, fingerprint_);
    record_.put(values);
  }

  // Only from what the job wrote itself, so that no stray file can fail it night after night.
  void start_from_last(Request& step, const DatedPath& output, const LastResult& last) {
    const std::optional<Day> day = record_.find(last.day);
    const std::filesystem::path path = output.on(day.value_or(job_.day));
    if (day && is_file(path) && record_.find(last.digest) == digest_of_path(path, step.settings)) {
      step.pagerank.start_file = path;
      console_.note("starting from " + path.string());
    } else {
      console_.note(fmt::format("{} does not start from the last result, since {}", step.output.string(),
                                day ? path.string() + " is missing or was altered" : "there is none"));
    }
  }

  // The import is step 0.
  [[nodiscard]] const Request& step_at(std::size_t number) const {
    return number == 0 ? job_.import : job_.steps[number - 1];
  }

  // Returns whether the step converged.
  bool perform(std::size_t number, const Request& step, JobClock::time_point start) {
    Stats stats = blaming(step.origin, [&] { return step.command->perform(step, console_); });
    console_.note(run_note(step.output.string(), stats, false));
    if (!stats.converged) console_.warn(step.output.string() + " did not converge");
    measure(number, {std::string(step.command->name), seconds_since(start), stats.rounds.size(), false});
    stats.summary.clear();
    add_stats(total_, stats);
    return stats.converged;
  }

  void skip(std::size_t number, JobClock::time_point start) {
    const Request& step = step_at(number);
    console_.note(step.output.string() + " is up to date");
    measure(number, {std::string(step.command->name), seconds_since(start), 0, true});
  }

  // A step that is done again keeps its number.
  void measure(std::size_t number, StepMetrics step) {
    if (number == metrics_.steps.size()) metrics_.steps.emplace_back();
    metrics_.steps[number] = std::move(step);
  }

  void report(const Ending& ending) {
    metrics_.status = ending.shell_status();
    metrics_.ended = static_cast<std::uint64_t>(std::time(nullptr));
    if (metrics_.status == 0) record_.put({{kSuccessEntry, metrics_.ended}});
    metrics_.last_success = record_.find(kSuccessEntry);
    metrics_.seconds = seconds_since(start_);
    metrics_.peak_memory = process_peak_rss();
    metrics_.peak_scratch = total_.peak_scratch_bytes;
    if (!job_.metrics.empty()) write_text(job_.metrics, metrics_text(metrics_));
  }

  // The first failure is the one that ends the run, so a second is only a warning.
  void report_failure(const Ending& ending) {
    try {
      if (ending.status == Status::damaged) forget_graph(record_);  // the next run imports afresh
      report(ending);
    } catch (const Error& error) {
      console_.warn(error.what());
    }
  }

  const JobFile& job_;
  Console& console_;
  OutputFile lock_;  // never committed: it is held for its lock, which dies with the process
  JobRecord record_;
  std::string fingerprint_;  // of the graph, once that is up to date
  std::set<std::string> entries_ = graph_entries();
  JobClock::time_point start_ = JobClock::now();
  JobMetrics metrics_;
  Stats total_;
};

}  // namespace

Day today() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  return static_cast<Day>(local.tm_year + 1900) * 10000 + static_cast<Day>(local.tm_mon + 1) * 100 + local.tm_mday;
}

Stats run_job(JobFile job, const Request& request, Console& console) {
  job.import.settings = request.settings;
  for (Request& step : job.steps) step.settings = request.settings;
  for (const std::string& warning : job.warnings) console.warn(warning);
  if (!request.dry_run) return JobRun(job, console).run();
  const std::string plan = job_plan(job, console);
  console.retire_bar();
  print(plan);
  return {};
}

}  // namespace graphmill::command
