// From a command with its operands and choices to its statistics: the steps that the command and Python share.
#pragma once

#include <functional>

#include "command_line.hpp"
#include "console.hpp"

namespace graphmill::command {

struct Order {
  Request request;
  std::function<Stats(const Request&, Console&)> perform;
};

// Adds the defaults, reads any job file, and makes all the checks that need no work.
Order prepare(const CommandLine& line);
// Also writes --stats.
Stats carry_out(Order order, Caller& caller);

}  // namespace graphmill::command
