#include "help.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "choices.hpp"
#include "io/vectors.hpp"

namespace graphmill::command {
namespace {

constexpr std::size_t kLabelWidth = 27;
constexpr std::size_t kMeaningWidth = 49;

std::string option_line(const Option& option) {
  std::string label = option_label(option);
  std::string meaning(option.help);
  if (label.size() > kLabelWidth &&
      !option.value.empty()) {  // the words allowed move to the right, and push out the rest if they must
    label = fmt::format("--{} WORD", option.name);
    meaning = fmt::format("{}: {}", option.value, option.help);
    if (meaning.size() > kMeaningWidth) meaning = option.value;
  }
  std::string lines;
  while (meaning.size() > kMeaningWidth) {
    const std::size_t end = std::min(meaning.find_last_of(" |", kMeaningWidth), kMeaningWidth);
    lines += fmt::format("  {:<{}}  {}\n", std::exchange(label, ""), kLabelWidth, meaning.substr(0, end));
    meaning.erase(0, end + (meaning[end] == ' ' ? 1 : 0));
  }
  return lines + fmt::format("  {:<{}}  {}\n", label, kLabelWidth, meaning);
}

std::string option_lines(const OptionList& options) {
  std::string lines;
  for (const Option* option : options) lines += option_line(*option);
  return lines;
}

// In the order of Question.
constexpr auto kQuestions = std::to_array<std::string_view>({
    "How far, and which way?",
    "Which nodes matter most?",
    "What hangs together?",
    "Which groups are there?",
    "Where is it dense?",
    "Which nodes are alike?",
    "Which to pick, or cut?",
});

// Calls take(question, analyses) for each question that has any.
template <class Take>
void for_each_question(const Take& take) {
  for (std::size_t question = 0; question < kQuestions.size(); ++question) {
    std::vector<const Command*> analyses;
    for (const Command& command : commands()) {
      if (command.analyse != nullptr && command.question == static_cast<Question>(question))
        analyses.push_back(&command);
    }
    if (!analyses.empty()) take(kQuestions.at(question), analyses);
  }
}

}  // namespace

std::string general_help() {
  std::string others;
  for (const Command& command : commands()) {
    if (command.analyse == nullptr) others += fmt::format("  {:<10}{}\n", command.name, command.title);
  }
  std::string groups;
  for_each_question([&](std::string_view question, const std::vector<const Command*>& analyses) {
    groups += fmt::format("  {:<25}", question);
    for (const Command* analysis : analyses) groups.append(" ").append(analysis->name);
    groups += '\n';
  });
  return fmt::format(
      "Usage: graphmill COMMAND [ARGUMENT...]\n"
      "Analyse graphs far larger than memory, under a cap that you set with --memory.\n\n"
      "{}\nAnalyses, of a stored graph or straight from files:\n{}\n"
      "More: graphmill COMMAND --help, graphmill help analyses, graphmill help options\n"
      "Example: graphmill pagerank web-Google.txt.gz --top 10 --memory 64M\n",
      others, groups);
}

std::string analyses_help() {
  std::string lines;
  for_each_question([&](std::string_view question, const std::vector<const Command*>& analyses) {
    lines += fmt::format("{}\n", question);
    for (const Command* analysis : analyses) lines += fmt::format("  {:<13}{}\n", analysis->name, analysis->title);
  });
  return lines + "\nExample: graphmill leiden --help\n";
}

std::string command_help(const Command& command) {
  return fmt::format(
      "Usage: {}\n{}\n{}{}"
      "For --memory, --threads, --scratch, --stats and more: graphmill help options\n"
      "Example: graphmill {} {}\n",
      usage_line(command), command.summary, option_lines(command.own_options()),
      command.reads_input ? "For input files as GRAPH, --where, --map and more: graphmill import --help\n" : "",
      command.name, command.example);
}

std::string common_options_help() {
  return fmt::format(
      "Options of every command, with defaults in brackets:\n{}\n"
      "Each has a variable, such as {}. A flag beats a variable,\n"
      "which beats the --config file.\n\n"
      "Exit status: 0 done, 1 internal fault, 2 bad usage, 3 bad or missing input,\n"
      "4 damaged graph, 5 I/O failure or no space, 6 locked, 7 not converged.\n\n"
      "Example: graphmill wcc web.graph --memory 1G --scratch /var/tmp -o wcc.tsv\n",
      option_lines(list_of(kCommonOptions)), variable_of(kCommonOptions.front()));
}

std::string version_text() {
  return fmt::format("graphmill {}\nstored format: version {}\nvector instructions: {}\n", GRAPHMILL_VERSION,
                     kFormatVersion, vector_instructions());
}

std::string usage_line(const Command& command) {
  std::string line = fmt::format("graphmill {} {}", command.name, command.operands);
  for (const Option* option : command.own_options()) {
    // Only a dry run does without the graph's name.
    if (option->required || option->value == "GRAPH") {
      line += option->letter != 0 ? fmt::format(" -{} {}", option->letter, option->value)
                                  : fmt::format(" --{} {}", option->name, option->value);
    }
  }
  return line + " [OPTION...]";
}

std::string option_label(const Option& option) {
  std::string label = option.letter != 0 ? fmt::format("-{}, ", option.letter) : "";
  label += fmt::format("--{}", option.name);
  if (!option.opposite.empty()) label += fmt::format(", --{}", option.opposite);
  if (!option.value.empty()) label += fmt::format(" {}", option.value);
  return label;
}

}  // namespace graphmill::command
