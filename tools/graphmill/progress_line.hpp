// The text of the progress bar. Parts are dropped, least useful first, until it fits the terminal.
#pragma once

#include <cstddef>
#include <string>

#include "graphmill/settings.hpp"

namespace graphmill::command {

// `seconds` is the time that progress.done took. The line is ASCII, and at most `width` long.
std::string progress_line(const Progress& progress, double seconds, std::size_t width);

}  // namespace graphmill::command
