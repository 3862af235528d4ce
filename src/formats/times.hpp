// Times, as edges carry them: numbers in any unit, or dates turned into Unix seconds.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/numbers.hpp"
#include "graphmill/input.hpp"

namespace graphmill {

// A number, or an ISO 8601 date with an optional time and zone (UTC if there is none). Empty for anything else, and
// for a whole number that a double cannot hold exactly, since rounding could change which edge comes first.
std::optional<double> parse_time(std::string_view text, DecimalMark mark = DecimalMark::point);

// The Unix seconds of an ISO 8601 date. Empty for anything else, a number included.
std::optional<double> parse_date(std::string_view text);
// Whether a date has digits below a microsecond, which Unix seconds in a double cannot keep apart.
bool is_finer_than_microseconds(std::string_view date);

// ISO 8601 in UTC, with as much of a fraction as there is, down to microseconds. Empty outside the years 0 to 9999.
std::string date_text(double unix_seconds);

// Whether a number lies where Unix seconds do and counts in other units do not: from 1973 to 2286.
constexpr bool could_be_unix_seconds(double time) { return time >= 1e8 && time < 1e10; }
double ticks_in_second(TimeUnit unit);
std::string_view name_of(TimeUnit unit);
std::optional<TimeUnit> time_unit_named(std::string_view name);

// Ends a sentence that starts with the text that parse_time() refused.
std::string_view why_not_a_time(std::string_view text);

}  // namespace graphmill
