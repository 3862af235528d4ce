// Times, as edges carry them: numbers in any unit, or dates turned into Unix seconds.
#pragma once

#include <optional>
#include <string_view>

#include "formats/numbers.hpp"

namespace graphmill {

// A number, or an ISO 8601 date with an optional time and zone (UTC if there is none). Empty for anything else, and
// for a whole number that a double cannot hold exactly, since rounding could change which edge comes first.
std::optional<double> parse_time(std::string_view text, DecimalMark mark = DecimalMark::point);

// Ends a sentence that starts with the text that parse_time() refused.
std::string_view why_not_a_time(std::string_view text);

}  // namespace graphmill
