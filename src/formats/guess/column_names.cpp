#include "formats/guess/column_names.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "formats/numbers.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// Earlier pairs win, and "source" comes after "from" since it can also mean where a row's data came from.
constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kEndNames = {{
    {"from", "to"},
    {"source", "target"},
    {"source src origin orig", "target dst dest destination tgt trg"},
    {"startnode startid", "endnode endid"},
    {"sender", "receiver recipient"},
    {"follower", "followee followed"},
    {"citing", "cited"},
    {"quelle von origen origem origine", "ziel nach destino destinazione cible"},
}};

// Neo4j and Neptune put a type after a colon. "weight:float" is "weight", and "who:START_ID(Person)" is "START_ID".
std::string_view without_type(std::string_view name) {
  const std::size_t colon = name.find(':');
  if (colon == std::string_view::npos) return name;
  std::string_view rest = name.substr(colon + 1);
  const std::string_view type = take_while(rest, [](char c) { return is_letter(c) || c == '_'; });
  const std::string word = lower_case(type);
  if (is_one_of(word, "start_id end_id")) return type;
  const bool known = is_one_of(word, "byte short int long float double string date datetime localdatetime");
  return known ? name.substr(0, colon) : name;
}

// FromNodeId is "from"; start_id stays as it is, since "start" alone is more often a time.
std::string without_id_words(std::string name) {
  for (const std::string_view word : {"id", "name", "node", "vertex"}) {
    if (name.size() > word.size() && name.ends_with(word)) name.erase(name.size() - word.size());
  }
  return name;
}

// SOURCE_SUBREDDIT is "source".
std::string first_word(std::string_view name) { return lower_case(take_while(name, is_letter)); }

template <class Spell>
std::optional<std::size_t> find_column(HeaderNames names, std::string_view words, Spell spell) {
  const auto found =
      std::ranges::find_if(names, [&](const std::string& name) { return is_one_of(spell(name), words); });
  return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

std::optional<std::size_t> find_exactly(HeaderNames names, std::string_view words) {
  const std::optional<std::size_t> found = find_column(names, words, plain_name);
  return found ? found : find_column(names, words, [](const auto& name) { return without_id_words(plain_name(name)); });
}

}  // namespace

std::string plain_name(std::string_view name) {
  std::string plain;
  for (const char c : without_type(name)) {
    if (is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80) plain += to_lower(c);
  }
  return plain;
}

EndColumns find_end_columns(HeaderNames names) {
  EndColumns partial;
  for (const auto& [sources, targets] : kEndNames) {
    const EndColumns ends{find_exactly(names, sources), find_exactly(names, targets)};
    if (ends.source && ends.target) return ends;
    if (!partial.source) partial.source = ends.source;
    if (!partial.target) partial.target = ends.target;
  }
  if (partial.source && partial.target) return partial;
  for (const auto& [sources, targets] : kEndNames) {
    const EndColumns ends{find_column(names, sources, first_word), find_column(names, targets, first_word)};
    if (ends.source && ends.target) return ends;
  }
  return partial;
}

bool names_both_ends(HeaderNames names) {
  const auto has = [names](auto end) {
    return std::ranges::any_of(kEndNames, [&](const auto& pair) { return find_exactly(names, pair.*end).has_value(); });
  };
  using Pair = decltype(kEndNames)::value_type;
  return has(&Pair::first) && has(&Pair::second);
}

int plainness_of_end(std::string_view name) {
  const auto is_end = [](const std::string& word) {
    return std::ranges::any_of(
        kEndNames, [&](const auto& pair) { return is_one_of(word, pair.first) || is_one_of(word, pair.second); });
  };
  if (is_end(plain_name(name))) return 2;
  return is_end(without_id_words(plain_name(name))) ? 1 : 0;
}

std::optional<std::size_t> find_weight_column(HeaderNames names) {
  // A unit may follow: "Distance (km)".
  const auto without_unit = [](std::string_view name) { return plain_name(name.substr(0, name.find_first_of("(["))); };
  for (const std::string_view words : {"weight weights", "cost", "length", "distance", "capacity"}) {
    if (const std::optional<std::size_t> found = find_column(names, words, without_unit)) return found;
  }
  return std::nullopt;
}

std::optional<std::size_t> find_named_column(HeaderNames names, std::string_view wanted) {
  const auto exact = std::ranges::find(names, wanted);
  if (exact != names.end()) return exact - names.begin();
  return find_column(names, plain_name(wanted), plain_name);
}

std::optional<std::size_t> find_asked_column(HeaderNames names, std::size_t width, std::string_view asked) {
  const std::optional<std::uint64_t> number = parse_count(asked);
  if (!number) return find_named_column(names, asked);
  return *number >= 1 && *number <= width ? std::optional<std::size_t>(*number - 1) : std::nullopt;
}

std::string_view id_space(std::string_view name) {
  const std::size_t open = name.find('(');
  if (open == std::string_view::npos || without_type(name) == name) return {};
  name.remove_prefix(open + 1);
  return name.substr(0, name.find(')'));
}

bool is_index_name(std::string_view name) {
  return name.empty() || name.starts_with("Unnamed: ") || name == "...1" || name.starts_with("__index_level_");
}

bool is_time_name(std::string_view name) { return is_one_of(plain_name(name), "time timestamp date datetime"); }

std::vector<std::string> words_of_name(std::string_view name) {
  constexpr std::size_t kLongestName = 100;
  name = without_type(name).substr(0, kLongestName);
  const auto is_upper = [](char c) { return c >= 'A' && c <= 'Z'; };
  const auto is_part = [](char c) { return is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80; };
  std::vector<std::string> words;
  char last = ' ';
  for (const char c : name) {
    const bool starts = !is_part(last) || is_digit(c) != is_digit(last) || (is_upper(c) && !is_upper(last));
    if (is_part(c) && starts) words.emplace_back();
    if (is_part(c)) words.back() += to_lower(c);
    last = c;
  }
  return words;
}

std::string name_stem(std::string_view name) {
  if (name.size() > 2 && contains("ab", to_lower(name.back())) &&
      (!is_letter(name[name.size() - 2]) || name.back() < 'a')) {
    name.remove_suffix(1);
  }
  std::string stem = plain_name(name);
  std::erase_if(stem, is_digit);
  return without_id_words(stem);
}

bool is_node_word(std::string_view stem) {
  return is_one_of(
      stem,
      "node vertex id name user person friend parent child item page author actor character protein gene "
      "city station airport head tail subject object start end first second left right col column "
      "source src from origin target dst dest destination to entity account customer client member employee "
      "manager player team company product movie film paper article drug disease compound species word concept "
      "country host domain url address stop interactor participant partner neighbour neighbor ego alter");
}

}  // namespace graphmill
