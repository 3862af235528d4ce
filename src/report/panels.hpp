// The report's panels: for each finding a heading, a few words, and a plot or a table.
#pragma once

#include <string>

#include "report/findings.hpp"

namespace graphmill::report {

// All of them. The last says which were left out, and why.
std::string panels(const Findings& found);

}  // namespace graphmill::report
