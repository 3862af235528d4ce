// Every command, described once: its words, its options and the function that performs it.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "options.hpp"
#include "words.hpp"

namespace graphmill::command {

class Console;
using OptionList = std::vector<const Option*>;

struct Command {
  std::string_view name;
  std::string_view operands;  // "GRAPH"; one in brackets may be left out, and one that ends in "..." repeated
  std::string_view title;     // a few words, for lists
  std::string_view summary;   // one sentence
  std::string_view example;   // what follows "graphmill NAME"
  std::array<const Options*, 4> groups{};
  Stats (*perform)(const Request& request, Console& console) = nullptr;                   // all but `run`
  Stats (*analyse)(const Graph& graph, const Request& request, RowSink& rows) = nullptr;  // analyses only
  bool reads_input = false;  // GRAPH may be an input file, so kReadingOptions apply

  // Those in `groups`.
  [[nodiscard]] OptionList own_options() const;
  [[nodiscard]] OptionList all_options() const;
};

std::span<const Command> commands();
// Throws UsageError, with a suggestion.
const Command& find_command(std::string_view name);

OptionList list_of(Options options);
// Each name and opposite, after `prefix`.
Words names_of(const OptionList& options, std::string_view prefix);

}  // namespace graphmill::command
