// The help, laid out from the tables of commands and options. Each page fits 80 columns by 24 lines.
#pragma once

#include <string>

#include "commands.hpp"

namespace graphmill::command {

std::string general_help();
// Each with its title. This page alone is longer.
std::string analyses_help();
std::string command_help(const Command& command);
std::string common_options_help();
std::string version_text();

// "graphmill bfs GRAPH --source ID [OPTION...]"
std::string usage_line(const Command& command);
// "-o, --output FILE", "--header, --no-header"
std::string option_label(const Option& option);

}  // namespace graphmill::command
