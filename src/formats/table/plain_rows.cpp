#include "formats/table/plain_rows.hpp"

#ifdef __x86_64__
#include <emmintrin.h>
#endif

#include <array>
#include <bit>
#include <charconv>
#include <cstring>

#include "formats/table/edge_maker.hpp"
#include "formats/table/line_starts.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

static_assert(std::endian::native == std::endian::little, "the first character must be a word's lowest byte");

constexpr std::uint64_t kEachByte = 0x0101010101010101;
// Fewer digits than this are exact in a double.
constexpr std::ptrdiff_t kInexactDigits = 16;

constexpr std::array<std::uint64_t, kInexactDigits> kPowersOfTen = [] {
  std::array<std::uint64_t, kInexactDigits> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();

// Eight characters, with each digit turned into its value.
std::uint64_t load_digits(const char* at) {
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  return word ^ (kEachByte * '0');
}

// How many bytes of `word` come before the first that is over 9.
unsigned leading_digits(std::uint64_t word) {
  const std::uint64_t others = (word | (word + kEachByte * 0x76)) & (kEachByte * 0x80);
  return static_cast<unsigned>(std::countr_zero(others)) / 8;
}

// The value of the first `count` digits, from 1 to 8: pairs, then fours, then all, each by one multiplication.
std::uint64_t value_of_digits(std::uint64_t word, unsigned count) {
  word <<= 64 - 8 * count;
  word = (word * (1 + (10 << 8)) >> 8) & 0x00ff00ff00ff00ff;
  word = (word * (1 + (100 << 16)) >> 16) & 0x0000ffff0000ffff;
  return word * (1 + (std::uint64_t{10000} << 32)) >> 32;
}

// These return where the number ends, or null if there is none that they take.
const char* scan_more_digits(const char* at, std::uint64_t& value) {
  for (unsigned count = 8; count == 8 && is_digit(*at); at += count) {
    const std::uint64_t word = load_digits(at);
    count = leading_digits(word);
    if (__builtin_mul_overflow(value, kPowersOfTen[count], &value) ||
        __builtin_add_overflow(value, value_of_digits(word, count), &value)) {
      return nullptr;
    }
  }
  return at;
}

[[gnu::always_inline]] inline const char* scan_digits(const char* at, std::uint64_t& value) {
  const std::uint64_t word = load_digits(at);
  const unsigned count = leading_digits(word);
  if (count == 0) [[unlikely]]
    return nullptr;
  value = value_of_digits(word, count);
  if (!is_digit(at[count])) [[likely]]
    return at + count;
  return scan_more_digits(at + count, value);
}

[[gnu::always_inline]] inline const char* scan_id(const char* at, std::uint64_t& id) {
  if (at[0] == '0' && is_digit(at[1])) [[unlikely]]
    return nullptr;
  return scan_digits(at, id);
}

#ifdef __x86_64__
// Two ids of up to eight digits with one character between them, which is nearly every row of a large graph. One mask
// gives both their ends.
[[gnu::always_inline]] inline const char* scan_short_ids(const char* at, char separator, char or_separator,
                                                         std::uint64_t& source, std::uint64_t& target) {
  const auto digits_of = [](const char* bytes) {
    const __m128i text = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes));
    const __m128i shifted = _mm_add_epi8(text, _mm_set1_epi8(0x80 - '0'));  // digits become the ten least values
    return static_cast<std::uint64_t>(_mm_movemask_epi8(_mm_cmplt_epi8(shifted, _mm_set1_epi8(-0x80 + 10))));
  };
  const std::uint64_t others = ~(digits_of(at) | digits_of(at + 16) << 16);
  const std::size_t gap = __builtin_ctzll(others);
  const std::size_t end = __builtin_ctzll(others & (others - 1));
  const std::size_t count = end - gap - 1;
  if (((gap - 1) | (count - 1)) >= 8 || (at[gap] != separator && at[gap] != or_separator)) return nullptr;
  if ((at[0] == '0' && gap > 1) || (at[gap + 1] == '0' && count > 1)) return nullptr;

  // As value_of_digits(), for both at once.
  __m128i both = _mm_set_epi64x(static_cast<std::int64_t>(load_digits(at + gap + 1) << (64 - 8 * count)),
                                static_cast<std::int64_t>(load_digits(at) << (64 - 8 * gap)));
  both = _mm_srli_epi16(_mm_mullo_epi16(both, _mm_set1_epi16(1 + (10 << 8))), 8);
  both = _mm_madd_epi16(both, _mm_set1_epi32(100 + (1 << 16)));
  both = _mm_madd_epi16(_mm_packs_epi32(both, both), _mm_set1_epi32(10000 + (1 << 16)));
  const auto values = static_cast<std::uint64_t>(_mm_cvtsi128_si64(both));
  source = values & 0xffffffff;
  target = values >> 32;
  return at + end;
}
#else
const char* scan_short_ids(const char*, char, char, std::uint64_t&, std::uint64_t&) { return nullptr; }
#endif

