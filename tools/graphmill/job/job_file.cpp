#include "job/job_file.hpp"

#include <fmt/format.h>

#include "choices.hpp"
#include "graphmill/error.hpp"
#include "job/checks.hpp"
#include "values.hpp"

namespace graphmill::command {
namespace {

constexpr std::string_view kWarmStartKey = "start-from-last";

std::string date_of(Day day) { return fmt::format("{:04}-{:02}-{:02}", day / 10000, day / 100 % 100, day % 100); }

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
  throw UsageError(
      fmt::format("{}: unknown analysis '{}'{}", name.place, name.single(), suggestion_or_list(name.single(), known)));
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

  [[nodiscard]] Request read_import(const TomlTable& file) const {
    Choices choices;
    const TomlEntry* section = file.find("import");
    if (section != nullptr) {
      if (section->sections().size() > 1) throw UsageError(section->origin() + ": a job has one [import]");
      choices = choices_in(section->sections().front(), list_of(kReadingOptions), paths_);
    }
    const TomlEntry& input = needed_entry(file, "input", "the file or folder to import");
    Words inputs;
    for (const std::string& text : input.list()) inputs.push_back(file_at(input, text));
    Request request = make_request(find_command("import"), std::move(inputs), std::move(choices));
    request.output = job_.graph;
    request.import.force = true;
    request.origin = (section != nullptr ? section->place : input.place) + ": import";
    check_step_options(request);
    return request;
  }

  Request read_step(const TomlTable& table) {
    const Command& command = step_command(needed_entry(table, "name", "the analysis to run, such as \"pagerank\""));
    Words other_keys{"name"};
    if (command.name == "pagerank") other_keys.emplace_back(kWarmStartKey);
    Request request = make_request(command, {job_.graph}, choices_in(table, command.own_options(), paths_, other_keys));
    const TomlEntry& output = needed_entry(table, "output", "the file to write");
    request.output = file_at(output, output.single());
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
  for (const Request& step : steps) traffic.add(step.choices);
  return traffic;
}

JobFile read_job_file(const std::filesystem::path& path, Day day) { return JobReader(path, day).read(); }

}  // namespace graphmill::command
