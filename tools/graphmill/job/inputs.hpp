// A job's inputs, held against those that its graph was made of.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "request.hpp"
#include "words.hpp"

namespace graphmill::command {

// The record's list, and the names of the new files, are outside the memory budget. So both are bounded.
inline constexpr std::size_t kMostRecordedInputs = 16384;
inline constexpr std::size_t kMostAddedInputs = 1024;

// An input is a file or a stored graph, and is known by its contents alone.
struct InputSurvey {
  std::vector<std::uint64_t> digests;  // ascending; one for them all if there are too many to record
  std::size_t lost = 0;                // known inputs that have changed or gone
  std::size_t gained = 0;
  bool first_is_new = false;  // the first input settles how all are read
  Words added;                // the inputs that were gained, unless they are too many
};

// Reads every file. `known` are the digests of an earlier survey.
InputSurvey survey_inputs(const Request& import, std::span<const std::uint64_t> known);

// Of the inputs' names, sizes and times. It is quick, and tells whether they were left alone for a while.
std::uint64_t stamp_of_inputs(const Request& import);

// Whether the files of `addition` give their columns the parts that they have in its first operand, a stored graph.
// A table's schema sees to that. Without one, they may depend on the header or format of an older file.
bool reads_as_before(const Request& addition);

}  // namespace graphmill::command
