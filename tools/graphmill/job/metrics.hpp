// A job's run in Prometheus's text format, for node_exporter's textfile collector.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace graphmill::command {

struct StepMetrics {
  std::string command;
  double seconds = 0;
  std::uint64_t rounds = 0;
  bool skipped = false;
};

struct JobMetrics {
  std::string job;
  int status = 0;
  std::uint64_t ended = 0;  // Unix time
  std::optional<std::uint64_t> last_success;
  double seconds = 0;
  std::uint64_t peak_memory = 0;
  std::uint64_t peak_scratch = 0;
  std::vector<StepMetrics> steps;  // those that finished, from the import on
};

std::string metrics_text(const JobMetrics& metrics);

}  // namespace graphmill::command
