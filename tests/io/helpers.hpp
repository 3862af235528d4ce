// What the tests of files have in common.
#pragma once

#include <algorithm>
#include <filesystem>
#include <random>
#include <string>
#include <vector>

#include "io/file.hpp"
#include "support/catch.hpp"
#include "support/faulty_disk.hpp"
#include "support/sandbox.hpp"

namespace graphmill::test {

using Names = std::vector<std::string>;

inline Bytes bytes_of(std::string_view text) { return std::as_bytes(std::span(text)); }

inline std::string text_of(Bytes bytes) { return {reinterpret_cast<const char*>(bytes.data()), bytes.size()}; }

inline std::string noise(std::size_t size, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::string text(size, '\0');
  for (char& each : text) each = static_cast<char>(random());
  return text;
}

inline Names names_in(const std::filesystem::path& folder) {
  Names names;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) names.push_back(entry.path().filename());
  std::sort(names.begin(), names.end());
  return names;
}

inline std::string read_range(Context& context, const Readable& source, std::uint64_t offset, std::size_t size) {
  const Buffer<std::byte> buffer(context.budget(), size + kReadSlack);
  return text_of(source.read(context, offset, size, buffer.span()));
}

// The message of the `Expected` that `action` throws, or nothing if it throws none.
template <class Expected, class Action>
std::string message_of(const Action& action) {
  try {
    action();
  } catch (const Expected& error) {
    return error.what();
  }
  return "";
}

inline bool mentions(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

}  // namespace graphmill::test
