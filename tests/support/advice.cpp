#include "support/advice.hpp"

#include <functional>
#include <map>
#include <string>

#include "formats/text.hpp"
#include "formats/times.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

std::string take_advised_word(std::string_view& text) {
  std::string_view word = take_word(text);
  while (!word.empty() && contains(",;)", word.back())) word.remove_suffix(1);
  if (word.size() >= 2 && word.starts_with('\'')) word = word.substr(1, word.size() - 2);
  return std::string(word);
}

}  // namespace

ImportOptions following(std::string_view message, std::string_view from, ImportOptions options) {
  CAPTURE(message, from);
  REQUIRE(contains(message, from));
  message.remove_prefix(message.find(from));
  const auto value = [&message] { return take_advised_word(message); };
  const std::map<std::string, InputFormat> formats{
      {"edges", InputFormat::edges}, {"adjacency", InputFormat::adjacency}, {"matrix", InputFormat::matrix}};
  const std::map<std::string, std::function<void()>> actions{
      {"--source-column", [&] { options.source_column = value(); }},
      {"--target-column", [&] { options.target_column = value(); }},
      {"--weight-column", [&] { options.weight_column = value(); }},
      {"--time-column", [&] { options.time_column = value(); }},
      {"--time-unit", [&] { options.time_unit = time_unit_named(value()); }},
      {"--missing", [&] { options.missing.push_back(value()); }},
      {"--where", [&] { options.where.push_back(value()); }},
      {"--encoding", [&] { options.encoding = value(); }},
      {"--skip-lines", [&] { options.skip_lines = std::stoull(value()); }},
      {"--format", [&] { options.format = formats.at(value()); }},
      {"--ids", [&] { options.ids = value() == "string" ? IdKind::string : IdKind::integer; }},
      {"--header", [&] { options.header = true; }},
      {"--no-header", [&] { options.header = false; }},
      {"--quotes", [&] { options.quotes = true; }},
      {"--no-quotes", [&] { options.quotes = false; }},
      {"--bipartite", [&] { options.bipartite = true; }},
      {"--no-bipartite", [&] { options.one_id_space = true; }},
      {"--undirected", [&] { options.directed = false; }},
  };
  for (std::string option = value(); option.starts_with("--"); option = value()) actions.at(option)();
  return options;
}

}  // namespace graphmill::test
