#include "formats/properties.hpp"

#include "formats/text.hpp"
#include "io/file.hpp"

namespace graphmill {

Properties read_properties(Context& context, const std::filesystem::path& path) {
  constexpr std::size_t kPropertiesBytes = 64 * kKiB;
  std::string content(kPropertiesBytes, '\0');
  content.resize(InputFile(context, path).read(std::as_writable_bytes(std::span(content))));
  Properties properties;
  for (std::string_view text = content; !text.empty();) {
    std::string_view line = take_line(text);
    const std::string_view key = trimmed(take_while(line, [](char c) { return c != '=' && c != ':'; }));
    if (!line.empty() && !is_comment(key) && !key.starts_with('!')) properties.emplace(key, trimmed(line.substr(1)));
  }
  return properties;
}

}  // namespace graphmill
