// Documents made from the command's tables when the project is built, so that they cannot fall behind it.
#pragma once

#include <string>

namespace graphmill::command {

// The COMMANDS and OPTIONS sections of the manual page, in roff.
std::string manual_reference();
// The same for docs/commands.md.
std::string markdown_reference();
std::string bash_completion();
std::string zsh_completion();
// The Python package's functions, with their types and docstrings.
std::string python_functions();

}  // namespace graphmill::command
