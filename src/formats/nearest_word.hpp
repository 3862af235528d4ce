// Finds what a user probably meant to type, among words that are offered one at a time.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace graphmill {

// A word is near if it differs by a slip in every third character, and three at most, or starts with what was typed.
// A slip is a character that is added, dropped, changed or swapped with its neighbour. ASCII case is ignored.
class NearestWord {
 public:
  explicit NearestWord(std::string_view typed);

  // Of equally near words, the first wins.
  void offer(std::string_view word);

  // Empty if none was near.
  [[nodiscard]] const std::string& word() const { return nearest_; }
  // "; did you mean 'pagerank'?", or nothing.
  [[nodiscard]] std::string hint() const;

 private:
  std::u32string typed_;
  bool may_be_prefix_;
  std::size_t slips_to_beat_;
  std::string nearest_;
  std::u32string offered_;  // kept for its capacity
};

}  // namespace graphmill
