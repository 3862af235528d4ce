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
#include "output/parquet/result.hpp"
#include "output/text_output.hpp"

namespace graphmill {
namespace {

using ColumnNames = std::span<const std::string_view>;

// Writes `text`, but has `escape` spell out each control character and each of `also`.
template <class Escape>
void put_with_escapes(TextBuffer& out, std::string_view text, std::string_view also, Escape escape) {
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

void put_backslashed(TextBuffer& out, std::string_view text, std::string_view also) {
  put_with_escapes(out, text, also, [&out](const Character&, std::string_view bytes) {
    std::string escaped;
    append_escaped(escaped, bytes);
    out.put(escaped);
  });
}

// What the formats with one separator between cells share.
template <char kSeparator>
struct SeparatedStyle {
  static void begin(TextBuffer& out, ColumnNames columns) {
    for (std::size_t column = 0; column < columns.size(); ++column) {
      start_cell(out, column);
      out.put(columns[column]);
    }
    end_row(out);
  }
  static void start_cell(TextBuffer& out, std::size_t column) {
    if (column > 0) out.put(kSeparator);
  }
  static void end_row(TextBuffer& out) { out.put('\n'); }
  static void put_whole(TextBuffer& out, std::uint64_t value) { out.put_number(value); }
  static void put_real(TextBuffer& out, double value) { out.put_number(value); }
};

struct TsvStyle : SeparatedStyle<'\t'> {
  static void put_text(TextBuffer& out, std::string_view text) { put_backslashed(out, text, "\\"); }
};

struct CsvStyle : SeparatedStyle<','> {
  static void put_text(TextBuffer& out, std::string_view text) { out.put_csv_cell(text); }
};

struct GraphalyticsStyle : SeparatedStyle<' '> {
  static void begin(TextBuffer& /*out*/, ColumnNames /*columns*/) {}
  static void put_text(TextBuffer& out, std::string_view text) { put_backslashed(out, text, "\\ "); }
  void put_real(TextBuffer& out, double value) const {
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
  void begin(TextBuffer& /*out*/, ColumnNames columns) {
    TextBuffer key([this](std::string_view text) { keys_.back() += text; }, false);
    for (const std::string_view column : columns) {
      keys_.emplace_back(keys_.empty() ? "{" : ",");
      put_string(key, column);
      key.put(':');
      key.flush();
    }
  }
  void start_cell(TextBuffer& out, std::size_t column) const { out.put(keys_.at(column)); }
  static void end_row(TextBuffer& out) { out.put("}\n"); }

  // Most readers of JSON would round a larger number.
  static void put_whole(TextBuffer& out, std::uint64_t value) {
    const bool as_string = value > kMostExactWhole;
    if (as_string) out.put('"');
    out.put_number(value);
    if (as_string) out.put('"');
  }
  static void put_real(TextBuffer& out, double value) {
    if (std::isfinite(value)) {
      out.put_number(value);
    } else {
      out.put("null");
    }
  }
  // No name is empty, so empty text is a missing value, such as the parent of a node that was not reached.
  static void put_text(TextBuffer& out, std::string_view text) {
    if (text.empty()) {
      out.put("null");
    } else {
      put_string(out, text);
    }
  }

 private:
  static void put_string(TextBuffer& out, std::string_view text) {
    out.put('"');
    put_with_escapes(out, text, "\\\"", [&out](const Character& character, std::string_view bytes) {
      constexpr std::uint32_t kReplacementCharacter = 0xfffd;
      const std::uint32_t code = character.valid ? character.code : kReplacementCharacter;
      out.put(character.is_control() ? fmt::format("\\u{:04x}", code) : fmt::format("\\{}", bytes));
    });
    out.put('"');
  }

  std::vector<std::string> keys_;  // all that comes before each cell
};

template <class Style>
class ResultWriter final : public RowSink {
 public:
  ResultWriter(const std::filesystem::path& path, const std::atomic<bool>* cancel, Style style = {})
      : file_(path, cancel), out_(file_.text()), style_(std::move(style)) {}

  void begin(ColumnNames columns) override { style_.begin(out_, columns); }
  void row(std::span<const Value> cells) override {
    for (std::size_t column = 0; column < cells.size(); ++column) {
      style_.start_cell(out_, column);
      std::visit([this](auto value) { this->put(value); }, cells[column]);
    }
    style_.end_row(out_);
  }
  void end() override { file_.commit(); }

 private:
  void put(IntegerId id) { put(static_cast<std::uint64_t>(id)); }
  void put(std::uint64_t value) { style_.put_whole(out_, value); }
  void put(double value) { style_.put_real(out_, value); }
  void put(std::string_view text) { style_.put_text(out_, text); }

  TextOutput file_;
  TextBuffer& out_;
  Style style_;
};

OutputFormat format_by_ending(const std::filesystem::path& path) {
  const std::string ending = format_ending(path);
  if (ending == ".csv") return OutputFormat::csv;
  if (ending == ".parquet") return OutputFormat::parquet;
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
    case OutputFormat::parquet:
      return parquet::open_result(path, cancel);
    default:
      return std::make_unique<ResultWriter<TsvStyle>>(path, cancel);
  }
}

}  // namespace graphmill
