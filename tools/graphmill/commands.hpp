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

// What an analysis answers. The help lists the analyses under these, and words them in help.cpp.
enum class Question { distance, importance, connection, community, density, likeness, choice };

struct Command {
  std::string_view name;
  std::string_view operands;  // "GRAPH"; one in brackets may be left out, and one that ends in "..." repeated
  std::string_view title;     // a few words, for lists
  std::string_view summary;   // one sentence
  std::string_view example;   // what follows "graphmill NAME"
  std::array<const Options*, 5> groups{};
  Stats (*perform)(const Request& request, Console& console) = nullptr;                   // all but `run`
  Stats (*analyse)(const Graph& graph, const Request& request, RowSink& rows) = nullptr;  // analyses only
  bool reads_input = false;  // GRAPH may be input files, so kReadingOptions apply
  Question question = {};    // analyses only

  // Those in `groups`.
  [[nodiscard]] OptionList own_options() const;
  // With those that derive its graph: all that decide its output, and that a job's step may have.
  [[nodiscard]] OptionList step_options() const;
  [[nodiscard]] OptionList all_options() const;
};

std::span<const Command> commands();
// Throws UsageError, with a suggestion.
const Command& find_command(std::string_view name);
// "; did you mean 'leiden'?" for a slip in one of `known`, or for what other programs call one. Else nothing.
std::string hint_for_command(std::string_view typed, const Words& known);

OptionList list_of(Options options);
// Each name and opposite, after `prefix`.
Words names_of(const OptionList& options, std::string_view prefix);

}  // namespace graphmill::command