// A quotient of two exact doubles is rounded once, so it is the double that from_chars would give.
[[gnu::always_inline]] inline const char* scan_real(const char* at, const char* text_end, bool points, double& number) {
  const bool negative = *at == '-';
  const char* const start = negative ? at + 1 : at;
  std::uint64_t digits = 0;
  const char* end = scan_digits(start, digits);
  if (end == nullptr || end - start >= kInexactDigits) return nullptr;
  number = static_cast<double>(static_cast<std::int64_t>(digits));
  if (*end == '.') {
    if (!points) return nullptr;
    const char* const fraction = end + 1;
    end = scan_more_digits(fraction, digits);
    if (end != nullptr && end - start <= kInexactDigits) {
      number = static_cast<double>(static_cast<std::int64_t>(digits)) /
               static_cast<double>(kPowersOfTen[static_cast<std::size_t>(end - fraction)]);
    } else {
      const auto [stop, error] = std::from_chars(start, text_end, number, std::chars_format::fixed);
      if (error != std::errc()) return nullptr;
      end = stop;
    }
  }
  if (negative) number = 0.0 - number;
  return end;
}

enum class PlainKind {
  pairs,  // two integers of any value and nothing else
  integers,
  names,
};

// `kBlanks`: any spaces and tabs separate fields.
template <bool kBlanks, PlainKind kKind>
class PlainRowScanner {
 public:
  PlainRowScanner(const TableLayout& layout, const EdgeBuffer& buffer, const char* text_end)
      : layout_(layout), buffer_(buffer), text_end_(text_end), separator_(layout.delimiter.text[0]) {}

  // Returns where the next row starts, or null.
  [[gnu::always_inline]] const char* scan_row(const char* at, std::size_t row) const {
    at = kKind == PlainKind::names ? scan_names(at, row) : scan_integers(at, row);
    if (kKind != PlainKind::pairs && at != nullptr) at = scan_numbers(at, row);
    if (at == nullptr) return nullptr;
    if (*at == '\n') [[likely]]
      return at + 1;
    return at[0] == '\r' && at[1] == '\n' ? at + 2 : skip_row_end(at);
  }

 private:
  [[gnu::always_inline]] const char* scan_integers(const char* at, std::size_t row) const {
    if (kKind != PlainKind::pairs && layout_.tag != 0) {
      at = *at == layout_.tag ? skip_separator(at + 1) : nullptr;
      if (at == nullptr) return nullptr;
    }
    std::uint64_t& source = buffer_.sources[row];
    std::uint64_t& target = buffer_.targets[row];
    const char* end = scan_short_ids(at, kBlanks ? '\t' : separator_, separator_, source, target);
    if (end == nullptr) end = scan_any_ids(at, source, target);
    if (kKind == PlainKind::pairs || end == nullptr) return end;
    return layout_.sources.holds(source) && layout_.targets.holds(target) ? end : nullptr;
  }

  [[gnu::always_inline]] const char* scan_names(const char* at, std::size_t row) const {
    at = scan_name(at, buffer_.source_names[row]);
    if (at == nullptr) return nullptr;
    // A header that comes again is for the general path, in whatever order its names are.
    const std::string_view source = buffer_.source_names[row];
    if (layout_.header.size() > 1 && (source == layout_.header[0] || source == layout_.header[1])) return nullptr;
    at = skip_separator(at);
    return at != nullptr ? scan_name(at, buffer_.target_names[row]) : nullptr;
  }

