// The JSON of `info --json` and `--stats`.
#pragma once

#include <string>

#include "facts.hpp"

namespace graphmill::command {

std::string facts_json(const Facts& facts);
std::string stats_json(const Stats& stats);

}  // namespace graphmill::command
