#include "choices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "formats/text.hpp"
#include "graphmill/error.hpp"
#include "values.hpp"

namespace graphmill::command {
namespace {

bool chooses(const Choices& choices, const Option* option) {
  return std::ranges::find(choices, option, &Choice::option) != choices.end();
}

// Later choices win, so the weaker go first. A list such as --scratch is replaced, not added to.
Choices layered(Choices weaker, const Choices& stronger) {
  std::erase_if(weaker, [&](const Choice& choice) { return chooses(stronger, choice.option); });
  weaker.insert(weaker.end(), stronger.begin(), stronger.end());
  return weaker;
}

Choices choices_in_environment() {
  Choices choices;
  for (const Option& option : kCommonOptions) {
    const std::string variable = variable_of(option);
    const char* value = std::getenv(variable.c_str());
    if (value == nullptr || *value == '\0') continue;
    for (const std::string& part : option.repeats ? split(value, ':') : Words{value}) {
      choices.push_back({&option, part, variable});
    }
  }
  return choices;
}

Choices choices_in_configuration(const Choices& stronger) {
  std::filesystem::path file;
  for (const Choice& choice : stronger) {
    if (choice.option->name == "config") file = choice.value;
  }
  if (file.empty()) return {};
  return choices_in(read_toml(file), settings_in_files(), {file.parent_path(), ""});
}

const Option& option_for(const TomlEntry& entry, const OptionList& options, const Words& other_keys) {
  for (const Option* option : options) {
    if (option->name == entry.key || (!entry.key.empty() && option->opposite == entry.key)) return *option;
  }
  Words known = names_of(options, "");
  known.insert(known.end(), other_keys.begin(), other_keys.end());
  throw UsageError(
      fmt::format("{}: unknown key '{}'{}", entry.place, entry.spelling, suggestion_or_list(entry.key, known)));
}

}  // namespace

Choice choose(const Option& option, std::string_view name, std::string value, std::string origin) {
  if (name == option.opposite) value = blaming(origin, [&] { return to_switch(value); }) ? "false" : "true";
  return {&option, std::move(value), std::move(origin)};
}

std::filesystem::path PathRules::resolve(std::string_view text, std::string_view origin) const {
  if (date.empty()) return folder / text;
  std::string dated = replace_all(text, kDateMark, date);
  if (!yesterday.empty()) dated = replace_all(dated, kYesterdayMark, yesterday);
  if (dated.find('{') != std::string::npos) {
    throw UsageError(fmt::format("{}: only {{date}} may stand in braces, in '{}'", origin, text));
  }
  return folder / dated;
}

OptionList settings_in_files() {
  OptionList options = list_of(kCommonOptions);
  std::erase_if(options, [](const Option* option) { return option->name == "config"; });
  return options;
}

Choices choices_in(const TomlTable& table, const OptionList& options, const PathRules& paths, const Words& other_keys) {
  Choices choices;
  for (const TomlEntry& entry : table.entries) {
    if (std::ranges::find(other_keys, entry.key) != other_keys.end()) continue;
    const Option& option = option_for(entry, options, other_keys);
    for (std::string value : option.repeats ? entry.list() : Words{entry.single()}) {
      if (option.is_path() && !value.empty() && value != "-") {
        value = (option.name == "with" ? paths : PathRules{paths.folder, paths.date}).resolve(value, entry.origin());
      }
      choices.push_back(choose(option, entry.key, std::move(value), entry.origin()));
    }
  }
  return choices;
}

std::string variable_of(const Option& option) { return "GRAPHMILL_" + upper_case(replace_all(option.name, "-", "_")); }

Choices with_defaults(const Choices& typed, const Choices& from_job) {
  const Choices stronger = layered(from_job, layered(choices_in_environment(), typed));
  return layered(choices_in_configuration(stronger), stronger);
}

Request make_request(const Command& command, Words operands, Choices choices) {
  Request request;
  for (const Choice& choice : choices) {
    // An unset shell variable must not pass for "no output file" or "no column". An empty cell may be a missing end.
    if (choice.value.empty() && choice.option->name != "missing")
      throw UsageError(choice.origin + ": the value is empty");
    blaming(choice.origin, [&] { choice.option->apply(request, choice.value); });
  }
  request.command = &command;
  request.operands = std::move(operands);
  request.choices = std::move(choices);
  return request;
}

const Option* missing_option(const Command& command, const Choices& choices) {
  for (const Option* option : command.own_options()) {
    const auto serves = [&](const Choice& choice) {
      return choice.option == option || is_one_of(choice.option->name, option->instead);
    };
    if (option->required && std::ranges::none_of(choices, serves)) return option;
  }
  return nullptr;
}

bool is_among(const Choice& choice, Options options) {
  return std::ranges::any_of(options, [&](const Option& option) { return &option == choice.option; });
}

}  // namespace graphmill::command
