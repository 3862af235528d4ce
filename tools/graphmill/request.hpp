// What a user asked for, whether on the command line or in a job file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "graphmill/analyses.hpp"
#include "graphmill/learning.hpp"
#include "graphmill/networks.hpp"
#include "graphmill/report.hpp"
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

// 20240517 is 2024-05-17.
using Day = std::uint64_t;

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
  RowOptions rows;

  ImportOptions import;
  bool dry_run = false;
  std::optional<Day> day;  // of a job
  bool json = false;
  SearchOptions search;
  PageRankOptions pagerank;
  DegreeOptions degree;
  ThresholdOptions wcc;
  CdlpOptions cdlp;
  LeidenOptions leiden;
  MisOptions mis;
  DiameterOptions diameter;
  ReachOptions reach;
  ClosenessOptions closeness;
  BetweennessOptions betweenness;
  MatchingOptions matching;
  MaxflowOptions maxflow;
  ToposortOptions toposort;
  HitsOptions hits;
  SimilarOptions similar;
  BridgesOptions bridges;
  CoverOptions cover;
  WalksOptions walks;
  PartitionOptions partition;
  std::filesystem::path csr;  // the folder of an export as arrays
  GenerateOptions generate;
  ReportOptions report;

  [[nodiscard]] std::filesystem::path destination() const { return output.empty() ? "-" : output; }
};

}  // namespace graphmill::command
