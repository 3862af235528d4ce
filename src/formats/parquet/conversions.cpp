#include "formats/parquet/conversions.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <limits>

namespace graphmill::parquet {
namespace {

// Nanoseconds of the day, and then the Julian day. Spark lets its microseconds wrap round, and so do these.
std::uint64_t microseconds_of_int96(std::string_view bytes) {
  constexpr std::int64_t kJulianDayOf1970 = 2440588;
  constexpr std::uint64_t kMicrosecondsInDay = 86'400'000'000;
  const auto day = static_cast<std::uint64_t>(load<std::int32_t>(bytes.data() + 8) - kJulianDayOf1970);
  return day * kMicrosecondsInDay + static_cast<std::uint64_t>(load<std::int64_t>(bytes.data()) / 1000);
}

// Big-endian two's complement of any length, which must fit `Word`.
template <class Word>
Word unscaled_decimal(std::string_view bytes) {
  const bool negative = !bytes.empty() && static_cast<std::uint8_t>(bytes[0]) >= 0x80;
  const Word sign = negative ? ~Word{0} : 0;
  Word value = sign;
  for (const char byte : bytes) {
    if ((value ^ sign) >> (8 * sizeof(Word) - 9) != 0) throw damaged("a decimal has more digits than its type");
    value = value << 8U | static_cast<std::uint8_t>(byte);
  }
  return value;
}

char* write_long_decimal(char* out, std::string_view bytes, unsigned scale) {
  const auto value = unscaled_decimal<__uint128_t>(bytes);
  const bool negative = value >> 127U != 0;
  const std::string text = decimal_text(negative, fmt::to_string(negative ? 0 - value : value), scale);
  return out + text.copy(out, text.size());
}

}  // namespace

void convert_values(const Column& column, StoredValues& values, std::size_t count, char* buffer) {
  const Conversion conversion = column.conversion;
  std::uint64_t* const words = values.words.data();
  if (conversion == Conversion::none) return;
  if (conversion == Conversion::sign_extension) {
    for (std::size_t i = 0; i < count; ++i) words[i] = static_cast<std::uint64_t>(static_cast<std::int32_t>(words[i]));
    return;
  }
  for (std::size_t i = 0; i < count; ++i) {
    std::string_view& bytes = values.texts[i];
    if (conversion == Conversion::int96) words[i] = microseconds_of_int96(bytes);
    if (conversion == Conversion::float16) words[i] = single_of_half(load<std::uint16_t>(bytes.data()));
    if (conversion == Conversion::short_decimal) words[i] = unscaled_decimal<std::uint64_t>(bytes);
    if (conversion == Conversion::long_decimal)
      bytes = {buffer, write_long_decimal(buffer, bytes, column.decimal_scale)};
    if (conversion == Conversion::uuid) bytes = {buffer, write_uuid(buffer, bytes)};
    if (column.typed.type == ColumnType::text) buffer += kLongestConvertedText;
  }
}

}  // namespace graphmill::parquet
