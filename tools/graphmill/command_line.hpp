// The words on the command line, sorted into a command, its operands and its options.
#pragma once

#include "commands.hpp"
#include "process.hpp"

namespace graphmill::command {

struct CommandLine {
  const Command* command = nullptr;
  Words operands;
  Choices choices;
  // If not empty, the user asked for this help or version text and nothing else.
  std::string reply;
  Status reply_status = Status::done;  // a script that left the command out must still fail
};

// `words` are those after the program's name. Throws UsageError.
CommandLine read_command_line(Words words);

}  // namespace graphmill::command
