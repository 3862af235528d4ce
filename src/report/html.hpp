// Text and numbers as they appear in the report.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "graphmill/rows.hpp"

namespace graphmill::report {

// Users' text, safe in an element or a quoted attribute. Control characters and stray bytes are spelt out.
std::string escaped(std::string_view text);

// "Ada (17)", or the id alone if the label is empty. Long ones are cut, and it is not yet escaped.
std::string shown_node(const Value& id, std::string_view label);

// 1,234,567
std::string grouped(std::uint64_t count);

// "1 edge", "1,234 edges". The plural ends in s.
std::string counted(std::uint64_t count, std::string_view noun);

// "99.3 %". It is 0 or 100 only if that is exact.
std::string percentage(std::uint64_t part, std::uint64_t whole);

}  // namespace graphmill::report
