#include "job/patterns.hpp"

#include <fmt/format.h>
#include <fnmatch.h>
#include <glob.h>

#include <algorithm>
#include <cerrno>
#include <memory>

#include "graphmill/error.hpp"

namespace graphmill::command {
namespace {

// The names are outside the memory budget. This is over ten years of daily files.
constexpr std::size_t kMostMatches = 4096;

std::string with_backslashes(std::string_view text, std::string_view special) {
  std::string escaped;
  for (const char letter : text) {
    if (special.find(letter) != std::string_view::npos) escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

std::filesystem::path glob_pattern(const std::filesystem::path& folder, std::string_view text) {
  return std::filesystem::path(with_backslashes(folder.native(), "*?[\\")) / with_backslashes(text, "?[\\");
}

}  // namespace

InputPattern::InputPattern(const std::filesystem::path& folder, const std::string& text, std::string origin)
    : folder_(folder), text_(text), origin_(std::move(origin)) {
  glob_t found{};
  const std::unique_ptr<glob_t, void (*)(glob_t*)> owner(&found, globfree);
  // A folder that cannot be read may hold matches, which must not be left out in silence.
  const auto stops = [](const char* /*path*/, int error) { return error != ENOENT && error != ENOTDIR ? 1 : 0; };
  // NOLINTNEXTLINE(concurrency-mt-unsafe): only with GLOB_TILDE
  const int status = glob(glob_pattern(folder, text).c_str(), GLOB_NOSORT, stops, &found);
  if (status != 0 && status != GLOB_NOMATCH) {
    throw IoError(fmt::format("{}: cannot list the folders of '{}'", origin_, text));
  }
  if (found.gl_pathc > kMostMatches) {
    throw UsageError(fmt::format("{}: '{}' matches {} files, and the limit is {}; name their folder instead", origin_,
                                 text, found.gl_pathc, kMostMatches));
  }
  matches_.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  std::ranges::sort(matches_);
}

void InputPattern::require_match() const {
  if (matches_.empty()) throw InputError(fmt::format("{}: nothing matches '{}'", origin_, (folder_ / text_).string()));
}

void InputPattern::check_misses(const std::filesystem::path& output) const {
  const std::filesystem::path here = std::filesystem::current_path();
  std::string pattern = glob_pattern(here / folder_, text_).lexically_normal();
  if (pattern.ends_with('/')) pattern.pop_back();
  const int flags = FNM_PATHNAME | FNM_PERIOD | FNM_LEADING_DIR;
  if (fnmatch(pattern.c_str(), (here / output).lexically_normal().c_str(), flags) != 0) return;
  throw UsageError(fmt::format("{}: '{}' would match {}, which the job writes; put that elsewhere", origin_, text_,
                               output.string()));
}

}  // namespace graphmill::command
