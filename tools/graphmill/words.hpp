// Small jobs on the words that users type and read.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/nearest_word.hpp"

namespace graphmill::command {

using Words = std::vector<std::string>;

// Empty parts are dropped.
Words split(std::string_view text, char separator);
std::string join(const Words& words, std::string_view separator);
// "a, b and c"
std::string in_prose(Words words, std::string_view conjunction);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);
std::string upper_case(std::string_view text);

NearestWord nearest_of(std::string_view typed, const Words& known);
// Its hint, or else a list of them all.
std::string suggestion_or_list(std::string_view typed, const Words& known);

std::string amount_text(double amount);     // "1.5 M"
std::string duration_text(double seconds);  // "0.25 s", "3 min 20 s"

}  // namespace graphmill::command
