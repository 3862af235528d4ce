// Lists of nodes as text: as people write them, and as our own results are written.

#include <algorithm>
#include <vector>

#include "formats/endings.hpp"
#include "formats/faults.hpp"
#include "formats/guess/header.hpp"
#include "formats/id_list.hpp"
#include "formats/numbers.hpp"
#include "formats/preamble.hpp"
#include "formats/printable.hpp"
#include "formats/table/sample.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// Whether it is the header of one of our results.
bool starts_result(const SampleRow& header) {
  return !header.fields[0].quoted &&
         (header.cell(0) == "node" || (header.cell(0) == "source" && header.cell(1) == "target") ||
          (is_one_of(header.cell(0), "component community") && header.cell(1) == "size"));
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
  TextListReader(InputStream& stream, ListReader& rows) : stream_(stream), hints_(rows.hints()), rows_(rows) {}

  void read() {
    const Preamble preamble = read_preamble(stream_);
    const Delimiter delimiter{preamble.separator.empty() ? choose_delimiter() : preamble.separator};
    const std::vector<SampleRow> sample = sample_rows(stream_.peek(), delimiter);
    if (!sample.empty() && sample[0].line == 0 && is_header(sample)) {
      rows_.choose_columns(cells_of(sample[0]), sample[0].width(), SampleRows(sample).subspan(1));
      if (hints_.refuses_wide_rows) most_cells_ = sample[0].width();
      if (starts_result(sample[0])) own_width_ = sample[0].width();
      stream_.skip(sample[0].text.size(), sample[0].lines);
    } else if (!stream_.peek(1).empty()) {
      rows_.choose_columns({}, std::max<std::size_t>(usual_width(sample), 1));
    }
    mark_ = delimiter.text[0];
    read_rows(delimiter);
  }

 private:
  [[nodiscard]] std::string choose_delimiter() const {
    const std::string_view text = stream_.peek();
    const std::string_view line = trimmed(stream_.peek_line());
    if (contains(line, '\t')) return "\t";
    const bool has_columns = !rows_.asked().empty() || hints_.value == ListValue::id ||
                             hints_.value == ListValue::target || hints_.value == ListValue::all;
    if (has_columns && format_ending(stream_.path()) != ".csv") return guess_delimiter(text).text;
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

  // In doubt the first row is data, with a warning.
  [[nodiscard]] bool is_header(SampleRows rows) const {
    const SampleRow& top = rows[0];
    const auto has_cell = [&](const auto& test) { return std::ranges::any_of(top.fields, test, &Field::text); };
    const bool is_node =
        hints_.integers ? is_listed_integer(top.cell(0)) : hints_.is_node && hints_.is_node(top.cell(0));
    if (is_id_column_name(top.cell(0)) || starts_result(top) || (top.cell(0).empty() && top.width() > 1)) return true;
    if (is_node || is_listed_integer(top.cell(0))) return false;
    if (has_cell([this](std::string_view cell) { return rows_.knows_name(cell); })) return true;
    if (has_cell(looks_numeric)) return false;
    if (hints_.value == ListValue::target && names_both_ends(cells_of(top))) return true;
    if (has_cell(is_id_column_name) || hints_.value == ListValue::all) return true;
    if (hints_.value == ListValue::label && is_one_of(lower_case(top.cell(1)), "label name title")) return true;
    return rows.size() > 1 && differs_from_rest(rows);
  }

  [[nodiscard]] bool differs_from_rest(SampleRows rows) const {
    const SampleRow& top = rows[0];
    if (hints_.integers && is_listed_integer(rows[1].cell(0)))
      return top.width() > 1 || !hints_.is_node || is_column_word(top.cell(0));
    if (hints_.value == ListValue::number && looks_numeric(rows[1].cell(1))) return true;
    if (const TableTop table = find_table_top(rows, {}); table.header && table.titles == 0) return true;
    const bool stands = stands_out(rows, 0) || stands_out(rows, 1);
    const bool has_word = std::ranges::any_of(top.fields, is_column_word, &Field::text);
    if (has_word && (stands || (hints_.is_node && hints_.is_node(rows[1].cell(0))))) return true;
    if ((stands || has_word) && rows_.asked().empty()) {
      rows_.warn(
          fmt::format("the first row, {}, was read as a node but may be a header; FILE:COLUMN with a name from that "
                      "row says that it is one, and FILE:1 that it is not",
                      excerpt(top.cell(0))));
    }
    return false;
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

  void check_width() const {
    if (cells_.size() <= most_cells_ || (mark_ == ' ' && cells_[most_cells_].text.starts_with('#'))) return;
    if (std::ranges::all_of(std::span(cells_).subspan(most_cells_),
                            [](const Field& cell) { return cell.text.empty(); }))
      return;
    fail(fmt::format("the row has {} fields, not {}; a field that holds the delimiter needs double quotes",
                     cells_.size(), most_cells_));
  }

  // `text` starts with the row.
  void send(std::string_view text) {
    check_width();
    if (mark_ == ' ' && cells_.size() > 2) {
      if (hints_.value == ListValue::label && !cells_[1].quoted) {
        const std::string_view line = take_line(text);
        cells_[1].text = trimmed(std::string_view(cells_[1].text.data(), line.data() + line.size()));
      } else if (hints_.value == ListValue::number && cells_.size() == 3 && !looks_numeric(cells_[1].text)) {
        cells_.erase(cells_.begin() + 1);  // the label in a result
      }
    }
    plain_.resize(std::max(plain_.size(), cells_.size()));
    for (std::size_t column = 0; column < cells_.size(); ++column) {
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
  ListReader& rows_;
  char mark_ = '\t';
  std::size_t own_width_ = 0;  // of a header that starts as our results do
  std::size_t most_cells_ = kMaxColumns;
  std::vector<Field> cells_;
  std::vector<std::string> plain_;  // cells without their escapes
};

}  // namespace

void read_text_list(InputStream& stream, ListReader& rows) { TextListReader(stream, rows).read(); }

}  // namespace graphmill
