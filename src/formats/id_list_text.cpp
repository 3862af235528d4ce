#include "formats/id_list_text.hpp"

#include <algorithm>
#include <charconv>
#include <vector>

#include "formats/endings.hpp"
#include "formats/faults.hpp"
#include "formats/numbers.hpp"
#include "formats/preamble.hpp"
#include "formats/table/sample.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// Undoes append_escaped(). A backslash before anything else stays.
std::string without_escapes(std::string_view text) {
  constexpr std::string_view kLetters = "tnr\\";
  constexpr std::string_view kMeanings = "\t\n\r\\";
  std::string plain;
  while (plain += take_while(text, [](char c) { return c != '\\'; }), take_char(text, '\\')) {
    unsigned byte = 0;
    if (!text.empty() && contains(kLetters, text[0])) {
      plain += kMeanings[kLetters.find(text[0])];
      text.remove_prefix(1);
    } else if (text.size() >= 3 && text[0] == 'x' &&
               std::from_chars(&text[1], text.data() + 3, byte, 16).ptr == text.data() + 3) {
      plain += static_cast<char>(byte);
      text.remove_prefix(3);
    } else {
      plain += '\\';
    }
  }
  return plain;
}

// Names, each with a number after one space, in one of the two orders that results have.
bool is_graphalytics_result(std::string_view text) {
  const std::vector<SampleRow> rows = sample_rows(text, {});
  const auto value = [](const SampleRow& row) { return parse_number(row.fields.back().text); };
  const auto is_row = [](const SampleRow& row) { return row.width() >= 2 && looks_numeric(row.fields.back().text); };
  const auto is_alike = [](const SampleRow& a, const SampleRow& b) { return a.cell(0) == b.cell(0); };
  return std::ranges::all_of(rows, is_row) && std::ranges::adjacent_find(rows, is_alike) == rows.end() &&
         (std::ranges::is_sorted(rows, {}, [](const SampleRow& row) { return row.cell(0); }) ||
          std::ranges::is_sorted(rows, std::greater(), value));
}

class TextListReader {
 public:
  TextListReader(InputStream& stream, const ListHints& hints, NodeListRows& rows)
      : stream_(stream), hints_(hints), rows_(rows) {}

  void read() {
    const Preamble preamble = read_preamble(stream_);
    const Delimiter delimiter{preamble.separator.empty() ? choose_delimiter() : preamble.separator};
    const std::vector<SampleRow> sample = sample_rows(stream_.peek(), delimiter);
    if (!sample.empty() && sample[0].line == 0 && is_header(sample)) {
      rows_.header(cells_of(sample[0]));
      if (sample[0].cell(0) == "node" && !sample[0].fields[0].quoted) own_width_ = sample[0].width();
      stream_.skip(sample[0].text.size(), sample[0].lines);
    }
    mark_ = delimiter.text[0];
    read_rows(delimiter);
  }

 private:
  [[nodiscard]] std::string choose_delimiter() const {
    const std::string_view text = stream_.peek();
    const std::string_view line = trimmed(stream_.peek_line());
    if (contains(line, '\t')) return "\t";
    std::string_view rest = line;
    const std::string_view first = take_while(rest, [](char c) { return !contains(" ,;|", c); });
    const std::string_view bare = first.size() > 2 && first[0] == '"' ? first.substr(1, first.size() - 2) : first;
    const bool csv = format_ending(stream_.path()) == ".csv";
    if (rest.empty()) return csv ? "," : "\t";
    if (hints_.integers && is_listed_integer(bare)) return {rest[0]};
    const char* const comma = contains(line, ';') && !contains(line, ',') ? ";" : ",";
    if (csv || (is_id_column_name(bare) && contains(",;", rest[0]))) return comma;
    if (hints_.is_node && hints_.is_node(line)) return "\t";
    if (!hints_.integers && !hints_.is_node && hints_.value != ListValue::label) {
      return is_graphalytics_result(text) && !contains(line, comma) ? " " : "\t";
    }
    if (contains(line, comma)) return comma;
    if (contains(line, '|')) return "|";
    return !hints_.is_node || hints_.integers || hints_.is_node(without_escapes(bare)) ? " " : "\t";
  }

