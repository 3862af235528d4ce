// What the command has to say about graphs and runs, as named values that can be shown as text or as JSON.
#pragma once

#include <string>
#include <string_view>

#include "graphmill/graph.hpp"

namespace graphmill::command {

using Facts = decltype(Stats::summary);

Facts facts_of(const Reading& reading);
Facts facts_of(const GraphInfo& info);
// One a line, in two columns.
std::string facts_text(const Facts& facts);

// A few lines on what an import made and what it guessed.
std::string import_note(const GraphInfo& info);
// The analysis's own summary, then what the run cost.
std::string run_note(std::string_view name, const Stats& stats, bool by_phase);

double total_seconds(const Stats& stats);
// Adds a later step of the same run, whose summary takes the place of the earlier one's.
void add_stats(Stats& total, const Stats& step);

}  // namespace graphmill::command
