// CLI11 only sorts the words. Values stay text, to be checked by the same code wherever they came from.
#include "command_line.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include <map>

#include "choices.hpp"
#include "graphmill/error.hpp"
#include "help.hpp"

namespace graphmill::command {
namespace {

bool looks_like_option(std::string_view word) { return word.size() > 1 && word.front() == '-'; }

// Tells CLI11 of some options, and reads back what was chosen in the order that it was typed.
class WordSorter {
 public:
  explicit WordSorter(const OptionList& options) {
    app_.set_help_flag();
    app_.allow_extras();  // operands too: as positionals, CLI11 would split a file called "[a,b]"
    help_ = app_.add_flag("-h,--help");
    version_ = app_.add_flag("-V,--version");
    for (const Option* option : options) declare(*option);
  }

  void sort(const Words& words) {
    Words reversed;
    for (std::size_t left = words.size(); left > 0; --left) {
      const auto* const word = &words[left - 1];
      // CLI11 would give "--name=" the next word as its value.
      const bool empty_value = word->starts_with("--") && word->find('=') == word->size() - 1;
      if (empty_value) reversed.emplace_back();
      reversed.push_back(word->substr(0, word->size() - (empty_value ? 1 : 0)));
    }
    try {
      app_.parse(reversed);
    } catch (const CLI::ArgumentMismatch&) {
      throw UsageError(fmt::format("{} needs a value", words.back()));
    } catch (const CLI::ParseError& error) {
      throw UsageError(error.what());
    }
  }

  [[nodiscard]] bool wants_help() const { return help_->count() > 0; }
  [[nodiscard]] bool wants_version() const { return version_->count() > 0; }
  // Operands, unknown options and "--".
  [[nodiscard]] Words rest() const { return app_.remaining(); }

  [[nodiscard]] Choices choices() const {
    Choices choices;
    std::map<const CLI::Option*, std::size_t> seen;
    for (const CLI::Option* typed : app_.parse_order()) {
      const auto meaning = meanings_.find(typed);
      if (meaning == meanings_.end()) continue;
      const std::string name = typed->get_lnames().front();
      choices.push_back(choose(*meaning->second, name, typed->results().at(seen[typed]++), "--" + name));
    }
    return choices;
  }

 private:
  void declare(const Option& option) {
    std::string names = fmt::format("--{}", option.name);
    if (option.letter != 0) names += fmt::format(",-{}", option.letter);
    CLI::Option* declared = option.takes == Takes::nothing ? app_.add_flag(names) : app_.add_option(names);
    meanings_[declared->take_all()] = &option;
    if (!option.opposite.empty()) meanings_[app_.add_flag(fmt::format("--{}", option.opposite))->take_all()] = &option;
  }

