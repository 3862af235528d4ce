// Results on a terminal, where a million rows would only scroll past.
#pragma once

#include <cstdint>
#include <memory>

#include "console.hpp"

namespace graphmill::command {

bool prints_to_terminal();
bool goes_to_terminal(const Request& request);

// The request's result. On a terminal it is aligned, and stops after a screenful or two, unless -o or --top said how
// much is wanted.
std::unique_ptr<RowSink> open_rows(const Request& request, Console& console);

// For text that cannot be cut short: throws UsageError if it is long, and bound for a terminal that -o did not name.
void refuse_flood(const Request& request, std::uint64_t lines, Console& console);

}  // namespace graphmill::command
