// Reads inputs as an import would, into strings that are easy to compare.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "graphmill/input.hpp"
#include "support/catch.hpp"
#include "support/sandbox.hpp"

namespace graphmill::test {

struct Read {
  Reading reading;
  Duplicates duplicates = Duplicates::min;
  std::vector<std::string> edges;  // sorted: "a>b", then ":weight" and "@time" if there are any
  std::vector<std::string> nodes;  // sorted; those on the right as "right:a"
  std::string warnings;
  std::uint64_t bad_lines = 0;

  // Each joined by spaces.
  [[nodiscard]] std::string edge_text() const;
  [[nodiscard]] std::string node_text() const;
};

Read read_inputs(const Inputs& inputs, const ImportOptions& options, Settings settings);
Read read_text(std::string_view text, const ImportOptions& options = {}, std::string_view name = "input.txt",
               unsigned threads = 2);
std::string edges_of(std::string_view text, const ImportOptions& options = {});
// The message of the InputError that reading throws; empty if it throws none.
std::string refusal_of_inputs(const Inputs& inputs, const ImportOptions& options, const Settings& settings);
std::string refusal_of(std::string_view text, const ImportOptions& options = {}, std::string_view name = "input.txt",
                       unsigned threads = 2);

// What a shell command makes of `text`.
std::string piped_through(const std::string& command, std::string_view text);

// Options with one thing set.
template <class Member, class Setting>
ImportOptions with(Member ImportOptions::*member, Setting setting, ImportOptions options = {}) {
  options.*member = std::move(setting);
  return options;
}

void check_mentions(const std::string& message, std::initializer_list<std::string_view> words);

}  // namespace graphmill::test
