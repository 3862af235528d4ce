#include "formats/nearest_word.hpp"

#include <algorithm>

#include "formats/printable.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kMostSlips = 3;
constexpr std::size_t kShortestPrefix = 3;

void decode_in_lower_case(std::string_view text, std::u32string& characters) {
  characters.clear();
  while (!text.empty()) {
    const Character character = first_character(text);
    characters += character.bytes == 1 ? static_cast<unsigned char>(to_lower(text.front())) : character.code;
    text.remove_prefix(character.bytes);
  }
}

// It tries each kind of slip at the first difference. With so few slips, that is quicker than a table of distances.
bool is_within_slips(std::u32string_view a, std::u32string_view b, std::size_t slips) {
  if (std::max(a.size(), b.size()) - std::min(a.size(), b.size()) > slips) return false;
  const auto same = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  a.remove_prefix(same);
  b.remove_prefix(same);
  if (a.empty() || b.empty()) return true;
  if (slips-- == 0) return false;
  const bool swapped = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
  return is_within_slips(a.substr(1), b.substr(1), slips) || is_within_slips(a.substr(1), b, slips) ||
         is_within_slips(a, b.substr(1), slips) || (swapped && is_within_slips(a.substr(2), b.substr(2), slips));
}

}  // namespace

NearestWord::NearestWord(std::string_view typed) {
  decode_in_lower_case(typed, typed_);
  const std::size_t letters = typed_.size() - std::min(typed_.find_first_not_of(U'-'), typed_.size());
  may_be_prefix_ = letters >= kShortestPrefix;
  slips_to_beat_ = std::clamp<std::size_t>(letters / 3, 1, kMostSlips) + 1;
}

void NearestWord::offer(std::string_view word) {
  if (word.empty()) return;
  decode_in_lower_case(word, offered_);
  const std::size_t before = slips_to_beat_;
  if (may_be_prefix_ && slips_to_beat_ > 1 && offered_.starts_with(typed_)) slips_to_beat_ = 1;
  while (slips_to_beat_ > 0 && is_within_slips(typed_, offered_, slips_to_beat_ - 1)) --slips_to_beat_;
  if (slips_to_beat_ < before) nearest_ = word;
}

std::string NearestWord::hint() const {
  return nearest_.empty() ? "" : "; did you mean '" + printable(nearest_) + "'?";
}

}  // namespace graphmill