  [[gnu::always_inline]] const char* scan_name(const char* at, std::string_view& buffer) const {
    const char* end = at;
    std::uint64_t stops = 0;
    while ((stops = invisible_among_16(end) | matches<16>(end, '"', ',', ';', '|')) == 0) end += 16;
    end += std::countr_zero(stops);
    const std::string_view name(at, end);
    buffer = name;
    if (name.empty() || !is_plain_name(name, layout_)) return nullptr;
    return kBlanks && clock_follows(name, {end, text_end_}) ? nullptr : end;
  }

  [[gnu::always_inline]] const char* scan_any_ids(const char* at, std::uint64_t& source, std::uint64_t& target) const {
    at = scan_id(at, source);
    if (at != nullptr) at = skip_separator(at);
    return at != nullptr ? scan_id(at, target) : nullptr;
  }
  [[gnu::always_inline]] const char* skip_separator(const char* at) const {
    if constexpr (kBlanks) {
      if (!is_blank(*at)) [[unlikely]]
        return nullptr;
      while (is_blank(*++at)) {
      }
      return at;
    } else {
      return *at == separator_ ? at + 1 : nullptr;
    }
  }

  [[gnu::always_inline]] const char* scan_numbers(const char* at, std::size_t row) const {
    for (std::size_t column = layout_.target + 1; column < layout_.width; ++column) {
      double number = 0;
      at = skip_separator(at);
      if (at != nullptr) at = scan_real(at, text_end_, layout_.mark == DecimalMark::point, number);
      if (at == nullptr) return nullptr;
      if (column == layout_.weight) buffer_.weights[row] = number;
      if (column == layout_.time) buffer_.times[row] = number;
    }
    return at;
  }

  static const char* skip_row_end(const char* at) {
    while (*at == ' ' || (kBlanks && *at == '\t')) ++at;
    std::string_view rest(at, kLongestLineEnd);
    return take_line_end(rest) ? rest.data() : nullptr;
  }

  const TableLayout& layout_;
  EdgeBuffer buffer_;
  const char* text_end_;
  char separator_;
};

// Where a row starts depends on the row before, and the CPU would spend most of its time waiting to learn that. So
// lines are found first, in bulk, and each row's scan only has to confirm that it ended where the next was expected.
template <bool kBlanks, PlainKind kKind>
[[gnu::noinline]] std::size_t take_rows_with(std::string_view& text, const TableLayout& layout,
                                             const EdgeBuffer& buffer) {
  const char* const end = text.data() + text.size();
  const PlainRowScanner<kBlanks, kKind> scanner(layout, buffer, end);
  const std::size_t capacity = buffer.capacity;
  const char* at = text.data();
  std::size_t rows = 0;
  LineStarts starts;
  for (std::size_t line = 0; rows < capacity;) {
    const char* const next = scanner.scan_row(at, rows);  // the padding is no row, so this stops at the end
    if (next == nullptr) break;
    ++rows;
    // Names take long enough to hide the wait, and rows that are not plain are more often among them.
    at = kKind == PlainKind::names ? next : starts[line++];
    const char* expected = at;
    asm("" : "+r"(expected));  // or the compiler, knowing the two equal, might go on from `next` after all
    if (next != expected) [[unlikely]] {
      starts.find({next, end}, next[-1]);
      at = next;
      line = 0;
    }
  }
  text = {at, end};
  return rows;
}

template <bool kBlanks>
std::size_t take_rows(std::string_view& text, const TableLayout& layout, const EdgeBuffer& buffer) {
  if (layout.named) return take_rows_with<kBlanks, PlainKind::names>(text, layout, buffer);
  if (layout.width == 2 && !layout.declared) return take_rows_with<kBlanks, PlainKind::pairs>(text, layout, buffer);
  return take_rows_with<kBlanks, PlainKind::integers>(text, layout, buffer);
}

}  // namespace

bool has_plain_rows(const TableLayout& layout) {
  const std::size_t first = layout.tag != 0 ? 1 : 0;
  const auto after_ids = [&](std::optional<std::size_t> column) { return !column || *column > layout.target; };
  return layout.source == first && layout.target == first + 1 && after_ids(layout.weight) && after_ids(layout.time) &&
         has_plain_cells(layout) && layout.delimiter.text.size() == 1 && contains(" \t,;|", layout.delimiter.text[0]);
}

std::size_t take_plain_rows(std::string_view& text, const TableLayout& layout, const EdgeBuffer& buffer) {
  return layout.delimiter.is_gap() ? take_rows<true>(text, layout, buffer) : take_rows<false>(text, layout, buffer);
}

}  // namespace graphmill
