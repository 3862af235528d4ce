#include "formats/table/fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "formats/directives.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "formats/table/matches.hpp"
#include "formats/text.hpp"
#include "graphmill/error.hpp"

namespace graphmill {
namespace {

bool is_in_line(char c) { return !is_line_end(c); }

bool at_row_end(std::string_view text) { return text.empty() || is_line_end(text[0]); }

// A line drawn under a header or round a table.
bool is_rule(std::string_view text) {
  const std::string_view drawn = take_while(text, [](char c) { return contains("-=+|: \t", c); });
  return at_row_end(text) && (contains(drawn, "---") || contains(drawn, "==="));
}

}  // namespace

Delimiter Delimiter::from_option(std::string_view option, std::string_view name) {
  if (option == "tab" || option == "\\t") return {"\t"};
  if (option == "comma") return {","};
  if (option == "semicolon") return {";"};
  if (option == "pipe") return {"|"};
  if (option == "space" || option == kBlanks) return {};
  const bool repeated = option.size() == 2 && option[0] == option[1];  // such as ::
  const bool single = !option.empty() && first_character(option).bytes == option.size();
  if ((!single && !repeated) || is_digit(option[0]) || contains("\"\r\n", option[0])) {
    throw UsageError(
        fmt::format("{} {} must be tab, space, comma, semicolon, pipe, or one character that is no digit, "
                    "quote or line end",
                    name, excerpt(option)));
  }
  return {std::string(option)};
}

std::string Delimiter::describe() const {
  if (text == kBlanks) return "spaces or tabs";
  if (text == kAligned) return "aligned columns";
  if (text == "\t") return "tab";
  if (text == ",") return "comma";
  return text == ";" ? "semicolon" : printable(text);
}

std::string_view Field::value(std::string& buffer) const {
  if (!quoted || !contains(text, '"')) return text;
  buffer.clear();
  for (std::size_t i = 0; i < text.size(); i += text[i] == '"' ? 2 : 1) buffer += text[i];
  return buffer;
}

RowSplitter::RowSplitter(Delimiter delimiter, std::size_t most_fields)
    : delimiter_(std::move(delimiter)),
      gaps_(delimiter_.is_gap()),
      blanks_(delimiter_.text == Delimiter::kBlanks),
      tabs_(delimiter_.text[0] == '\t'),
      most_fields_(most_fields) {}

RowKind RowSplitter::take_row(std::string_view& text) {
  fields_.clear();
  lines_ = 1;
  take_prefix(text, kByteOrderMark);  // left where files were joined
  const bool ordinary = !text.empty() && (is_digit(text[0]) || is_letter(text[0]));
  const bool node = !ordinary && text.starts_with(directive::kNode);
  if (!ordinary && !node && (is_comment(text) || is_rule(text))) {
    return is_comment(take_line(text)) ? RowKind::comment : RowKind::blank;
  }
  const RowKind kind = take_data_row(text);
  return node && kind != RowKind::bad ? RowKind::node : kind;
}

RowKind RowSplitter::take_data_row(std::string_view& text) {
  fields_.clear();
  lines_ = 1;
  swallowed_rows_ = false;
  row_start_ = text.data();
  std::string_view rest = text;
  if (!split_plain(rest) && !split(rest)) {
    lines_ = 1;
    take_line(text);
    return RowKind::bad;
  }
  take_line(rest);
  text = rest;
  const bool empty = std::ranges::all_of(fields_, [](const Field& field) { return field.text.empty(); });
  return empty ? RowKind::blank : RowKind::data;
}

// Most rows have no quotes, padding or comment, and then split() would cut them at each delimiter.
bool RowSplitter::split_plain(std::string_view& text) {
  constexpr std::size_t kStep = 32;
  if (delimiter_.text.size() != 1) return false;
  const char mark = delimiter_.text[0];
  std::size_t start = 0;
  for (std::size_t at = 0; at + kStep <= text.size(); at += kStep) {
    const char* const block = text.data() + at;
    const std::uint64_t ends = matches<kStep>(block, '\n', '\r');
    const std::uint64_t row = ends ^ (ends - 1);  // up to and with the first
    const std::uint64_t marks = matches<kStep>(block, mark, blanks_ ? '\t' : mark);
    const std::uint64_t others = blanks_ ? matches<kStep>(block, '"', '#', '{') : matches<kStep>(block, '"', ' ', '\t');
    if ((others & ~marks & row) != 0) break;
    std::uint64_t cuts = (marks | ends) & row;
    for (; cuts != 0 && fields_.size() < most_fields_; cuts &= cuts - 1) {
      const std::size_t end = at + static_cast<std::size_t>(std::countr_zero(cuts));
      const std::string_view field(text.data() + start, end - start);
      if (blanks_ && (field.empty() || clock_follows(field, text.substr(end)))) break;
      fields_.push_back({field});
      start = end + 1;
    }
    if (cuts != 0) break;
    if (ends == 0) continue;
    text.remove_prefix(start - 1);
    return true;
  }
  fields_.clear();
  return false;
}

bool RowSplitter::split(std::string_view& text) {
  for (;;) {
    skip_padding(text);
    if (gaps_ && at_row_end(text)) return true;
    if (fields_.size() == most_fields_) {
      problem_ = fmt::format("the row has more than the limit of {} fields{}", most_fields_,
                             most_fields_ == kMaxColumns ? "; if it lists a node's neighbours, use --format adjacency, "
                                                           "and if all sources, save them with numpy.save"
                                                         : "");
      return false;
    }
    if (!text.starts_with('"') || delimiter_.quotes == false) {
      take_unquoted(text);
    } else if (!take_quoted(text)) {
      // Files with tabs or spaces are often written without quoting, so there a stray quote is just a character.
      if (delimiter_.quotes.value_or(!gaps_ && !tabs_)) return false;
      take_unquoted(text);
    }
    if (at_trailing_comment(text)) return true;
    if (gaps_) continue;
    skip_padding(text);
    if (!take_prefix(text, delimiter_.text)) return true;
  }
}

void RowSplitter::skip_padding(std::string_view& text) const {
  take_while(text, [this](char c) { return c == ' ' || (c == '\t' && !tabs_); });
}

bool RowSplitter::at_field_end(std::string_view text) const {
  if (gaps_) return at_row_end(text) || is_blank(text[0]);
  if (at_trailing_comment(text)) return true;
  skip_padding(text);
  return at_row_end(text) || text.starts_with(delimiter_.text);
}

bool RowSplitter::take_quoted(std::string_view& text) {
  std::size_t close = text.find('"', 1);
  while (close != std::string_view::npos && text.substr(close).starts_with("\"\"")) close = text.find('"', close + 2);
  if (close == std::string_view::npos || !at_field_end(text.substr(close + 1))) {
    problem_ =
        "a quoted field does not end in a quote before the next delimiter; double a quote inside one, or use "
        "--no-quotes if quotes are ordinary characters";
    return false;
  }
  const std::string_view inside = text.substr(1, close - 1);
  std::uint64_t line_ends = 0;
  for (std::string_view rest = inside; take_while(rest, is_in_line), take_line_end(rest);) ++line_ends;
  if (gaps_ && line_ends > 0) {
    problem_ = "a quoted field does not end on its line; use --no-quotes if quotes are ordinary characters";
    return false;
  }
  if (line_ends > 0 && !delimiter_.quotes && spans_rows(text, close)) {
    if (tabs_) return false;
    swallowed_rows_ = true;
  }
  lines_ += line_ends;
  fields_.push_back({inside, true});
  text.remove_prefix(close + 1);
  return true;
}

// Whether the quotes at the start of `text` and at `close` take in a later line that has as many fields as the first.
bool RowSplitter::spans_rows(std::string_view text, std::size_t close) const {
  const char mark = delimiter_.text[0];
  if (!contains(text.substr(0, close), mark)) return false;
  const char* const end = text.data() + close;
  std::string_view rest(row_start_, text.data() + text.size());
  const std::ptrdiff_t marks = std::ranges::count(take_line(rest), mark);
  while (marks > 0 && rest.data() <= end) {
    if (std::ranges::count(take_line(rest), mark) == marks) return true;
  }
  return false;
}

void RowSplitter::take_unquoted(std::string_view& text) {
  const char* const start = text.data();
  const auto so_far = [&] { return std::string_view(start, text.data()); };
  const char first = delimiter_.text[0];
  if (gaps_ && fields_.size() == 2 && text.starts_with('{')) {
    take_while(text, is_in_line);  // NetworkX's attributes
  } else {
    for (;;) {
      take_while(text, [first](char c) { return c != first && !is_blank(c) && !is_line_end(c); });
      if (at_row_end(text) || (blanks_ && !clock_follows(so_far(), text))) break;
      if (!blanks_ && (text.starts_with(delimiter_.text) || (gaps_ && text[0] == '\t'))) break;
      if (!fields_.empty() && at_trailing_comment(text) && looks_numeric(so_far())) break;
      text.remove_prefix(1);
    }
  }
  fields_.push_back({trimmed(so_far())});
}

// A hash with blanks on both sides, after both ids. One that touches a word may be part of a name.
bool RowSplitter::at_trailing_comment(std::string_view text) const {
  if (text.empty() || !is_blank(text[0]) || (tabs_ && text[0] == '\t') || (gaps_ && fields_.size() < 2)) return false;
  skip_padding(text);
  return take_char(text, '#') && (at_row_end(text) || is_blank(text[0]));
}

}  // namespace graphmill
