// Every option, described once. The command line, the environment, configuration and job files, the help, the manual
// page and the shells' completions are all read off these tables.
#pragma once

#include <span>
#include <string_view>

#include "request.hpp"

namespace graphmill::command {

// What an option's value is. Paths are completed by the shell, and are relative to the file that gives them.
enum class Takes { nothing, text, input_path, output_path, folder };

struct Option {
  std::string_view name;
  Takes takes = Takes::nothing;
  std::string_view value;  // as the help shows it: "SIZE", or the words allowed, as in "out|in|both"
  std::string_view help;
  void (*apply)(Request& request, std::string_view value) = nullptr;
  bool repeats = false;
  bool required = false;
  char letter = 0;
  std::string_view opposite = {};  // a flag that sets this one to false
  std::string_view instead = {};   // the options, between spaces, that may stand in for a required one

  [[nodiscard]] bool is_path() const { return takes != Takes::nothing && takes != Takes::text; }
};

using Options = std::span<const Option>;

// Of every command. These alone may come from the environment or a configuration file, since none changes a result.
extern const Options kCommonOptions;
// Of every command that may be given an input file.
extern const Options kReadingOptions;
// Those of them that derive a graph from a stored one.
extern const Options kDerivingOptions;

extern const Options kImportOptions;
extern const Options kInfoOptions;
extern const Options kExportOptions;
extern const Options kRunOptions;
extern const Options kReportOptions;
extern const Options kGenerateOptions;

extern const Options kResultOptions;
// Of a result with a row for each node; those of them that suit any rows; and all but --top, which groups word anew.
extern const Options kTopOptions;
extern const Options kOrderOptions;
extern const Options kUnrankedOptions;
extern const Options kGroupOptions;
extern const Options kWccOptions;
extern const Options kSearchOptions;
extern const Options kBfsOptions;
extern const Options kSsspOptions;
extern const Options kPageRankOptions;
extern const Options kDegreeOptions;
extern const Options kCdlpOptions;
extern const Options kLeidenOptions;
extern const Options kMisOptions;
extern const Options kDiameterOptions;
extern const Options kReachOptions;
extern const Options kClosenessOptions;
extern const Options kBetweennessOptions;
extern const Options kMatchingOptions;
extern const Options kMaxflowOptions;
extern const Options kToposortOptions;
extern const Options kHitsOptions;
extern const Options kSimilarOptions;
extern const Options kCoverOptions;
extern const Options kWalksOptions;
extern const Options kPartitionOptions;

}  // namespace graphmill::command
