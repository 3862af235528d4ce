// Completion scripts for bash and zsh.
#include <fmt/format.h>

#include "commands.hpp"
#include "describe.hpp"

namespace graphmill::command {
namespace {

// "a b c" for a value shown as "a|b|c", and otherwise nothing.
std::string listed_words(std::string_view value) {
  const std::string_view first = value.substr(0, value.find(' '));
  return first.find('|') == std::string_view::npos ? "" : replace_all(first, "|", " ");
}

Words spellings(const Option& option) {
  Words words = names_of({&option}, "--");
  if (option.letter != 0) words.push_back({'-', option.letter});
  return words;
}

std::string bash_case(const Command& command) {
  Words paths;
  Words texts;
  std::string lists;
  for (const Option* option : command.all_options()) {
    const std::string pattern = join(spellings(*option), "|");
    if (const std::string words = listed_words(option->value); !words.empty()) {
      lists += fmt::format("        {}) words='{}' ;;\n", pattern, words);
    } else if (option->takes != Takes::nothing) {
      (option->is_path() ? paths : texts).push_back(pattern);
    }
  }
  return fmt::format(R"(    {})
      case $previous in
{}        {}) return ;;
        {}) compopt +o default; return ;;
        *) if [[ $current == -* ]]; then words='{} --help'; else words='{}'; fi ;;
      esac ;;
)",
                     command.name, lists, join(paths, "|"), join(texts, "|"),
                     join(names_of(command.all_options(), "--"), " "), listed_words(command.operands));
}

std::string zsh_quoted(std::string_view text) { return "'" + replace_all(text, "'", R"('\'')") + "'"; }

std::string zsh_action(const Option& option) {
  if (const std::string words = listed_words(option.value); !words.empty()) return "(" + words + ")";
  if (option.takes == Takes::folder) return "_files -/";
  return option.is_path() ? "_files" : " ";
}

std::string zsh_case(const Command& command) {
  Words specifications{zsh_quoted("--help[show help]")};
  for (const Option* option : command.all_options()) {
    const bool flag = option->takes == Takes::nothing;
    for (const std::string& spelling : spellings(*option)) {
      const std::string_view joined = spelling.starts_with("--") ? "=" : "+";
      specifications.push_back(
          zsh_quoted(fmt::format("{}{}{}[{}]{}", option->repeats ? "*" : "", spelling, flag ? "" : joined, option->help,
                                 flag ? "" : fmt::format(":{}:{}", option->name, zsh_action(*option)))));
    }
  }
  const std::string words = listed_words(command.operands);
  specifications.push_back(zsh_quoted(words.empty() ? "*:file:_files" : fmt::format("1:kind:({})", words)));
  return fmt::format("  {}) _arguments -S \\\n    {} ;;\n", command.name, join(specifications, " \\\n    "));
}

}  // namespace

std::string bash_completion() {
  Words names;
  std::string cases;
  for (const Command& command : commands()) {
    names.emplace_back(command.name);
    cases += bash_case(command);
  }
  return fmt::format(R"sh(# bash completion for graphmill. Where it offers nothing, bash offers file names.
_graphmill() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} command=${{COMP_WORDS[1]}} words=
  [[ $current == = ]] && current=
  [[ $previous == = ]] && previous=${{COMP_WORDS[COMP_CWORD - 2]}}
  ((COMP_CWORD == 1)) && command=
  case $command in
    '') words='{0} help --help --version' ;;
    help) words='{0} analyses options' ;;
{1}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _graphmill graphmill
)sh",
                     join(names, " "), cases);
}

std::string zsh_completion() {
  Words names;
  std::string cases;
  for (const Command& command : commands()) {
    names.push_back(zsh_quoted(fmt::format("{}:{}", command.name, command.title)));
    cases += zsh_case(command);
  }
  return fmt::format(R"sh(#compdef graphmill
local -a names=(
  {}
  'help:show help on a command, or on options'
)
if ((CURRENT == 2)) || [[ $words[2] == help ]]; then
  _describe command names
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)sh",
                     join(names, "\n  "), cases);
}

}  // namespace graphmill::command
