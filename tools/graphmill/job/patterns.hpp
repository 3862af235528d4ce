// Paths with '*' in a job's `input`. No other character is special.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace graphmill::command {

class InputPattern {
 public:
  // Only `text` is a pattern; the `folder` that it is relative to is taken as it is. `origin` is for messages.
  // Throws UsageError if the matches are too many to hold.
  InputPattern(const std::filesystem::path& folder, const std::string& text, std::string origin);

  // In byte order.
  [[nodiscard]] const std::vector<std::string>& matches() const { return matches_; }
  // Throws InputError if nothing matches.
  void require_match() const;
  // Throws UsageError if it would match `output`, or a folder that holds it, once that is written.
  void check_misses(const std::filesystem::path& output) const;

 private:
  std::filesystem::path folder_;
  std::string text_;
  std::string origin_;
  std::vector<std::string> matches_;
};

}  // namespace graphmill::command
