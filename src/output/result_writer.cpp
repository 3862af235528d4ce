// Rows as TSV, CSV, JSON Lines or Graphalytics text. A format is a small style class, so that a row costs one virtual
// call and no allocation.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "formats/endings.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "graphmill/rows.hpp"
#include "output/text_output.hpp"

namespace graphmill {
namespace {

using ColumnNames = std::span<const std::string_view>;

// Writes `text`, but has `escape` spell out each control character and each of `also`.
template <class Escape>
void put_with_escapes(TextOutput& out, std::string_view text, std::string_view also, Escape escape) {
  const auto is_plain = [also](char c) { return c >= ' ' && c <= '~' && c != also.front() && c != also.back(); };
  for (out.put(take_while(text, is_plain)); !text.empty(); out.put(take_while(text, is_plain))) {
    const Character character = first_character(text);
    const std::string_view bytes = text.substr(0, character.bytes);
    if (character.is_control() || character.bytes == 1) {
      escape(character, bytes);
    } else {
      out.put(bytes);
    }
    text.remove_prefix(character.bytes);
  }
}

void put_backslashed(TextOutput& out, std::string_view text, std::string_view also) {
  put_with_escapes(out, text, also, [&out](const Character&, std::string_view bytes) {
    std::string escaped;
    append_escaped(escaped, bytes);
    out.put(escaped);
  });
}

// What the formats with one separator between cells share.
template <char kSeparator>
struct SeparatedStyle {
  static void begin(TextOutput& out, ColumnNames columns) {
    for (std::size_t column = 0; column < columns.size(); ++column) {
      start_cell(out, column);
      out.put(columns[column]);
    }
    end_row(out);
  }
  static void start_cell(TextOutput& out, std::size_t column) {
    if (column > 0) out.put(kSeparator);
  }
  static void end_row(TextOutput& out) { out.put('\n'); }
  static void put_whole(TextOutput& out, std::uint64_t value) { out.put_number(value); }
  static void put_real(TextOutput& out, double value) { out.put_number(value); }
};

struct TsvStyle : SeparatedStyle<'\t'> {
  static void put_text(TextOutput& out, std::string_view text) { put_backslashed(out, text, "\\"); }
};

struct CsvStyle : SeparatedStyle<','> {
  static void put_text(TextOutput& out, std::string_view text) {
    if (is_formula(text)) {
      out.put_quoted(std::string("'").append(text));
    } else if (std::ranges::all_of(text, needs_no_quotes) && text == trimmed(text)) {
      out.put(text);
    } else {
      out.put_quoted(text);
    }
  }

  // Spreadsheets run such a cell even between quotes, but not after an apostrophe.
  static bool is_formula(std::string_view text) {
    std::string_view rest = text;
    take_while(rest, [](char c) { return is_blank(c) || is_line_end(c); });
    return !rest.empty() && contains("=+-@", rest[0]) && !parse_number(text);
  }
  // Some locales split at semicolons, which could start a formula inside a name.
  static bool needs_no_quotes(char c) { return c >= ' ' && c <= '~' && c != ',' && c != ';' && c != '"'; }
};

struct GraphalyticsStyle : SeparatedStyle<' '> {
  static void begin(TextOutput& /*out*/, ColumnNames /*columns*/) {}
  static void put_text(TextOutput& out, std::string_view text) { put_backslashed(out, text, "\\ "); }
  void put_real(TextOutput& out, double value) const {
    if (value != std::numeric_limits<double>::infinity()) {
      out.put_number(value);
    } else {
      out.put(distances == Distances::hops ? "9223372036854775807" : "Infinity");
    }
  }

  Distances distances = Distances::real;
};

class JsonLinesStyle {
 public:
  void begin(TextOutput& /*out*/, ColumnNames columns) { keys_.assign(columns.begin(), columns.end()); }
  void start_cell(TextOutput& out, std::size_t column) const {
    out.put(column == 0 ? '{' : ',');
    put_string(out, keys_.at(column));
    out.put(':');
  }
  static void end_row(TextOutput& out) { out.put("}\n"); }

  // Most readers of JSON would round a larger number.
  static void put_whole(TextOutput& out, std::uint64_t value) {
    const bool as_string = value > kMostExactWhole;
    if (as_string) out.put('"');
    out.put_number(value);
    if (as_string) out.put('"');
  }
  static void put_real(TextOutput& out, double value) {
    if (std::isfinite(value)) {
      out.put_number(value);
    } else {
      out.put("null");
    }
  }
  // No name is empty, so empty text is a missing value, such as the parent of a node that was not reached.
  static void put_text(TextOutput& out, std::string_view text) {
    if (text.empty()) {
      out.put("null");
    } else {
      put_string(out, text);
    }
  }

 private:
  static void put_string(TextOutput& out, std::string_view text) {
    out.put('"');
    put_with_escapes(out, text, "\\\"", [&out](const Character& character, std::string_view bytes) {
      constexpr std::uint32_t kReplacementCharacter = 0xfffd;
      const std::uint32_t code = character.valid ? character.code : kReplacementCharacter;
      out.put(character.is_control() ? fmt::format("\\u{:04x}", code) : fmt::format("\\{}", bytes));
    });
    out.put('"');
  }

  std::vector<std::string> keys_;
};

template <class Style>
class ResultWriter final : public RowSink {
 public:
  ResultWriter(const std::filesystem::path& path, const std::atomic<bool>* cancel, Style style = {})
      : out_(path, cancel), style_(std::move(style)) {}

  void begin(ColumnNames columns) override { style_.begin(out_, columns); }
  void row(std::span<const Value> cells) override {
    for (std::size_t column = 0; column < cells.size(); ++column) {
      style_.start_cell(out_, column);
      std::visit([this](auto value) { this->put(value); }, cells[column]);
    }
    style_.end_row(out_);
  }
  void end() override { out_.commit(); }

 private:
  void put(IntegerId id) { put(static_cast<std::uint64_t>(id)); }
  void put(std::uint64_t value) { style_.put_whole(out_, value); }
  void put(double value) { style_.put_real(out_, value); }
  void put(std::string_view text) { style_.put_text(out_, text); }

  TextOutput out_;
  Style style_;
};

OutputFormat format_by_ending(const std::filesystem::path& path) {
  const std::string ending = format_ending(path);
  if (ending == ".csv") return OutputFormat::csv;
  return is_one_of(ending, ".jsonl .ndjson") ? OutputFormat::jsonl : OutputFormat::tsv;
}

}  // namespace

std::unique_ptr<RowSink> open_result(const std::filesystem::path& path, OutputFormat format, Distances distances,
                                     const std::atomic<bool>* cancel) {
  switch (format == OutputFormat::automatic ? format_by_ending(path) : format) {
    case OutputFormat::csv:
      return std::make_unique<ResultWriter<CsvStyle>>(path, cancel);
    case OutputFormat::jsonl:
      return std::make_unique<ResultWriter<JsonLinesStyle>>(path, cancel);
    case OutputFormat::graphalytics:
      return std::make_unique<ResultWriter<GraphalyticsStyle>>(path, cancel, GraphalyticsStyle{{}, distances});
    default:
      return std::make_unique<ResultWriter<TsvStyle>>(path, cancel);
  }
}

}  // namespace graphmill
