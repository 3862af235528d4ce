// Cells of text that list several nodes.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace graphmill {

// The items of "a; b" or "['a', 'b']", without brackets, quotes and padding. Empty ones are passed over.
class CellItems {
 public:
  CellItems(std::string_view cell, std::string_view separator);
  std::optional<std::string_view> next();

 private:
  std::string_view rest_;
  std::string_view separator_;
  bool bracketed_ = false;
};

// What a sample shows of the names that a list would hold. It tells "bo, cy" from "Lyon, FR".
class ListItems {
 public:
  ListItems(std::span<const std::string_view> sources, std::span<const std::string_view> targets);
  // The character between the items, if the target looks like a list.
  [[nodiscard]] std::optional<char> separator_of(std::string_view target) const;

 private:
  std::vector<std::string> known_;  // sorted
  std::string in_names_;            // the separators that many sources hold, as in "Smith, Ann"
  std::string in_lists_;            // those but the comma that many targets hold, and no source
};

}  // namespace graphmill
