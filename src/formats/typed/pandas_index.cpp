#include "formats/typed/pandas_index.hpp"

#include <nlohmann/json.hpp>

#include "io/memory.hpp"

namespace graphmill {

// Only that one list is parsed, since the rest describes every column and may be large.
std::vector<IndexLevel> named_index_levels(std::string_view metadata) {
  using Json = nlohmann::json;
  constexpr std::size_t kLongestList = 4 * kKiB;
  const std::size_t start = metadata.find('[', metadata.find(R"("index_columns":)"));
  if (start == std::string_view::npos) return {};
  const std::string_view text = metadata.substr(start, kLongestList);
  std::size_t end = text.find(']');
  while (end != std::string_view::npos && !Json::accept(text.substr(0, end + 1))) end = text.find(']', end + 1);
  if (end == std::string_view::npos) return {};

  std::vector<IndexLevel> levels;
  for (Json& level : Json::parse(text.substr(0, end + 1))) {
    if (level.is_string() && !level.get<std::string>().starts_with("__index_level_"))
      levels.push_back({level.get<std::string>(), {}});
    if (level.is_object() && level["name"].is_string() && level["start"].is_number_integer() &&
        level["step"].is_number_integer()) {
      levels.push_back({level["name"].get<std::string>(),
                        IndexRange{level["start"].get<std::uint64_t>(), level["step"].get<std::uint64_t>()}});
    }
  }
  return levels;
}

}  // namespace graphmill
