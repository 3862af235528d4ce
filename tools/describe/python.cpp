// A Python function for each command. Its keywords are the options, typed by what the help calls their values.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "commands.hpp"
#include "describe.hpp"
#include "formats/text.hpp"

namespace graphmill::command {
namespace {

constexpr std::string_view kPythonKeywords = "as class from global if in is lambda not pass raise return with";

constexpr std::string_view kPythonPreamble =
    R"("""One function for each command. Generated from the command's tables when the package is built."""
from __future__ import annotations

from typing import Any, Iterable, Literal, overload

from ._calls import GraphLike, Table, call
from ._graph import Graph
from ._result import Result
from ._types import Facts, Path, Time
)";

struct Parameter {
  std::string name;
  std::string type;
  std::string help;
  bool required = false;
};

std::string keyword_of(std::string_view name) {
  return replace_all(name, "-", "_") + (is_one_of(name, kPythonKeywords) ? "_" : "");
}

std::string function_name(const Command& command) {
  return command.name == "import" ? "import_graph" : keyword_of(command.name);
}

std::string python_type(const Option& option) {
  if (option.takes == Takes::nothing) return "bool";
  if (option.is_path()) return option.takes == Takes::input_path && option.name != "config" ? "Table" : "Path";
  if (is_one_of(option.value, "N K")) return "int";
  if (is_one_of(option.value, "D R T SECONDS")) return "float";
  if (is_one_of(option.value, "ID SIZE COLUMN")) return "int | str";
  if (is_one_of(option.value, "TIME DATE")) return "Time";
  return option.value.size() == 1 ? "float | str" : "str";
}

std::vector<Parameter> operands_of(const Command& command) {
  static const std::map<std::string_view, Parameter> kKnown{
      {"GRAPH", {"graph", "GraphLike", "a Graph or its folder; or any input of import_graph, imported into scratch"}},
      {"INPUT...",
       {"input", "GraphLike",
        "files, folders or stored graphs; or edges, as tuples, an array, a sparse matrix, a NetworkX graph or a data "
        "frame"}},
      {"[DIR...]", {"folders", "Path | Iterable[Path]", "where to look, beside the scratch folders"}},
      {"JOB.toml", {"job", "Path", "the job file"}},
      {"[SIZE]", {"size", "int", "the scale, or a grid's side"}}};
  std::vector<Parameter> operands;
  for (const std::string& word : split(command.operands, ' ')) {
    const bool is_shape = word.find('|') != std::string::npos;
    operands.push_back(is_shape ? Parameter{"shape", "str", replace_all(word, "|", ", ")} : kKnown.at(word));
    operands.back().required = !word.starts_with('[');
  }
  return operands;
}

std::vector<Parameter> keywords_of(const Command& command) {
  std::vector<Parameter> keywords;
  for (const Option* option : command.all_options()) {
    if (option->name == "json") continue;  // info() returns a dictionary anyway
    std::string type = python_type(*option);
    std::string help = replace_all(option->help, "may be repeated", "may be a list");
    if (option->repeats) type = fmt::format("{0} | Iterable[{0}]", type);
    if (option->value.find('|') != std::string_view::npos) help += "; one of " + replace_all(option->value, "|", ", ");
    keywords.push_back({keyword_of(option->name), type, help, option->required && option->instead.empty()});
    if (!option->opposite.empty()) {
      keywords.push_back({keyword_of(option->opposite), type, "the opposite of " + keyword_of(option->name)});
    }
  }
  return keywords;
}

std::string declarations(const std::vector<Parameter>& parameters) {
  std::string lines;
  for (const Parameter& each : parameters) {
    lines += fmt::format("    {}: {}{},\n", each.name, each.type, each.required ? "" : " | None = None");
  }
  return lines;
}

std::string explanations(const std::vector<Parameter>& parameters) {
  std::string lines;
  for (const Parameter& each : parameters) {
    lines += fmt::format("        {}: {}\n", each.name, replace_all(each.help, "\\", "\\\\"));
  }
  return lines;
}

std::string python_function(const Command& command) {
  std::vector<Parameter> positional = operands_of(command);
  std::vector<Parameter> keywords = keywords_of(command);
  Words operands;
  for (const Parameter& operand : positional) operands.push_back(operand.name);
  // What a command is there to make may follow its operands without a keyword.
  const auto output = std::ranges::find(keywords, "output", &Parameter::name);
  if (command.analyse == nullptr && output != keywords.end()) {
    positional.push_back(*output);
    keywords.erase(output);
  }
  const std::string name = function_name(command);
  const auto head = [&](const std::string& after_star, std::string_view returned) {
    return fmt::format("def {}(\n{}    *,\n{}) -> {}:", name, declarations(positional), after_star, returned);
  };

  std::string text = "\n\n";
  std::string returned = command.analyse != nullptr ? "Result" : "Facts";
  std::string meaning = command.analyse != nullptr ? "The rows, which wait in scratch." : "The statistics of the run.";
  if (command.name == "info") meaning = "The counts and facts, by name.";
  if (command.name == "import") {
    for (const bool dry : {false, true}) {
      std::vector<Parameter> chosen = keywords;
      *std::ranges::find(chosen, "dry_run", &Parameter::name) = {"dry_run", dry ? "Literal[True]" : "Literal[False]",
                                                                 "", dry};
      text += fmt::format("@overload\n{} ...\n\n\n", head(declarations(chosen), dry ? "Result" : "Graph"));
    }
    returned = "Any";
    meaning = "The graph, which is temporary if there is no output. With dry_run, a Result of the first edges.";
  }
  return text +
         fmt::format(
             "{}\n    \"\"\"{}\n\n    Args:\n{}{}\n    Returns:\n        {}\n    \"\"\"\n"
             "    returned: {} = call(\"{}\", {}.__annotations__, [\"{}\"], dict(locals()))\n    return returned\n",
             head(declarations(keywords), returned), command.summary, explanations(positional), explanations(keywords),
             meaning, returned, command.name, name, join(operands, "\", \""));
}

}  // namespace

std::string python_functions() {
  std::string names;
  std::string functions;
  for (const Command& command : commands()) {
    names += fmt::format("    \"{}\",\n", function_name(command));
    functions += python_function(command);
  }
  return fmt::format("{}\n__all__ = [\n{}]\n{}", kPythonPreamble, names, functions);
}

}  // namespace graphmill::command
