// Gathers text into large pieces for whoever takes it.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "formats/numbers.hpp"

namespace graphmill {

using TextTaker = std::function<void(std::string_view)>;

class TextBuffer {
 public:
  TextBuffer(TextTaker take, bool for_terminal);
  TextBuffer(const TextBuffer&) = delete;
  TextBuffer& operator=(const TextBuffer&) = delete;
  ~TextBuffer() = default;

  void put(char c) {
    make_space(1);
    *next_++ = c;
  }
  void put(std::string_view text);
  void put_number(std::uint64_t value) {
    make_space(kLongestNumber);
    next_ = write_whole(next_, value);
  }
  void put_number(double value) {
    make_space(kLongestNumber);
    next_ = write_number(next_, value);
  }
  // A line for each pair. It is quickest where the first repeats.
  void put_pairs(std::span<const std::uint64_t> firsts, char separator, std::span<const std::uint64_t> seconds);
  // Between double quotes, with each of its own doubled. On a terminal, control characters are escaped too.
  void put_quoted(std::string_view text);
  // Returns whether an apostrophe was put before it, since a spreadsheet would have run it.
  bool put_csv_cell(std::string_view text);

  void flush();

 private:
  static constexpr std::uint64_t kNineDigits = 100'000'000;

  // Splits the number in two, four and eight within one word, so that its length costs no branch.
  static char* write_eight_digits(char* out, std::uint64_t value) {
    const std::uint64_t fours = value / 10000 | value % 10000 << 32U;
    const std::uint64_t hundreds = fours * 10486 >> 20U & 0x7f'0000007fU;
    const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16U;
    const std::uint64_t tens = twos * 103 >> 10U & 0x000f'000f'000f'000fU;
    const std::uint64_t digits = tens | (twos - 10 * tens) << 8U;
    const auto zeros = static_cast<unsigned>(std::countr_zero(digits | std::uint64_t{1} << 56U)) / 8;
    const std::uint64_t text = (digits | 0x30303030'30303030U) >> 8 * zeros;
    std::memcpy(out, &text, sizeof text);
    return out + sizeof text - zeros;
  }

  static char* write_whole(char* out, std::uint64_t value) {
    return value < kNineDigits ? write_eight_digits(out, value) : write_number(out, value);
  }

  void make_space(std::size_t bytes) {
    if (static_cast<std::size_t>(end_ - next_) < bytes) flush();
  }

  TextTaker take_;
  bool for_terminal_;
  std::vector<char> buffer_;
  char* next_;
  char* end_;
};

}  // namespace graphmill
