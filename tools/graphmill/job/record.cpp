#include "job/record.hpp"

#include <fmt/format.h>

#include "files.hpp"
#include "graphmill/error.hpp"
#include "job/digest.hpp"
#include "values.hpp"
#include "words.hpp"

namespace graphmill::command {
namespace {

// A line for each step of the largest job file, several times over.
constexpr std::size_t kLargestRecord = 512 * kKiB;

std::string record_text(const std::map<std::string, std::uint64_t>& values) {
  std::string text;
  for (const auto& [name, value] : values) text += fmt::format("{} {}\n", name, value);
  return fmt::format("graphmill-job {}\n{}", digest_of_text(text), text);
}

std::map<std::string, std::uint64_t> record_values(const std::string& text) {
  std::map<std::string, std::uint64_t> values;
  for (const std::string& line : split(text.substr(text.find('\n') + 1), '\n')) {
    const Words words = split(line, ' ');
    if (words.size() == 2) values[words.front()] = to_count(words.back());
  }
  if (record_text(values) != text) values.clear();
  return values;
}

}  // namespace

JobRecord::JobRecord(std::filesystem::path path) : path_(std::move(path)) {
  try {
    values_ = record_values(read_text(path_, kLargestRecord));
  } catch (const InputError&) {
    values_.clear();
  } catch (const UsageError&) {
    values_.clear();
  }
}

std::optional<std::uint64_t> JobRecord::find(const std::string& name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::nullopt : std::optional(found->second);
}

void JobRecord::put(const std::string& name, std::uint64_t value) {
  values_[name] = value;
  save();
}

void JobRecord::keep_only(const std::set<std::string>& names) {
  if (std::erase_if(values_, [&](const auto& entry) { return !names.contains(entry.first); }) > 0) save();
}

void JobRecord::erase(const std::string& name) {
  if (values_.erase(name) > 0) save();
}

void JobRecord::save() const { write_text(path_, record_text(values_)); }

}  // namespace graphmill::command
