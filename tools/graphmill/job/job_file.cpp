#include "job/job_file.hpp"

#include <fmt/format.h>

#include <chrono>

#include "choices.hpp"
#include "formats/id_list.hpp"
#include "graphmill/error.hpp"
#include "io/paths.hpp"
#include "job/checks.hpp"
#include "values.hpp"

namespace graphmill::command {
namespace {

constexpr std::string_view kWarmStartKey = "start-from-last";

std::string date_of(Day day) { return fmt::format("{:04}-{:02}-{:02}", day / 10000, day / 100 % 100, day % 100); }

std::string date_before(Day day) {
  const auto today = std::chrono::year(static_cast<int>(day / 10000)) / static_cast<int>(day / 100 % 100) /
                     static_cast<int>(day % 100);
  const std::chrono::year_month_day before(std::chrono::sys_days(today) - std::chrono::days(1));
  return fmt::format("{:04}-{:02}-{:02}", int{before.year()}, unsigned{before.month()}, unsigned{before.day()});
}

bool is_step(const Command& command) {
  return command.analyse != nullptr || command.name == "report" || command.name == "export";
}

const TomlEntry& needed_entry(const TomlTable& table, std::string_view key, std::string_view purpose) {
  const TomlEntry* entry = table.find(key);
  if (entry == nullptr) throw UsageError(fmt::format("{}: '{}' is missing: {}", table.place, key, purpose));
  return *entry;
}

const Command& step_command(const TomlEntry& name) {
  Words known;
  for (const Command& command : commands()) {
    if (!is_step(command)) continue;
    if (command.name == name.single()) return command;
    known.emplace_back(command.name);
  }
  const std::string hint = hint_for_command(name.single(), known);
  throw UsageError(fmt::format("{}: unknown analysis '{}'{}", name.place, name.single(),
                               hint.empty() ? suggestion_or_list(name.single(), known) : hint));
}

// "graphs/{date}/web" gives "graphs/DATE-web", which lies in no dated folder and needs none of its own.
std::string undated_name(std::string_view path) {
  while (path.ends_with('/')) path.remove_suffix(1);
  const std::size_t first = path.find(kDateMark);
  return std::string(path.substr(0, first)) + replace_all(replace_all(path.substr(first), "/", "-"), kDateMark, "DATE");
}

class JobReader {
 public:
  JobReader(const std::filesystem::path& path, Day day) : paths_{path.parent_path(), date_of(day)} {
    job_.day = day;
    job_.path = path;
  }

  JobFile read() && {
    const TomlTable file = read_toml(job_.path);
    job_.settings = choices_in(file, settings_in_files(), paths_, {"input", "graph", "metrics", "import", "analysis"});
    job_.graph = path_in(file, "graph", paths_.folder / (job_.name() + ".graph"));
    if (!job_.graph.has_filename()) job_.graph = job_.graph.parent_path();
    job_.undated_graph = undated_graph(file);
    const TomlEntry* graph = file.find("graph");
    job_.dated_graph = graph == nullptr ? DatedPath{job_.graph, {}} : DatedPath{paths_.folder, graph->single()};
    job_.metrics = path_in(file, "metrics", {});
    job_.import = read_import(file);
    if (const TomlEntry* analyses = file.find("analysis")) {
      for (const TomlTable& table : analyses->sections()) job_.steps.push_back(read_step(table));
    }
    return std::move(job_);
  }

 private:
  [[nodiscard]] std::filesystem::path file_at(const TomlEntry& entry, const std::string& text) const {
    if (text.empty() || text == "-")
      throw UsageError(fmt::format("{}: expected a path, not '{}'", entry.origin(), text));
    return paths_.resolve(text, entry.origin());
  }

  [[nodiscard]] std::filesystem::path path_in(const TomlTable& table, std::string_view key,
                                              const std::filesystem::path& otherwise) const {
    const TomlEntry* entry = table.find(key);
    return entry == nullptr ? otherwise : file_at(*entry, entry->single());
  }

  [[nodiscard]] std::filesystem::path undated_graph(const TomlTable& file) const {
    const TomlEntry* entry = file.find("graph");
    if (entry == nullptr || entry->single().find(kDateMark) == std::string::npos) return job_.graph;
    return paths_.folder / undated_name(entry->single());
  }

  // A file whose own name has a '*' is that file.
  Words input_paths(const TomlEntry& input) {
    Words paths;
    for (const std::string& text : input.list()) {
      const std::filesystem::path path = file_at(input, text);
      if (text.find('*') == std::string::npos || path_status(path).kind != PathKind::missing) {
        paths.push_back(path);
        continue;
      }
      const Words& matches =
          job_.patterns.emplace_back(paths_.folder, replace_all(text, kDateMark, paths_.date), input.origin())
              .matches();
      paths.insert(paths.end(), matches.begin(), matches.end());
    }
    return paths;
  }

