// What a user asked for, whether on the command line or in a job file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "graphmill/analyses.hpp"
#include "graphmill/networks.hpp"
#include "output/generate.hpp"

namespace graphmill::command {

struct Command;
struct Option;

// One value given to one option. A flag's value is "true" or "false".
struct Choice {
  const Option* option = nullptr;
  std::string value;
  std::string origin;  // for messages: "--memory", "GRAPHMILL_MEMORY", "job.toml:3: memory"
};
using Choices = std::vector<Choice>;

enum class Verbosity { quiet, normal, verbose };

struct Request {
  const Command* command = nullptr;
  std::vector<std::string> operands;
  std::string origin;  // of a job's step, for messages: "job.toml:5: bfs"
  Choices choices;     // those that set the members below

  Settings settings;
  Verbosity verbosity = Verbosity::normal;
  std::filesystem::path stats;
  std::filesystem::path output;  // empty if none was given
  OutputFormat output_format = OutputFormat::automatic;
  std::optional<std::uint64_t> top;

  ImportOptions import;
  bool dry_run = false;
  bool json = false;
  SearchOptions search;
  PageRankOptions pagerank;
  DegreeOptions degree;
  CdlpOptions cdlp;
  LeidenOptions leiden;
  MisOptions mis;
  DiameterOptions diameter;
  ReachOptions reach;
  ClosenessOptions closeness;
  BetweennessOptions betweenness;
  MatchingOptions matching;
  MaxflowOptions maxflow;
  GenerateOptions generate;

  [[nodiscard]] std::filesystem::path destination() const { return output.empty() ? "-" : output; }
};

}  // namespace graphmill::command
