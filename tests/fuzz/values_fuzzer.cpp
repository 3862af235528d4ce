// The parsers of ids, numbers and times, and the fast path for rows, which must agree with the general one.
#include <array>
#include <string>

#include "formats/ids_text.hpp"
#include "formats/intake.hpp"
#include "formats/printable.hpp"
#include "formats/table/plain_rows.hpp"
#include "formats/times.hpp"
#include "fuzz.hpp"

namespace graphmill::fuzz {
namespace {

void check_value(std::string_view text) {
  const std::optional<double> number = parse_number(text);
  if (number) {
    std::array<char, kLongestNumber> written{};
    promise(parse_number({written.data(), write_number(written.data(), *number)}) == number, "a number reads back");
  }
  if (const auto id = parse_integer_id(text)) promise(number == static_cast<double>(*id), "an id is its number");
  const std::optional<double> time = parse_time(text);
  promise(time ? !number || number == time : !why_not_a_time(text).empty(), "a numeric time is its number");
  const std::string shown = printable(text);
  promise(is_utf8(shown) && printable(shown) == shown, "printable text stays so");
}

void check_plain_row(std::string_view input) {
  const unsigned choice = take_choice(input);
  TableLayout layout;
  layout.delimiter.text = std::string(1, " \t,;"[choice % 4]);
  layout.width = (choice & 4U) != 0 ? 3 : 2;
  if (layout.width == 3) layout.weight = 2;
  layout.mark = (choice & 8U) != 0 ? DecimalMark::comma : DecimalMark::point;

  const std::string padded = std::string(input) + std::string(kChunkPadding, '\0');
  std::string_view fast(padded.data(), input.size());
  std::uint64_t source = 0;
  std::uint64_t target = 0;
  double weight = 0;
  if (take_plain_rows(fast, layout, {&source, &target, &weight, nullptr, 1}) == 0) return;

  RowSplitter splitter(layout.delimiter);
  promise(splitter.take_row(input) == RowKind::data && input == fast, "both paths take the same row");
  const std::span<const Field> fields = splitter.fields();
  promise(fields.size() == layout.width && parse_integer_id(fields[0].text) == source &&
              parse_integer_id(fields[1].text) == target &&
              (!layout.weight || parse_number(fields[2].text, layout.mark) == weight),
          "both paths read the same edge");
}

}  // namespace

void try_input(std::string_view input) {
  check_value(input);
  check_plain_row(input);
}

}  // namespace graphmill::fuzz
