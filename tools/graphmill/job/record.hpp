// What a job remembers between runs: named numbers and the digests of its inputs, in a small checksummed file.
// Losing it only costs work.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace graphmill::command {

class JobRecord {
 public:
  using Values = std::map<std::string, std::uint64_t>;

  // A missing or damaged file gives an empty record.
  explicit JobRecord(std::filesystem::path path);

  [[nodiscard]] std::optional<std::uint64_t> find(const std::string& name) const;
  [[nodiscard]] const std::vector<std::uint64_t>& inputs() const { return inputs_; }
  // Each writes the file, atomically. A name is one word.
  void put(const Values& values);
  void put_with_inputs(const Values& values, std::vector<std::uint64_t> inputs);
  void keep_only(const std::set<std::string>& names);
  void erase(const std::string& name);

 private:
  void parse(const std::string& text);
  [[nodiscard]] std::string text() const;
  void save() const;

  std::filesystem::path path_;
  Values values_;
  std::vector<std::uint64_t> inputs_;
};

}  // namespace graphmill::command
