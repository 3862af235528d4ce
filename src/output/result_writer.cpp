// Rows as TSV, CSV, JSON Lines or Graphalytics text. A format is a small style class, so that a row costs no virtual
// call and no allocation. Each batch is a gzip member or a zstd frame of its own.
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
#include "io/publish.hpp"
#include "output/batch_sink.hpp"
#include "output/compressor.hpp"
#include "output/parquet/result.hpp"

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
  static constexpr bool kHeader = true;

  static void name_columns(ColumnNames /*columns*/) {}
  static void start_cell(TextBuffer& out, std::size_t column) {
    if (column > 0) out.put(kSeparator);
  }
  static void end_row(TextBuffer& out) { out.put('\n'); }
  static void put_whole(TextBuffer& out, std::uint64_t value) { out.put_number(value); }
  // Spaces part the items, so those within one are escaped.
  static void put_list(TextBuffer& out, std::span<const Value> items, const auto& put_value) {
    for (const Value& item : items) {
      if (&item != items.data()) out.put(' ');
      if (const auto* text = std::get_if<std::string_view>(&item)) {
        put_backslashed(out, *text, "\\ ");
      } else {
        put_value(item);
      }
    }
  }
  static void put_real(TextBuffer& out, double value) { out.put_number(value); }
};

struct TsvStyle : SeparatedStyle<'\t'> {
  static void put_text(TextBuffer& out, std::string_view text) { put_backslashed(out, text, "\\"); }
};

struct CsvStyle : SeparatedStyle<','> {
  static void put_text(TextBuffer& out, std::string_view text) { out.put_csv_cell(text); }
  static void put_list(TextBuffer& out, std::span<const Value> items, const auto& put_value) {
    if (!std::holds_alternative<std::string_view>(items[0])) return SeparatedStyle::put_list(out, items, put_value);
    std::string cell;
    for (const Value& item : items) {
      if (!cell.empty()) cell += ' ';
      for (const char c : std::get<std::string_view>(item)) {
        c == ' ' || c == '\\' ? append_escaped(cell, {&c, 1}) : cell.push_back(c);
      }
    }
    out.put_csv_cell(cell);
  }
};

struct GraphalyticsStyle : SeparatedStyle<' '> {
  static constexpr bool kHeader = false;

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
  static constexpr bool kHeader = false;

  void name_columns(ColumnNames columns) {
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
  static void put_list(TextBuffer& out, std::span<const Value> items, const auto& put_value) {
    for (const Value& item : items) {
      out.put(&item == items.data() ? '[' : ',');
      put_value(item);
    }
    out.put(']');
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

std::filesystem::path with_known_compression(const std::filesystem::path& path) {
  const Compressor trial(path, {});
  return path;
}

template <class Style>
class ResultWriter final : public BatchSink {
 public:
  ResultWriter(const std::filesystem::path& path, const std::atomic<bool>* cancel, Style style = {})
      : path_(with_known_compression(path)), file_(path, cancel), style_(std::move(style)) {}

  std::unique_ptr<Encoder> make_encoder() override { return std::make_unique<Text>(*this); }

 private:
  static constexpr std::size_t kLeastWriteBytes = 128 * kKiB;

  class Text final : public Encoder {
   public:
    explicit Text(ResultWriter& owner)
        : owner_(owner),
          style_(owner.style_),
          compressor_(owner.path_, [this](std::string_view bytes) { encoded_ += bytes; }),
          out_([this](std::string_view text) { compressor_.write(text); }, owner.file_.is_terminal()) {}

    void encode(const RowBatch& batch) override {
      const auto put_value = [this](const Value& cell) { std::visit([this](auto value) { this->put(value); }, cell); };
      for (std::size_t row = 0; row < batch.rows(); ++row) {
        const std::span<const Value> cells = batch.row(row);
        for (std::size_t column = 0; column < cells.size(); ++column) {
          style_.start_cell(out_, column);
          if (batch.has_lists() && column + 1 == cells.size()) {
            style_.put_list(out_, batch.list(row), put_value);
          } else {
            put_value(cells[column]);
          }
        }
        style_.end_row(out_);
      }
      out_.flush();
      compressor_.end_member();
    }
    void write() override {
      owner_.write(encoded_);
      encoded_.clear();
    }

   private:
    void put(IntegerId id) { put(static_cast<std::uint64_t>(id)); }
    void put(std::uint64_t value) { style_.put_whole(out_, value); }
    void put(double value) { style_.put_real(out_, value); }
    void put(std::string_view text) { style_.put_text(out_, text); }

    ResultWriter& owner_;
    const Style& style_;
    std::string encoded_;
    Compressor compressor_;
    TextBuffer out_;
  };

  // Even without a header this makes a member, since an empty file is not valid gzip.
  void start(ColumnNames columns) override {
    style_.name_columns(columns);
    RowBatch header(columns.size());
    if (Style::kHeader) header.add(std::vector<Value>(columns.begin(), columns.end()));
    Text text(*this);
    text.encode(header);
    text.write();
  }
  void write(std::string_view bytes) {
    if (pending_.size() + bytes.size() < kLeastWriteBytes) {
      pending_ += bytes;
      return;
    }
    if (bytes.size() < kLeastWriteBytes) pending_ += std::exchange(bytes, {});
    file_.write(std::as_bytes(std::span(pending_)));
    if (!bytes.empty()) file_.write(std::as_bytes(std::span(bytes)));
    pending_.clear();
  }
  void finish() override {
    file_.write(std::as_bytes(std::span(pending_)));
    file_.commit();
  }

  std::filesystem::path path_;
  OutputFile file_;
  Style style_;
  std::string pending_;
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