  Request read_import(const TomlTable& file) {
    Choices choices;
    const TomlEntry* section = file.find("import");
    if (section != nullptr) {
      if (section->sections().size() > 1) throw UsageError(section->origin() + ": a job has one [import]");
      choices = choices_in(section->sections().front(), list_of(kReadingOptions), paths_);
    }
    const TomlEntry& input = needed_entry(file, "input", "the file or folder to import");
    Request request = make_request(find_command("import"), input_paths(input), std::move(choices));
    request.output = job_.graph;
    request.import.force = true;
    request.origin = (section != nullptr ? section->place : input.place) + ": import";
    check_step_options(request);
    return request;
  }

  // A job's first night, or one after a gap, has no table of yesterday, and must not fail for that.
  Choices step_choices(const TomlTable& table, const Command& command, const Words& other_keys) {
    const PathRules paths{paths_.folder, paths_.date, date_before(job_.day)};
    Choices choices = choices_in(table, command.step_options(), paths, other_keys);
    const TomlEntry* with = table.find("with");
    for (const std::string& text : with != nullptr ? with->list() : Words()) {
      if (text.find(kYesterdayMark) == std::string::npos) continue;
      const std::string name = paths.resolve(text, with->origin());
      if (path_status(TableName(name).path).kind != PathKind::missing) continue;
      job_.warnings.push_back(
          fmt::format("{}: {} does not exist, so the result lacks its columns", with->origin(), name));
      std::erase_if(choices, [&](const Choice& choice) { return choice.value == name; });
    }
    return choices;
  }

  Request read_step(const TomlTable& table) {
    const Command& command = step_command(needed_entry(table, "name", "the analysis to run, such as \"pagerank\""));
    Words other_keys{"name"};
    if (command.name == "pagerank") other_keys.emplace_back(kWarmStartKey);
    Request request = make_request(command, {job_.graph}, step_choices(table, command, other_keys));
    const bool arrays = !request.csr.empty() && table.find("output") == nullptr;
    const TomlEntry& output = needed_entry(table, arrays ? "csr" : "output", "the file to write");
    // The last of the arrays to appear stands for them all.
    request.output = arrays ? request.csr / kCsrFiles.back() : file_at(output, output.single());
    const TomlEntry* warm = table.find(kWarmStartKey);
    if (warm != nullptr && blaming(warm->origin(), [&] { return to_switch(warm->single()); })) {
      job_.warm_outputs[job_.steps.size() + 1] = {paths_.folder, output.single()};
    }
    if (const Option* missing = missing_option(command, request.choices)) {
      throw UsageError(fmt::format("{}: {} needs '{}': {}", table.place, command.name, missing->name, missing->help));
    }
    request.origin = fmt::format("{}: {}", table.place, command.name);
    check_step_options(request);
    return request;
  }

  PathRules paths_;
  JobFile job_;
};

}  // namespace

std::filesystem::path DatedPath::on(Day day) const {
  return text.empty() ? folder : folder / replace_all(text, kDateMark, date_of(day));
}

Traffic JobFile::traffic() const {
  Traffic traffic{.inputs = {import.operands.begin(), import.operands.end()},
                  .outputs = {graph, record_path(), lock_path()}};
  traffic.inputs.push_back(path);
  if (!metrics.empty()) traffic.outputs.push_back(metrics);
  traffic.add(import.choices);
  for (std::size_t number = 1; number <= steps.size(); ++number) traffic.add(without_earlier_results(number).choices);
  return traffic;
}

std::optional<std::size_t> JobFile::writer_of(std::size_t number, const Choice& choice) const {
  if (choice.option->takes != Takes::input_path) return std::nullopt;
  // FILE:COLUMN can be told from a file's name only once the file is there.
  const std::filesystem::path table = TableName(choice.value).path;
  const std::string name = table.filename();
  const bool is_missing = path_status(table).kind == PathKind::missing;
  const std::filesystem::path before_colon =
      table.parent_path() / name.substr(0, is_missing ? name.find(':') : name.size());
  for (std::size_t earlier = 1; earlier < number; ++earlier) {
    const Request& step = steps[earlier - 1];
    if (is_within(table, step.output) || is_within(before_colon, step.output)) return earlier;
    if (!step.rows.trace.empty() && is_within(table, step.rows.trace)) return earlier;
  }
  return std::nullopt;
}

Request JobFile::without_earlier_results(std::size_t number) const {
  Request step = steps[number - 1];
  std::erase_if(step.choices, [&](const Choice& choice) { return writer_of(number, choice).has_value(); });
  return step;
}

JobFile read_job_file(const std::filesystem::path& path, Day day) { return JobReader(path, day).read(); }

}  // namespace graphmill::command
