// The command's own steps, ending in objects for Python where the command would print.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "arrow_table.hpp"
#include "task.hpp"

namespace graphmill::python {

// Keywords with their values as text. A keyword repeats for each item of a list.
using Keywords = std::vector<std::pair<std::string, std::string>>;

// The folders that a call with these keywords would use, after the variables and any configuration file.
std::vector<std::filesystem::path> scratch_for(const Keywords& keywords, const std::filesystem::path& graph);
// `stream`, if not null, is an input beside the operands.
Task::Work perform(std::string command, std::vector<std::string> operands, Keywords keywords, SharedStream stream);
// `keywords` are those that say where and how `command` writes its result.
Task::Work write_rows(std::string command, Keywords keywords, std::shared_ptr<HeldRows> rows);
// For the option `name`, which reads a file.
Task::Work write_table(SharedStream stream, std::string name, std::string path);

}  // namespace graphmill::python
