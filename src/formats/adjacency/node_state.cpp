#include "formats/adjacency/node_state.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <vector>

#include "formats/ids_text.hpp"
#include "formats/numbers.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// Takes the rest of a string that `quote` opened.
void skip_string(std::string_view& text, char quote) {
  for (bool escaped = false; !text.empty() && (escaped || !take_char(text, quote)); text.remove_prefix(1)) {
    escaped = !escaped && text[0] == '\\';
  }
}

// A node, its list and some state.
constexpr std::size_t kMostRecordFields = 6;

// What one field holds over a sample of records.
struct FieldEvidence {
  std::size_t filled = 0;
  std::size_t lists = 0;
  std::size_t sure_lists = 0;  // that could be no number or time of day
  std::size_t infinities = 0;
};

enum class Listing { none, perhaps, surely };

// Whether a field such as 2,3 or 2:3: or b,10;c,5 lists neighbours.
template <class IsNode>
Listing listing_in(std::string_view field, bool integers, bool follows_state, const IsNode& is_node) {
  const auto is_item = [](char c) { return !contains(",;:", c); };
  std::vector<std::string_view> items;
  std::string marks;
  for (std::string_view rest = field; items.push_back(take_while(rest, is_item)), !rest.empty();
       rest.remove_prefix(1)) {
    marks += rest[0];
  }
  if (marks.empty() || items[0].empty()) return Listing::none;
  const bool closed = items.back().empty() && marks.back() != ',';
  const bool mixed = marks.find_first_not_of(marks[0]) != std::string::npos;
  if (!integers || !is_digits(items[0])) {
    if (is_digit(field[0]) || (!mixed && !closed && marks[0] == ':')) return Listing::none;
    if (is_node(items[0]) && (mixed || closed || is_node(items.back()))) return Listing::surely;
    return follows_state && std::ranges::any_of(items, is_node) ? Listing::perhaps : Listing::none;
  }
  if (!std::ranges::all_of(items, [](auto item) { return trimmed(item).empty() || looks_numeric(trimmed(item)); }))
    return Listing::none;
  if (field.ends_with(':') || (follows_state && (mixed || closed) && is_node(items[0]))) return Listing::surely;
  if (marks.find_first_not_of(',') != std::string::npos) return follows_state ? Listing::perhaps : Listing::none;
  if (!is_integer_list(field)) return Listing::none;
  const bool could_be_number = marks.size() == 1 || items.back().size() == 3;
  return !could_be_number && is_node(items[0]) ? Listing::surely : Listing::perhaps;
}

FieldEvidence evidence_of_field(std::span<const std::string_view> lines, std::string_view marks, std::size_t index) {
  std::set<std::string_view> nodes;
  for (const std::string_view line : lines) nodes.insert(record_field(line, marks, 0));
  const auto is_node = [&](std::string_view id) { return nodes.contains(id); };
  FieldEvidence evidence;
  for (const std::string_view line : lines) {
    const std::string_view field = record_field(line, marks, index);
    const std::string_view before = record_field(line, marks, index - 1);
    const bool follows_state = index > 1 && (looks_numeric(before) || is_infinity_word(before));
    const Listing listing = listing_in(field, is_digits(record_field(line, marks, 0)), follows_state, is_node);
    evidence.filled += field.empty() ? 0 : 1;
    evidence.lists += listing != Listing::none ? 1 : 0;
    evidence.sure_lists += listing == Listing::surely ? 1 : 0;
    evidence.infinities += is_infinity_word(field) ? 1 : 0;
  }
  return evidence;
}

}  // namespace

std::string_view record_field(std::string_view line, std::string_view marks, std::size_t index) {
  const auto is_part = [marks](char c) { return !contains(marks, c); };
  for (;; --index) {
    if (contains(marks, ' ')) take_while(line, is_blank);
    const std::string_view field = trimmed(take_while(line, is_part));
    if (index == 0) return field;
    if (line.empty()) return {};
    line.remove_prefix(1);
  }
}

std::optional<ListField> find_list_field(std::span<const std::string_view> lines, std::string_view marks) {
  std::array<FieldEvidence, kMostRecordFields> fields;
  for (std::size_t index = 1; index < fields.size(); ++index) fields[index] = evidence_of_field(lines, marks, index);
  const auto has_lists = [](const FieldEvidence& field) { return field.lists > 0; };
  const auto has_infinities = [](const FieldEvidence& field) { return field.infinities > 0; };
  const auto lists = std::ranges::count_if(fields, has_lists);
  // After an unknown distance, the rest of the line is neighbours.
  if (lists == 0 && fields[1].infinities > 0 &&
      std::ranges::all_of(lines, [&](std::string_view line) { return is_digits(record_field(line, marks, 0)); })) {
    return fields[2].filled > 0 ? std::optional(ListField{.index = 2}) : std::nullopt;
  }
  if (lists != 1) return std::nullopt;
  const auto index = static_cast<std::size_t>(std::ranges::find_if(fields, has_lists) - fields.begin());
  const bool state_follows = index + 1 < fields.size() && fields[index + 1].filled == lines.size();
  // "2, 3" is one list, and a field that only some lines have is a neighbour.
  const bool spaced = std::ranges::any_of(
      lines, [&](std::string_view line) { return record_field(line, marks, index).ends_with(','); });
  if ((index == 1 && !state_follows) || (spaced && contains(marks, ' ')) ||
      fields[1].filled < (index > 1 ? lines.size() : 0))
    return std::nullopt;
  return ListField{
      index, state_follows,
      index == 1 || (index == 2 && (fields[index].sure_lists > 0 || std::ranges::any_of(fields, has_infinities)))};
}

bool is_rank(std::string_view word) {
  return word.find_first_of(".eE") != std::string_view::npos && !contains(word, ',') && parse_number(word);
}

std::string_view take_leading_rank(std::string_view& list) {
  const std::string_view word = take_while(list, [](char c) { return !contains(" \t,;|\r\n", c); });
  take_while(list, is_blank);
  if (!list.empty() && contains(",;|", list[0])) list.remove_prefix(1);
  take_while(list, is_blank);
  return word;
}

std::string_view take_trailing_rank(std::string_view& list) {
  const std::size_t start = list.find_last_of(" \t;") + 1;
  const std::string_view word = list.substr(start);
  list = trimmed(list.substr(0, start));
  return word;
}

bool is_state_record(std::string_view value) {
  if (!take_char(value, '[') && !take_char(value, '(')) return false;
  std::size_t lists = 0;
  bool plain = false;
  std::size_t depth = 1;
  while (depth > 0 && !value.empty()) {
    const char c = value[0];
    value.remove_prefix(1);
    if (contains("[({", c)) {
      if (depth++ == 1) ++lists;
    } else if (contains("])}", c)) {
      --depth;
    } else {
      plain = plain || (depth == 1 && !contains(", ", c));
      if (contains("\"'", c)) skip_string(value, c);
    }
  }
  return lists == 1 && plain && value.empty();
}

}  // namespace graphmill
