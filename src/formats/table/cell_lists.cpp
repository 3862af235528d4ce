#include "formats/table/cell_lists.hpp"

#include <algorithm>
#include <set>

#include "formats/text.hpp"

namespace graphmill {
namespace {

constexpr std::string_view kListSeparators = ";|,";

bool is_bracketed(std::string_view cell) {
  return (cell.starts_with('[') && cell.ends_with(']')) || (cell.starts_with('{') && cell.ends_with('}'));
}

std::vector<std::string_view> items_of(std::string_view cell, char separator) {
  std::vector<std::string_view> items;
  for (CellItems each(cell, {&separator, 1}); const auto item = each.next();) items.push_back(*item);
  return items;
}

}  // namespace

CellItems::CellItems(std::string_view cell, std::string_view separator)
    : rest_(cell), separator_(separator), bracketed_(is_bracketed(cell)) {
  if (bracketed_) rest_ = cell.substr(1, cell.size() - 2);
}

std::optional<std::string_view> CellItems::next() {
  while (!rest_.empty()) {
    // In brackets, quotes keep a separator within its item.
    const std::string_view start = trimmed(rest_);
    const bool quoted = bracketed_ && !start.empty() && contains("'\"", start[0]);
    const std::size_t close = quoted ? start.find(start[0], 1) : std::string_view::npos;
    const bool closed = close != std::string_view::npos;
    const std::size_t end = std::min(start.find(separator_, closed ? close : 0), start.size());
    std::string_view item = trimmed(start.substr(0, end));
    rest_ = start.substr(std::min(end + separator_.size(), start.size()));
    if (closed && close + 1 == item.size()) item = item.substr(1, close - 1);
    if (!item.empty()) return item;
  }
  return std::nullopt;
}

// An item is known if it is an end by itself, or comes in several lists. "Smith, Ann" and "Smith, Bo" share one too, so
// between commas the lists must also differ in length.
ListItems::ListItems(std::span<const std::string_view> sources, std::span<const std::string_view> targets) {
  std::set<std::string_view> known(sources.begin(), sources.end());
  known.insert(targets.begin(), targets.end());
  for (const char separator : kListSeparators) {
    constexpr std::size_t kNamesForEachOdd = 4;
    const auto holders = [separator](std::span<const std::string_view> names) {
      return static_cast<std::size_t>(
          std::ranges::count_if(names, [separator](std::string_view name) { return contains(name, separator); }));
    };
    if (holders(sources) * kNamesForEachOdd > sources.size()) in_names_ += separator;
    if (separator != ',' && holders(sources) == 0 && holders(targets) * kNamesForEachOdd > targets.size())
      in_lists_ += separator;
    std::set<std::string_view> seen;
    std::set<std::string_view> repeated;
    std::set<std::size_t> lengths;
    for (const std::string_view cell : targets) {
      if (!contains(cell, separator) || std::ranges::binary_search(sources, cell)) continue;
      const std::vector<std::string_view> items = items_of(cell, separator);
      lengths.insert(items.size());
      for (const std::string_view item : items) (seen.contains(item) ? repeated : seen).insert(item);
    }
    if (separator != ',' || lengths.size() > 1) known.merge(repeated);
  }
  known_.assign(known.begin(), known.end());
}

std::optional<char> ListItems::separator_of(std::string_view target) const {
  for (const char separator : kListSeparators) {
    if (!contains(target, separator) || (contains(in_names_, separator) && !is_bracketed(target))) continue;
    const std::vector<std::string_view> items = items_of(target, separator);
    const auto is_known = [this](std::string_view item) {
      return std::ranges::binary_search(known_, item, std::less<>());
    };
    const auto is_address = [](std::string_view item) { return contains(item, '@'); };
    if (items.size() > 1 && (is_bracketed(target) || contains(in_lists_, separator) ||
                             std::ranges::any_of(items, is_known) || std::ranges::all_of(items, is_address))) {
      return separator;
    }
  }
  return target.starts_with("['") || target == "[]" ? std::optional(',') : std::nullopt;
}

}  // namespace graphmill
