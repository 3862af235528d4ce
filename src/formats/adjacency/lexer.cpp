#include "formats/adjacency/lexer.hpp"

#include <charconv>

#include "formats/adjacency/node_state.hpp"
#include "formats/faults.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"

namespace graphmill {
namespace {

void append_utf8(std::string& out, std::uint32_t code) {
  const unsigned trailing = (code >= 0x80 ? 1U : 0U) + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  constexpr std::array<std::uint32_t, 4> kLeadBits = {0, 0xc0, 0xe0, 0xf0};
  out += static_cast<char>(kLeadBits[trailing] | code >> (6 * trailing));
  for (unsigned left = trailing; left-- > 0;) out += static_cast<char>(0x80U | (code >> (6 * left) & 0x3fU));
}

std::uint32_t take_hex(std::string_view& text, std::size_t digits) {
  std::uint32_t value = 0;
  if (text.size() < digits ||
      std::from_chars(text.data(), text.data() + digits, value, 16).ptr != text.data() + digits) {
    throw BadLine("an escape in a quoted name lacks its hexadecimal digits");
  }
  text.remove_prefix(digits);
  return value;
}

// What follows a backslash in a string of Python's or JSON's.
void take_escape(std::string_view& text, std::string& out) {
  if (take_char(text, 'x')) return append_utf8(out, take_hex(text, 2));
  if (take_char(text, 'u')) {
    std::uint32_t code = take_hex(text, 4);
    if (code >= 0xd800 && code < 0xdc00 && take_prefix(text, "\\u")) {
      code = 0x10000 + ((code & 0x3ffU) << 10U) + (take_hex(text, 4) & 0x3ffU);
    }
    return append_utf8(out, code);
  }
  constexpr std::string_view kLetters = "tnrbf\\/'\"";
  constexpr std::string_view kMeanings = "\t\n\r\b\f\\/'\"";
  const std::size_t which = text.empty() ? std::string_view::npos : kLetters.find(text[0]);
  if (which == std::string_view::npos) throw BadLine("a quoted name holds an unknown escape");
  out += kMeanings[which];
  text.remove_prefix(1);
}

// False, taking nothing, unless `text` starts with one of `quotes`.
bool take_string(std::string_view& text, std::string_view quotes, std::string& out) {
  if (text.empty() || !contains(quotes, text[0])) return false;
  const char quote = text[0];
  text.remove_prefix(1);
  out.clear();
  for (;;) {
    out += take_while(text, [quote](char c) { return c != quote && c != '\\' && !is_line_end(c); });
    if (take_char(text, '\\')) {
      take_escape(text, out);
    } else if (!take_char(text, quote)) {
      throw BadLine("a quoted name does not end on its line");
    } else if (take_char(text, quote)) {
      out += quote;
    } else {
      return true;
    }
  }
}

double weight_from(std::string_view text) {
  if (const std::optional<double> weight = parse_weight(text)) return *weight;
  throw BadLine(fmt::format("the weight {} {}", excerpt(text), why_not_a_number(text)));
}

void check_rank(std::string_view word) {
  if (is_rank(word)) return;
  throw BadLine(fmt::format("expected a rank with a decimal point, as on the other lines, not {}", excerpt(word)));
}

// Hadoop jobs write an empty list so.
bool is_null_list(std::string_view word) { return is_one_of(word, "null NULL None"); }

bool take_null(std::string_view& text) {
  constexpr std::size_t kLetters = 4;
  return is_null_list(text.substr(0, kLetters)) && take_prefix(text, text.substr(0, kLetters));
}

bool is_literal_part(char c) { return !is_blank(c) && !is_line_end(c) && !contains(",:[](){}", c); }

}  // namespace

AdjacencyLexer::AdjacencyLexer(LineCursor& cursor, const AdjacencyStyle& style) : cursor_(cursor), style_(style) {
  for (const char c : style.separators) separates_[static_cast<unsigned char>(c)] = true;
}

bool AdjacencyLexer::take_node(std::string& id) {
  take_prefix(cursor_.text(), kByteOrderMark);
  if (cursor_.at_line_end() || is_comment(cursor_.text())) return false;
  take_head(id);
  first_ = true;
  closing_ = 0;
  if (style_.quoted) take_char(cursor_.text(), '"');
  if (style_.rank == AdjacencyStyle::Rank::first && !cursor_.at_line_end())
    check_rank(take_leading_rank(cursor_.text()));
  if (style_.wrapped && !cursor_.at_line_end()) open_state();
  if (!style_.bracketed) return true;
  if (take_char(cursor_.text(), '{')) {
    closing_ = '}';
  } else if (!cursor_.at_line_end() && !take_null(cursor_.text())) {
    expect('[');
    closing_ = ']';
  }
  return true;
}

void AdjacencyLexer::take_head(std::string& id) {
  using Head = AdjacencyStyle::Head;
  if (style_.head == Head::giraph) {
    std::string value;
    expect('[');
    take_literal(id);
    expect(',');
    take_literal(value);
    return expect(',');
  }
  std::string_view& text = cursor_.text();
  if (!take_string(text, style_.bracketed ? "\"'" : "\"", id)) {
    const bool marked = style_.head == Head::colon || style_.head == Head::arrow;
    const std::size_t mark = style_.head == Head::colon   ? find_head_colon(text)
                             : style_.head == Head::arrow ? find_head_arrow(text).first
                                                          : 0;
    if (mark == std::string_view::npos && style_.head == Head::colon) fail("a node and a colon");
    const bool to_tab = style_.head == Head::tab && !contains(style_.separators, ';');
    const auto is_part = [&](char c) {
      return !is_line_end(c) && (to_tab ? c != '\t' : !separates(c) && !contains(style_.field_marks, c) && c != '\t');
    };
    if (marked && mark != std::string_view::npos) {
      id = trimmed(text.substr(0, mark));
      text.remove_prefix(mark);
    } else {
      id = trimmed(take_while(text, is_part));
    }
  }
  list_ended_ = !style_.field_marks.empty() && !skip_to_list(text);
  if (style_.head == Head::colon) expect(':');
  if (style_.head == Head::arrow && !cursor_.at_line_end()) {
    const auto [start, end] = find_head_arrow(cursor_.text());
    if (start != 0) fail("an arrow");
    cursor_.text().remove_prefix(end);
  }
}

// `text` follows the node. Its fields may be empty, so the cursor must not skip blanks here. False if the list is
// empty.
bool AdjacencyLexer::skip_to_list(std::string_view& text) const {
  const auto is_part = [this](char c) { return !is_line_end(c) && !contains(style_.field_marks, c); };
  for (std::size_t field = 0;; ++field) {
    if (!take_char(text, '\t') || contains(style_.field_marks, ' ')) take_while(text, is_blank);
    if (field == style_.fields_before) return !text.empty() && is_part(text[0]);
    take_while(text, is_part);
  }
}

// These two pass over the values before and after the list of a state record.
void AdjacencyLexer::open_state() {
  state_closing_ = take_char(cursor_.text(), '(') ? ')' : ']';
  if (state_closing_ == ']') expect('[');
  for (std::string value; !cursor_.text().starts_with('[') && !cursor_.text().starts_with('{'); expect(',')) {
    take_literal(value);
  }
}

void AdjacencyLexer::close_state() {
  for (std::string value; take_char(cursor_.text(), ',');) take_literal(value);
  expect(state_closing_);
}

bool AdjacencyLexer::take_neighbour(Neighbour& neighbour) {
  neighbour.weight.reset();
  if (list_ended_) return false;
  if (style_.bracketed) return take_bracketed(neighbour);
  while (!cursor_.at_line_end() && separates(cursor_.text()[0])) cursor_.text().remove_prefix(1);
  if (cursor_.at_line_end()) return false;
  const std::string_view text = cursor_.text();
  if ((style_.bar_ends && text[0] == '|') || text.starts_with("# ")) return false;
  take_listed(neighbour);
  if (style_.rank == AdjacencyStyle::Rank::last && cursor_.at_line_end()) {
    check_rank(neighbour.id);
    return false;
  }
  const bool record = style_.bar_ends || style_.rank != AdjacencyStyle::Rank::none || !style_.field_marks.empty();
  return !(record && is_null_list(neighbour.id));
}

void AdjacencyLexer::take_listed(Neighbour& neighbour) {
  std::string_view& text = cursor_.text();
  if (style_.weight_mark == 0 && take_string(text, "\"", neighbour.id)) return;
  const std::string_view list_ends = style_.fields_after ? style_.field_marks : "";
  std::string_view item = trimmed(take_while(text, [&](char c) {
    return !separates(c) && !is_line_end(c) && (c != '|' || !style_.bar_ends) && !contains(list_ends, c);
  }));
  if (!list_ends.empty()) {
    take_while(text, [&](char c) { return separates(c) && !contains(list_ends, c); });
    list_ended_ = !text.empty() && contains(list_ends, text[0]);
  }
  if (const std::size_t mark = style_.weight_mark != 0 ? item.rfind(style_.weight_mark) : std::string_view::npos;
      mark != std::string_view::npos) {
    neighbour.weight = weight_from(item.substr(mark + 1));
    item = item.substr(0, mark);
  }
  neighbour.id = item;
}

bool AdjacencyLexer::take_bracketed(Neighbour& neighbour) {
  if (closing_ == 0) return false;
  if (take_char(cursor_.text(), closing_)) {
    if (style_.head == AdjacencyStyle::Head::giraph) expect(']');
    if (style_.wrapped) close_state();
    if (style_.rank == AdjacencyStyle::Rank::last) check_rank(take_word(cursor_.text()));
    if (style_.quoted) take_char(cursor_.text(), '"');
    if (!cursor_.at_line_end() && !cursor_.text().starts_with('|')) fail("the end of the line");
    return false;
  }
  if (!first_) expect(',');
  first_ = false;

  const bool square = take_char(cursor_.text(), '[');
  const bool pair = square || take_char(cursor_.text(), '(');
  take_literal(neighbour.id);
  if (pair) expect(',');
  if (pair || take_char(cursor_.text(), ':')) neighbour.weight = take_weight();
  if (pair) expect(square ? ']' : ')');
  return true;
}

void AdjacencyLexer::take_literal(std::string& id) {
  std::string_view& text = cursor_.text();
  if (text.starts_with("u'")) text.remove_prefix(1);  // Python 2's
  if (take_string(text, "\"'", id)) return;
  id = take_while(text, is_literal_part);
  if (id.empty()) fail("an id or a number");
}

double AdjacencyLexer::take_weight() {
  std::string text;
  take_literal(text);
  return weight_from(text);
}

void AdjacencyLexer::expect(char c) {
  if (!take_char(cursor_.text(), c)) fail(fmt::format("'{}'", c));
}

void AdjacencyLexer::fail(std::string_view expected) {
  std::string_view rest = cursor_.text();
  throw BadLine(fmt::format("expected {} in this adjacency list, not {}", expected,
                            cursor_.at_line_end() ? "the end of the line" : excerpt(take_line(rest))));
}

}  // namespace graphmill
