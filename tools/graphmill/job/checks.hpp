// Finds before any work those mistakes in a job's step that the library would find only on reaching it.
#pragma once

#include "request.hpp"

namespace graphmill::command {

// Throws UsageError, with the line at fault, for options that no input would make right.
void check_step_options(const Request& step);
// Throws InputError, with its line, if a file that an option names is not there to be read.
void check_step_inputs(const Request& step);
// Throws whatever opening the step's result would.
void check_step_output(const Request& step);

}  // namespace graphmill::command