  [[nodiscard]] bool is_header(SampleRows rows) const {
    const SampleRow& top = rows[0];
    if (is_id_column_name(top.cell(0)) || (top.cell(0).empty() && top.width() > 1)) return true;
    if (hints_.value == ListValue::label && !is_listed_integer(top.cell(0)) &&
        (is_id_column_name(top.cell(1)) || is_one_of(lower_case(top.cell(1)), "label name title"))) {
      return true;
    }
    if (rows.size() < 2 || top.width() < 2 || !is_letter(top.cell(0)[0]) || looks_numeric(top.cell(1))) return false;
    if (hints_.is_node && hints_.is_node(top.cell(0))) return false;
    return (hints_.integers && !is_listed_integer(top.cell(0)) && is_listed_integer(rows[1].cell(0))) ||
           (hints_.value == ListValue::number && looks_numeric(rows[1].cell(1)));
  }

  // A result has no comments, though its names may start as one does.
  [[nodiscard]] bool is_own_row(std::string_view text) const {
    if (own_width_ == 0 || text.empty() || is_line_end(text[0])) return false;
    if (!is_comment(text)) return true;
    const std::string_view line = take_line(text);
    return !hints_.integers && (own_width_ > 1 ? contains(line, mark_) : !line.starts_with("# "));
  }

  void read_rows(const Delimiter& delimiter) {
    RowSplitter splitter(delimiter);
    for (std::string_view text = stream_.peek(kMaxRowBytes); !text.empty(); text = stream_.peek(kMaxRowBytes)) {
      std::string_view rest = text;
      const bool own = is_own_row(text);
      RowKind kind = RowKind::data;
      std::uint64_t lines = 1;
      if (own && mark_ == '\t') {
        split_at_tabs(take_line(rest));
      } else {
        kind = own ? splitter.take_data_row(rest) : splitter.take_row(rest);
        cells_.assign(splitter.fields().begin(), splitter.fields().end());
        lines = splitter.lines();
      }
      if (rest.size() < kLongestLineEnd && !stream_.ended()) fail("the line is too long for an id");
      if (kind == RowKind::bad) fail(splitter.problem());
      if (kind == RowKind::data && !cells_.empty()) send(text);
      stream_.skip(text.size() - rest.size(), lines);
    }
  }

  void split_at_tabs(std::string_view line) {
    cells_.clear();
    do {
      cells_.push_back({take_while(line, [](char c) { return c != '\t'; })});
    } while (take_char(line, '\t') && cells_.size() < kMaxColumns);
  }

  // `text` starts with the row.
  void send(std::string_view text) {
    if (mark_ == ' ' && cells_.size() > 2) {
      if (hints_.value == ListValue::label && !cells_[1].quoted) {
        const std::string_view line = take_line(text);
        cells_[1].text = trimmed(std::string_view(cells_[1].text.data(), line.data() + line.size()));
      } else if (hints_.value == ListValue::number && cells_.size() == 3 && !looks_numeric(cells_[1].text)) {
        cells_.erase(cells_.begin() + 1);  // the label in a result
      }
    }
    for (std::size_t column = 0; column < std::min(cells_.size(), plain_.size()); ++column) {
      Field& cell = cells_[column];
      const bool escaped = mark_ == ' ' ? column == 0 : own_width_ > 0 && mark_ == '\t';
      if (escaped && contains(cell.text, '\\')) cell.text = plain_[column] = without_escapes(cell.text);
      // What keeps a spreadsheet from running a name.
      if (own_width_ > 0 && cell.quoted && cell.text.starts_with('\'')) {
        const std::size_t sign = cell.text.find_first_not_of(" \t\r\n", 1);
        if (sign != std::string_view::npos && contains("=+-@", cell.text[sign])) cell.text.remove_prefix(1);
      }
    }
    // After a first line that is an id alone, a note may still follow an integer.
    if (hints_.integers && cells_.size() == 1) {
      std::string_view rest = cells_[0].text;
      cells_[0].text = take_while(rest, [](char c) { return !contains(" ,;", c); });
      if (!rest.empty()) cells_.push_back({trimmed(rest.substr(1))});
    }
    rows_.row(cells_, stream_.line());
  }

  [[noreturn]] void fail(std::string_view cause) const { throw line_error(stream_.name(), stream_.line(), cause); }

  InputStream& stream_;
  const ListHints& hints_;
  NodeListRows& rows_;
  char mark_ = '\t';
  std::size_t own_width_ = 0;  // of a header that starts as our results do
  std::vector<Field> cells_;
  std::array<std::string, 2> plain_;  // a result's node and label
};

}  // namespace

void read_text_list(InputStream& stream, const ListHints& hints, NodeListRows& rows) {
  TextListReader(stream, hints, rows).read();
}

}  // namespace graphmill
