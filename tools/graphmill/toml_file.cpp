#include "toml_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include "files.hpp"
#include "graphmill/error.hpp"

namespace graphmill::command {
namespace {

// Hundreds of analyses fit, and toml++'s tree for a file this large still fits the smallest memory cap.
constexpr std::size_t kLargestToml = 64 * kKiB;

std::string place_of(const toml::source_region& region) {
  return fmt::format("{}:{}", region.path ? *region.path : "", region.begin.line);
}

std::string scalar_text(const toml::node& node) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
  if (const auto* number = node.as_floating_point()) return fmt::format("{}", number->get());
  if (const auto* boolean = node.as_boolean()) return boolean->get() ? "true" : "false";
  std::ostringstream text;
  if (const auto* date = node.as_date()) {
    text << date->get();
  } else if (const auto* moment = node.as_date_time()) {
    text << moment->get();
  } else {
    throw UsageError(place_of(node.source()) + ": expected text, a number, a date, true or false");
  }
  return text.str();
}

TomlTable plain_table(const toml::table& table);

void add_to_entry(TomlEntry& entry, const toml::node& node) {
  if (const auto* table = node.as_table()) {
    entry.tables.push_back(plain_table(*table));
  } else {
    entry.values.push_back(scalar_text(node));
  }
}

TomlTable plain_table(const toml::table& table) {
  std::vector<const toml::key*> keys;
  for (const auto& [key, node] : table) keys.push_back(&key);
  std::ranges::sort(keys, [](const toml::key* a, const toml::key* b) { return a->source().begin < b->source().begin; });

  TomlTable plain{place_of(table.source()), {}};
  for (const toml::key* key : keys) {
    TomlEntry entry{replace_all(key->str(), "_", "-"), std::string(key->str()), place_of(key->source()), {}, {}};
    if (plain.find(entry.key) != nullptr) throw UsageError(entry.origin() + ": given twice");
    const toml::node& node = table.at(key->str());
    if (const auto* array = node.as_array()) {
      for (const toml::node& item : *array) add_to_entry(entry, item);
    } else {
      add_to_entry(entry, node);
    }
    plain.entries.push_back(std::move(entry));
  }
  return plain;
}

}  // namespace

const std::string& TomlEntry::single() const {
  if (values.size() != 1 || !tables.empty()) throw UsageError(origin() + ": expected one value");
  return values.front();
}

const Words& TomlEntry::list() const {
  if (values.empty() || !tables.empty()) throw UsageError(origin() + ": expected a value or a list of them");
  return values;
}

const std::vector<TomlTable>& TomlEntry::sections() const {
  if (tables.empty() || !values.empty()) throw UsageError(origin() + ": expected a section, not a value");
  return tables;
}

const TomlEntry* TomlTable::find(std::string_view key) const {
  const auto found = std::ranges::find(entries, key, &TomlEntry::key);
  return found == entries.end() ? nullptr : &*found;
}

TomlTable read_toml(const std::filesystem::path& path) {
  const std::string text = read_text(path, kLargestToml);
  try {
    return plain_table(toml::parse(text, path.string()));
  } catch (const toml::parse_error& error) {
    throw UsageError(fmt::format("{}: not valid TOML: {}", place_of(error.source()), error.description()));
  }
}

}  // namespace graphmill::command
