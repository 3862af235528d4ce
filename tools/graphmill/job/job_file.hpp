// A job file, read and checked in full before any work starts.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "files.hpp"
#include "job/patterns.hpp"
#include "request.hpp"

namespace graphmill::command {

// A path as the job file gives it.
struct DatedPath {
  std::filesystem::path folder;
  std::string text;

  [[nodiscard]] std::filesystem::path on(Day day) const;
};

struct JobFile {
  std::filesystem::path path;
  std::filesystem::path graph;
  std::filesystem::path undated_graph;  // a name for `graph` that is the same on every day
  std::filesystem::path metrics;        // empty if none are wanted
  Choices settings;                     // of kCommonOptions
  Request import;
  std::vector<InputPattern> patterns;  // among `input`; their matches are among the import's operands
  std::vector<Request> steps;          // analyses, reports and exports of `graph`
  Day day = 0;
  std::vector<std::string> warnings;  // for each run to give
  DatedPath dated_graph;
  std::map<std::size_t, DatedPath> warm_outputs;  // of the steps, numbered from 1, that start from their last result

  [[nodiscard]] std::string name() const { return path.stem(); }
  // Where the job remembers what it has made, and the file whose lock keeps a second copy out.
  [[nodiscard]] std::filesystem::path record_path() const { return undated_graph.string() + '.' + name() + ".state"; }
  [[nodiscard]] std::filesystem::path lock_path() const { return undated_graph.string() + '.' + name() + ".lock"; }
  [[nodiscard]] Traffic traffic() const;
  // The number of the earlier step that writes what a choice of this step reads. Steps count from 1.
  [[nodiscard]] std::optional<std::size_t> writer_of(std::size_t number, const Choice& choice) const;
  // The step without such choices.
  [[nodiscard]] Request without_earlier_results(std::size_t number) const;
};

// `day` takes the place of "{date}" in paths. Throws UsageError with the line at fault.
JobFile read_job_file(const std::filesystem::path& path, Day day);

}  // namespace graphmill::command
