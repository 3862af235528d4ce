#include "job/graph_update.hpp"

#include <fmt/format.h>

#include "formats/edge_source.hpp"
#include "graphmill/error.hpp"
#include "job/digest.hpp"
#include "job/inputs.hpp"

namespace graphmill::command {
namespace {

constexpr const char* kGraphEntry = "graph";
constexpr const char* kGraphOptionsEntry = "graph-options";
constexpr const char* kGraphDayEntry = "graph-day";
constexpr const char* kWholeImport = "importing all of the input, since ";

// Empty if the graph is missing or will not open.
std::optional<std::uint64_t> digest_of_graph_at(const std::filesystem::path& graph) {
  try {
    return Graph::is_at(graph) ? std::optional(digest_of_graph(Graph::open(graph).info())) : std::nullopt;
  } catch (const DamagedError&) {
    return std::nullopt;
  }
}

class GraphUpdate {
 public:
  GraphUpdate(const JobFile& job, JobRecord& record, Console& console)
      : job_(job),
        record_(record),
        console_(console),
        options_(digest_of_options(job.import)),
        stamp_(stamp_of_inputs(job.import)),
        survey_(survey_inputs(job.import, record.inputs())),
        last_graph_(job.dated_graph.on(record.find(kGraphDayEntry).value_or(job.day))) {}

  bool run(const std::function<void(const Request&)>& perform) {
    std::string obstacle = why_not_to_add();
    if (obstacle.empty() && has_nothing_to_add()) return false;
    if (obstacle.empty()) obstacle = try_adding(perform);
    if (!obstacle.empty()) {
      console_.note(kWholeImport + obstacle);
      perform(job_.import);
    }
    remember();
    return true;
  }

  [[nodiscard]] GraphPlan plan() const {
    if (const std::string obstacle = why_not_to_add(); !obstacle.empty()) return {kWholeImport + obstacle, {}};
    return {has_nothing_to_add() ? "" : addition_note(), survey_.gained == 0 ? last_graph_ : ""};
  }

 private:
  [[nodiscard]] bool has_nothing_to_add() const {
    return survey_.gained == 0 && last_graph_ == job_.dated_graph.on(job_.day);
  }

  [[nodiscard]] std::string why_not_to_add() const {
    const std::optional<std::uint64_t> recorded = record_.find(kGraphEntry);
    if (!recorded) return "there is no record of what the graph was made of";
    if (record_.find(kGraphOptionsEntry) != options_) return "[import], a file that it names, or graphmill has changed";
    const std::optional<std::uint64_t> found = digest_of_graph_at(last_graph_);
    if (found != recorded) {
      return last_graph_.string() +
             (found ? " is not the graph that the job recorded" : " is missing or will not open");
    }
    if (survey_.lost != 0) return fmt::format("{} of the old files changed or went away", survey_.lost);
    if (survey_.gained > kMostAddedInputs) return fmt::format("over {} files are new", kMostAddedInputs);
    if (survey_.gained != 0 && survey_.first_is_new)
      return "a new file comes first, and settles how the others are read";
    const ImportOptions& options = job_.import.import;
    if (!survey_.added.empty() &&
        (options.largest_component || !options.map.empty() || options.reverse || options.symmetrize)) {
      return "the graph is derived from all of it";
    }
    if (!survey_.added.empty() && !reads_as_before(addition())) {
      return survey_.added.front() + " by itself is not read as the old files were";
    }
    return {};
  }

  [[nodiscard]] Request addition() const {
    Request request = job_.import;
    request.operands = {last_graph_};
    request.operands.insert(request.operands.end(), survey_.added.begin(), survey_.added.end());
    if (survey_.added.empty()) {
      request.import = {};
      request.import.force = true;
    }
    return request;
  }

  [[nodiscard]] std::string addition_note() const {
    if (survey_.added.empty()) return fmt::format("copying {}, since the input has not changed", last_graph_.string());
    return fmt::format("adding {}{} to {}, since the other files have not changed", survey_.added.front(),
                       survey_.gained == 1 ? "" : fmt::format(" and {} more", survey_.gained - 1),
                       last_graph_.string());
  }

  // Returns what stood in the way, if anything.
  std::string try_adding(const std::function<void(const Request&)>& perform) {
    console_.note(addition_note());
    try {
      perform(addition());
      return {};
    } catch (const NeedsNames&) {
      return "the new ids are names, and the graph's are integers";
    } catch (const DamagedError& error) {
      console_.warn(fmt::format("importing the graph again, since {}", error.what()));
      return "the graph is damaged";
    }
  }

  void remember() {
    // A file that came after the survey may be in the graph all the same, and must not be taken for new.
    if (stamp_of_inputs(job_.import) != stamp_) {
      console_.note("the input changed meanwhile, so the next run imports all of it");
      return forget_graph(record_);
    }
    record_.put_with_inputs({{kGraphEntry, digest_of_graph(Graph::open(job_.graph).info())},
                             {kGraphOptionsEntry, options_},
                             {kGraphDayEntry, job_.day}},
                            std::move(survey_.digests));
  }

  const JobFile& job_;
  JobRecord& record_;
  Console& console_;
  std::uint64_t options_;
  std::uint64_t stamp_;
  InputSurvey survey_;
  std::filesystem::path last_graph_;  // an earlier day's, if graphs are dated
};

}  // namespace

bool update_graph(const JobFile& job, JobRecord& record, Console& console,
                  const std::function<void(const Request& import)>& perform) {
  return GraphUpdate(job, record, console).run(perform);
}

GraphPlan plan_graph(const JobFile& job, JobRecord& record, Console& console) {
  return GraphUpdate(job, record, console).plan();
}

void forget_graph(JobRecord& record) { record.erase(kGraphEntry); }

std::set<std::string> graph_entries() { return {kGraphEntry, kGraphOptionsEntry, kGraphDayEntry}; }

}  // namespace graphmill::command
