#include "formats/table/sample.hpp"

#include <array>
#include <utility>

#include "formats/numbers.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// In order of preference among equals.
constexpr std::array<std::string_view, 6> kDelimiterCandidates = {"\t", Delimiter::kBlanks, ";", ",",
                                                                  "|",  Delimiter::kAligned};

// "1 2", which no one means as a name.
bool is_several_numbers(std::string_view text) {
  std::size_t numbers = 0;
  for (std::string_view word = take_word(text); !word.empty(); word = take_word(text)) {
    if (!looks_numeric(word)) return false;
    ++numbers;
  }
  return numbers > 1;
}

// "Ann Lee   Bob Ray": single spaces are inside its names, not between them.
bool is_aligned_names(const SampleRow& row) {
  if (row.width() < 4 || looks_numeric(row.cell(0)) || looks_numeric(row.cell(2))) return false;
  std::string_view rest = row.text;
  take_word(rest);
  return !rest.starts_with(Delimiter::kAligned) && contains(trimmed(take_line(rest)), Delimiter::kAligned);
}

// 2 for a row with no other delimiter left in its fields, 1 for one with some, 0 for one that is split wrongly.
// Below a header that splits alike, a cell may hold anything.
unsigned row_score(const SampleRow& row, const Delimiter& delimiter, bool below_header) {
  bool clean = delimiter.text != Delimiter::kBlanks || !is_aligned_names(row);
  for (std::size_t column = 0; column < row.width(); ++column) {
    const Field& field = row.fields[column];
    if (field.quoted || (column >= 2 && (looks_numeric(field.text) || field.text.starts_with('{')))) continue;
    if (column < 2 && !below_header && is_several_numbers(field.text)) return 0;
    clean = clean && field.text.find_first_of(delimiter.text == "\t" ? ";,|" : "\t;,|\"") == std::string_view::npos;
  }
  return clean ? 2 : 1;
}

}  // namespace

std::size_t SampleRow::filled_width() const {
  std::size_t filled = fields.size();
  while (filled > 0 && fields[filled - 1].text.empty()) --filled;
  return filled;
}

std::vector<SampleRow> sample_rows(std::string_view text, const Delimiter& delimiter, std::size_t most) {
  std::vector<SampleRow> rows;
  RowSplitter splitter(delimiter);
  std::size_t fields = 0;
  bool after_blank = false;
  for (std::uint64_t line = 0; !text.empty() && rows.size() < most && fields < kProfiledCells;
       line += splitter.lines()) {
    const char* const start = text.data();
    const RowKind kind = splitter.take_row(text);
    after_blank = after_blank || kind == RowKind::blank;
    if (kind != RowKind::data) continue;
    rows.push_back({{splitter.fields().begin(), splitter.fields().end()},
                    {start, text.data()},
                    line,
                    splitter.lines(),
                    std::exchange(after_blank, false)});
    fields += rows.back().width();
  }
  return rows;
}

std::vector<std::string> cells_of(const SampleRow& row) {
  std::vector<std::string> cells;
  cells.reserve(row.width());
  for (const Field& field : row.fields) cells.emplace_back(field.text);
  return cells;
}

std::size_t usual_width(SampleRows rows) {
  rows = rows.first(std::min(rows.size(), kSampleRows));
  std::size_t usual = 0;
  std::pair<std::ptrdiff_t, bool> best;
  for (const SampleRow& row : rows) {
    if (row.width() < 2) continue;
    const std::pair merit(std::ranges::count(rows, row.width(), &SampleRow::width), looks_numeric(row.cell(0)));
    if (merit <= best) continue;
    best = merit;
    usual = row.width();
  }
  return usual;
}

Delimiter guess_delimiter(std::string_view text, std::optional<bool> quotes) {
  Delimiter best{.quotes = quotes};
  std::pair<unsigned, std::ptrdiff_t> best_merit;
  for (const std::string_view candidate : kDelimiterCandidates) {
    const Delimiter delimiter{std::string(candidate), quotes};
    const std::vector<SampleRow> rows = sample_rows(text, delimiter);
    const std::size_t width = usual_width(rows);
    // Rows of another width still count for a little, so that the right delimiter is blamed for uneven rows.
    std::pair<unsigned, std::ptrdiff_t> merit;
    const auto is_word = [](const Field& field) {
      return !field.text.empty() && is_letter(field.text[0]) && !contains(field.text, ' ');
    };
    const bool has_header = width > 0 && rows[0].width() == width && std::ranges::all_of(rows[0].fields, is_word);
    for (const SampleRow& row : rows) {
      if (row.width() == width) merit.first += row_score(row, delimiter, has_header);
      if (row.width() >= 2 && looks_numeric(row.cell(0)) && looks_numeric(row.cell(1))) ++merit.second;
    }
    if (merit <= best_merit) continue;
    best_merit = merit;
    best = delimiter;
  }
  return best;
}

}  // namespace graphmill