  CLI::App app_;
  CLI::Option* help_ = nullptr;
  CLI::Option* version_ = nullptr;
  std::map<const CLI::Option*, const Option*> meanings_;
};

// "; '--top' is for bfs, sssp, pagerank, degree and 13 more"
std::string hint_of_owners(const std::string& option) {
  constexpr std::size_t kMostListed = 5;
  Words owners;
  for (const Command& command : commands()) {
    if (std::ranges::count(names_of(command.all_options(), "--"), option) > 0) owners.emplace_back(command.name);
  }
  if (owners.size() > kMostListed) {
    owners[kMostListed - 1] = fmt::format("{} more", owners.size() - (kMostListed - 1));
    owners.resize(kMostListed);
  }
  return fmt::format("; '{}' is for {}", option, in_prose(owners, "and"));
}

// A word that is nearest to another command's option is no slip in a general one, as --direction is none in
// --direct-io.
std::string hint_for_option(const std::string& name, const Command& command) {
  const NearestWord here = nearest_of(name, names_of(command.all_options(), "--"));
  NearestWord anywhere = here;
  for (const Command& other : commands()) {
    for (const std::string& option : names_of(other.own_options(), "--")) anywhere.offer(option);
  }
  if (anywhere.word().empty()) return fmt::format("; see 'graphmill {} --help'", command.name);
  const bool own = std::ranges::count(names_of(command.own_options(), "--"), here.word()) > 0;
  return own || anywhere.word() == here.word() ? here.hint() : hint_of_owners(anywhere.word());
}

[[noreturn]] void refuse_option(const std::string& word, const Command& command) {
  const std::string name = word.substr(0, word.find('='));
  throw UsageError(fmt::format("{} has no option '{}'{}", command.name, name, hint_for_option(name, command)));
}

Words operands_among(const Words& rest, const Command& command) {
  Words operands;
  bool options_ended = false;
  for (const std::string& word : rest) {
    if (options_ended || !looks_like_option(word)) {
      operands.push_back(word);
    } else if (word == "--") {
      options_ended = true;
    } else {
      refuse_option(word, command);
    }
  }
  return operands;
}

void check_operands(const Words& operands, const Command& command) {
  const Words wanted = split(command.operands, ' ');
  const std::string usage = usage_line(command);
  if (operands.size() < wanted.size() && !wanted[operands.size()].starts_with('[')) {
    throw UsageError(fmt::format("{} is missing; usage: {}", wanted[operands.size()], usage));
  }
  const bool takes_many = command.reads_input || command.operands.find("...") != std::string_view::npos;
  if (operands.size() > wanted.size() && !takes_many) {
    throw UsageError(fmt::format("unexpected '{}'; usage: {}", operands[wanted.size()], usage));
  }
  if (std::ranges::find(operands, "") != operands.end()) {
    throw UsageError(fmt::format("an operand is empty; usage: {}", usage));
  }
}

// The options of every command may come before its name. Moves the name to the front.
void bring_command_forward(Words& words) {
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (!looks_like_option(*word)) {
      std::rotate(words.begin(), word, word + 1);
      return;
    }
    const bool value_follows = std::ranges::any_of(kCommonOptions, [&](const Option& option) {
      return option.takes != Takes::nothing && *word == fmt::format("--{}", option.name);
    });
    if (value_follows && word + 1 != words.end()) ++word;
  }
}

CommandLine replying(std::string reply, Status status = Status::done) {
  CommandLine line;
  line.reply_status = status;
  line.reply = std::move(reply);
  return line;
}

CommandLine read_without_command(const Words& words) {
  WordSorter sorter(list_of(kCommonOptions));
  sorter.sort(words);
  if (sorter.wants_help()) return replying(general_help());
  if (sorter.wants_version()) return replying(version_text());
  if (sorter.rest().empty()) throw UsageError("a command is missing; see 'graphmill --help'");
  const std::string word = sorter.rest().front();
  const std::string hint = nearest_of(word, {"--help", "--version"}).hint();
  throw UsageError(fmt::format("unknown option '{}'{}", word, hint.empty() ? "; see 'graphmill --help'" : hint));
}

std::string help_on(const Words& words) {
  if (words.size() < 2 || looks_like_option(words[1]) || words[1] == "help") return general_help();
  if (words[1] == "analyses") return analyses_help();
  return words[1] == "options" ? common_options_help() : command_help(find_command(words[1]));
}

}  // namespace

CommandLine read_command_line(Words words) {
  if (words.empty()) return replying(general_help(), Status::usage);
  bring_command_forward(words);
  if (looks_like_option(words.front())) return read_without_command(words);
  if (words.front() == "help") return replying(help_on(words));

  const Command& command = find_command(words.front());
  WordSorter sorter(command.all_options());
  sorter.sort({words.begin() + 1, words.end()});
  if (sorter.wants_help()) return replying(command_help(command));
  if (sorter.wants_version()) return replying(version_text());
  Words operands = operands_among(sorter.rest(), command);
  check_operands(operands, command);
  return {&command, std::move(operands), sorter.choices(), {}};
}

}  // namespace graphmill::command
