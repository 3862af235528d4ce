// What the rows of the tables of options are written with. A list of words gives an enumeration's members in order.
#pragma once

#include <array>

#include "options.hpp"
#include "values.hpp"

namespace graphmill::command {

using enum Takes;
using Text = std::string_view;

constexpr Option repeating(Option option) {
  option.repeats = true;
  return option;
}

constexpr Option required(Option option, Text instead = {}) {
  option.required = true;
  option.instead = instead;
  return option;
}

constexpr Option lettered(char letter, Option option) {
  option.letter = letter;
  return option;
}

constexpr Option opposed(Text opposite, Option option) {
  option.opposite = opposite;
  return option;
}

}  // namespace graphmill::command
