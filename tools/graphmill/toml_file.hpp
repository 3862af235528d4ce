// A TOML file as keys, text values and their lines, which is all that options need. It keeps toml++ in one place.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "words.hpp"

namespace graphmill::command {

struct TomlTable;

struct TomlEntry {
  std::string key;       // with '-' for each '_'
  std::string spelling;  // as it was written
  std::string place;     // "job.toml:3"
  Words values;
  std::vector<TomlTable> tables;

  [[nodiscard]] std::string origin() const { return place + ": " + spelling; }
  // Each throws UsageError if the entry has another shape.
  [[nodiscard]] const std::string& single() const;
  [[nodiscard]] const Words& list() const;
  [[nodiscard]] const std::vector<TomlTable>& sections() const;
};

struct TomlTable {
  std::string place;
  std::vector<TomlEntry> entries;  // in the file's order

  [[nodiscard]] const TomlEntry* find(std::string_view key) const;
};

// Throws InputError if the file cannot be read, and UsageError if it is not TOML.
TomlTable read_toml(const std::filesystem::path& path);

}  // namespace graphmill::command
