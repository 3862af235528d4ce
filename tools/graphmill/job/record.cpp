#include "job/record.hpp"

#include <fmt/format.h>

#include "files.hpp"
#include "graphmill/error.hpp"
#include "job/digest.hpp"
#include "values.hpp"
#include "words.hpp"

namespace graphmill::command {
namespace {

// Lines for each step of the largest job file, and for the most inputs, with space to spare.
constexpr std::size_t kLargestRecord = 768 * kKiB;

}  // namespace

JobRecord::JobRecord(std::filesystem::path path) : path_(std::move(path)) {
  try {
    const std::string found = read_text(path_, kLargestRecord);
    parse(found);
    if (text() == found) return;
  } catch (const InputError&) {  // missing or too long
  } catch (const UsageError&) {  // a word that is no number
  }
  values_.clear();
  inputs_.clear();
}

void JobRecord::parse(const std::string& text) {
  for (std::size_t end = text.find('\n'); end < text.size() - 1;) {
    const std::size_t first = end + 1;
    end = text.find('\n', first);
    const Words words = split(std::string_view(text).substr(first, end - first), ' ');
    if (words.size() == 1) inputs_.push_back(to_count(words.front()));
    if (words.size() == 2) values_[words.front()] = to_count(words.back());
  }
}

std::string JobRecord::text() const {
  std::string lines;
  for (const auto& [name, value] : values_) lines += fmt::format("{} {}\n", name, value);
  for (const std::uint64_t input : inputs_) lines += fmt::format("{}\n", input);
  return fmt::format("graphmill-job {}\n{}", digest_of_text(lines), lines);
}

std::optional<std::uint64_t> JobRecord::find(const std::string& name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::nullopt : std::optional(found->second);
}

void JobRecord::put(const Values& values) {
  for (const auto& [name, value] : values) values_[name] = value;
  save();
}

void JobRecord::put_with_inputs(const Values& values, std::vector<std::uint64_t> inputs) {
  inputs_ = std::move(inputs);
  put(values);
}

void JobRecord::keep_only(const std::set<std::string>& names) {
  if (std::erase_if(values_, [&](const auto& entry) { return !names.contains(entry.first); }) > 0) save();
}

void JobRecord::erase(const std::string& name) {
  if (values_.erase(name) > 0) save();
}

void JobRecord::save() const { write_text(path_, text()); }

}  // namespace graphmill::command
