// Splits text into rows and fields, as RFC 4180 says and as people bend it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text.hpp"

namespace graphmill {

inline constexpr std::size_t kMaxColumns = 4096;

// What stands between fields: a string, any run of spaces and tabs, or the wider gaps of aligned names with spaces.
struct Delimiter {
  static constexpr std::string_view kBlanks = " ";
  static constexpr std::string_view kAligned = "  ";

  std::string text{kBlanks};
  std::optional<bool> quotes{};  // as ImportOptions has it

  // As the option `name` gives it. Throws UsageError if it cannot be one.
  static Delimiter from_option(std::string_view option, std::string_view name = "--delimiter");
  [[nodiscard]] bool is_gap() const { return text[0] == ' '; }
  [[nodiscard]] std::string describe() const;
};

// Without its quotes or padding. Quotes inside a quoted field are still doubled.
struct Field {
  std::string_view text;
  bool quoted = false;
  bool exact = false;  // its type says that it is meant as written, so 1e3 is not 1000

  // The text as it was meant, in `buffer` if that differs.
  std::string_view value(std::string& buffer) const;
};

// `node` is a directive::kNode and its id.
enum class RowKind { data, node, blank, comment, bad };

class RowSplitter {
 public:
  explicit RowSplitter(Delimiter delimiter, std::size_t most_fields = kMaxColumns);

  // Takes one row and its line end off `text`. A bad one takes only its first line. Rules (-----) count as blank.
  RowKind take_row(std::string_view& text);
  // The same for a row that is known to be no comment or rule, whatever it starts with.
  RowKind take_data_row(std::string_view& text);

  // These describe the last row taken.
  [[nodiscard]] std::span<const Field> fields() const { return fields_; }
  [[nodiscard]] std::uint64_t lines() const { return lines_; }
  [[nodiscard]] std::string_view problem() const { return problem_; }
  // Whether a quoted field took in lines that could be rows, where nobody said that quotes count.
  [[nodiscard]] bool swallowed_rows() const { return swallowed_rows_; }

 private:
  bool split_plain(std::string_view& text);
  bool split(std::string_view& text);
  void skip_padding(std::string_view& text) const;
  [[nodiscard]] bool at_field_end(std::string_view text) const;
  bool take_quoted(std::string_view& text);
  [[nodiscard]] bool spans_rows(std::string_view text, std::size_t close) const;
  void take_unquoted(std::string_view& text);
  [[nodiscard]] bool at_trailing_comment(std::string_view text) const;

  Delimiter delimiter_;
  bool gaps_;
  bool blanks_;
  bool tabs_;
  std::size_t most_fields_;
  const char* row_start_ = nullptr;
  bool swallowed_rows_ = false;
  std::vector<Field> fields_;
  std::uint64_t lines_ = 0;
  std::string problem_;
};

// Whether `date` and the start of `rest` are one time, such as 2024-01-31 09:30.
inline bool clock_follows(std::string_view date, std::string_view rest) {
  return date.size() == 10 && rest.size() > 3 && rest[3] == ':' && rest[0] == ' ' && is_digit(rest[1]) &&
         is_digit(date[0]) && contains("-/", date[4]);
}

}  // namespace graphmill
