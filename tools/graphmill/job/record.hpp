// What a job remembers between runs: named numbers in a small checksummed file. Losing it only costs work.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>

namespace graphmill::command {

class JobRecord {
 public:
  // A missing or damaged file gives an empty record.
  explicit JobRecord(std::filesystem::path path);

  [[nodiscard]] std::optional<std::uint64_t> find(const std::string& name) const;
  // Each writes the file, atomically. A name is one word.
  void put(const std::string& name, std::uint64_t value);
  void keep_only(const std::set<std::string>& names);
  void erase(const std::string& name);

 private:
  void save() const;

  std::filesystem::path path_;
  std::map<std::string, std::uint64_t> values_;
};

}  // namespace graphmill::command
