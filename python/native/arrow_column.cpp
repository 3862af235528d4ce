#include "arrow_column.hpp"

#include <fmt/format.h>

#include <cstring>
#include <map>

#include <utility>
#include "formats/faults.hpp"
#include "formats/numbers.hpp"
#include "words.hpp"

namespace graphmill::python {
namespace {

constexpr std::size_t kUuidCharacters = 36;

// Buffers need not be aligned.
template <class Item>
Item item_at(const void* buffer, std::int64_t place) {
  Item item;
  std::memcpy(&item, static_cast<const char*>(buffer) + place * sizeof(Item), sizeof(Item));
  return item;
}

bool bit_at(const void* buffer, std::int64_t place) {
  return (item_at<std::uint8_t>(buffer, place / 8) >> place % 8 & 1) != 0;
}

template <class Item>
std::uint64_t widened_at(const ArrowArray& array, std::int64_t place) {
  return static_cast<std::uint64_t>(item_at<Item>(array.buffers[1], place));
}

std::uint64_t boolean_at(const ArrowArray& array, std::int64_t place) {
  return bit_at(array.buffers[1], place) ? 1 : 0;
}

std::uint64_t day_of_milliseconds_at(const ArrowArray& array, std::int64_t place) {
  constexpr std::int64_t kMillisecondsInDay = 86'400'000;
  return static_cast<std::uint64_t>(item_at<std::int64_t>(array.buffers[1], place) / kMillisecondsInDay);
}

template <class Offset>
std::string_view bounded_text_at(const ArrowArray& array, std::int64_t place) {
  const auto start = item_at<Offset>(array.buffers[1], place);
  const auto end = item_at<Offset>(array.buffers[1], place + 1);
  return {static_cast<const char*>(array.buffers[2]) + start, static_cast<std::size_t>(end - start)};
}

// A view is four 32-bit fields: the length, and then either the text itself, or its start, its buffer and its offset.
std::string_view viewed_text_at(const ArrowArray& array, std::int64_t place) {
  constexpr std::size_t kViewBytes = 16;
  constexpr std::size_t kLongestInline = 12;
  const char* view = static_cast<const char*>(array.buffers[1]) + place * kViewBytes;
  const std::size_t length = item_at<std::uint32_t>(view, 0);
  if (length <= kLongestInline) return {view + kViewBytes - kLongestInline, length};
  const auto* texts = static_cast<const char*>(array.buffers[2 + item_at<std::uint32_t>(view, 2)]);
  return {texts + item_at<std::uint32_t>(view, 3), length};
}

std::string long_decimal_at(const ArrowArray& array, std::int64_t place, unsigned scale) {
  const auto value = item_at<__uint128_t>(array.buffers[1], place);
  const bool negative = value >> 127U != 0;
  return decimal_text(negative, fmt::to_string(negative ? 0 - value : value), scale);
}

std::uint64_t half_at(const ArrowArray& array, std::int64_t index) {
  return single_of_half(item_at<std::uint16_t>(array.buffers[1], index));
}

struct WordFormat {
  ColumnType type;
  std::uint64_t (*word_at)(const ArrowArray&, std::int64_t);
  unsigned scale = 0;
};

// By the format's part before any colon. Times are in UTC whatever zone follows it.
const std::map<std::string_view, WordFormat> kWordFormats{
    {"b", {ColumnType::boolean, boolean_at}},
    {"c", {ColumnType::integer, widened_at<std::int8_t>}},
    {"s", {ColumnType::integer, widened_at<std::int16_t>}},
    {"i", {ColumnType::integer, widened_at<std::int32_t>}},
    {"l", {ColumnType::integer, widened_at<std::int64_t>}},
    {"C", {ColumnType::unsigned_integer, widened_at<std::uint8_t>}},
    {"S", {ColumnType::unsigned_integer, widened_at<std::uint16_t>}},
    {"I", {ColumnType::unsigned_integer, widened_at<std::uint32_t>}},
    {"L", {ColumnType::unsigned_integer, widened_at<std::uint64_t>}},
    {"e", {ColumnType::single, half_at}},
    // Durations and times of day are their integers, as in Parquet.
    {"tDs", {ColumnType::integer, widened_at<std::int64_t>}},
    {"tDm", {ColumnType::integer, widened_at<std::int64_t>}},
    {"tDu", {ColumnType::integer, widened_at<std::int64_t>}},
    {"tDn", {ColumnType::integer, widened_at<std::int64_t>}},
    {"tts", {ColumnType::integer, widened_at<std::int32_t>}},
    {"ttm", {ColumnType::integer, widened_at<std::int32_t>}},
    {"ttu", {ColumnType::integer, widened_at<std::int64_t>}},
    {"ttn", {ColumnType::integer, widened_at<std::int64_t>}},
    {"f", {ColumnType::single, widened_at<std::uint32_t>}},
    {"g", {ColumnType::real, widened_at<std::uint64_t>}},
    {"tdD", {ColumnType::date, widened_at<std::int32_t>}},
    {"tdm", {ColumnType::date, day_of_milliseconds_at}},
    {"tss", {ColumnType::timestamp, widened_at<std::int64_t>, 0}},
    {"tsm", {ColumnType::timestamp, widened_at<std::int64_t>, 3}},
    {"tsu", {ColumnType::timestamp, widened_at<std::int64_t>, 6}},
    {"tsn", {ColumnType::timestamp, widened_at<std::int64_t>, 9}}};

}  // namespace

bool is_valid(const ArrowArray& array, std::int64_t index) {
  return array.null_count == 0 || array.buffers[0] == nullptr || bit_at(array.buffers[0], array.offset + index);
}

// A count of pairs, and then each key and value after its length.
std::string_view metadata_value(const ArrowSchema& schema, std::string_view key) {
  const char* next = schema.metadata;
  const auto take_number = [&next] {
    return item_at<std::int32_t>(std::exchange(next, next + sizeof(std::int32_t)), 0);
  };
  const auto take_text = [&] {
    const auto size = static_cast<std::size_t>(take_number());
    return std::string_view(std::exchange(next, next + size), size);
  };
  for (std::int32_t pairs = next != nullptr ? take_number() : 0; pairs > 0; --pairs) {
    const bool is_wanted = take_text() == key;
    const std::string_view value = take_text();
    if (is_wanted) return value;
  }
  return {};
}

ArrowColumn::ArrowColumn(const ArrowSchema& field) {
  if (field.name != nullptr) typed_.name = field.name;
  if (typed_.name.starts_with(kPandasIndexPrefix)) return;
  const std::string_view format = field.format;
  if (format == "+l") offset_at_ = widened_at<std::int32_t>;
  if (format == "+L") offset_at_ = widened_at<std::int64_t>;
  if (format.starts_with("+w:")) list_size_ = parse_count(format.substr(3)).value_or(0);
  typed_.list = offset_at_ != nullptr || list_size_ > 0;
  choose_values(typed_.list ? *field.children[0] : field);
}

std::pair<std::int64_t, std::int64_t> ArrowColumn::items_of(const ArrowArray& array, std::int64_t row) const {
  const auto start_of = [&](std::int64_t index) {
    return static_cast<std::int64_t>(offset_at_ != nullptr ? offset_at_(array, index)
                                                           : list_size_ * static_cast<std::size_t>(index));
  };
  const std::int64_t start = start_of(array.offset + row);
  return {start, is_valid(array, row) ? start_of(array.offset + row + 1) - start : 0};
}

void ArrowColumn::choose_values(const ArrowSchema& field) {
  uuid_ = std::string_view(field.format) == "w:16" && metadata_value(field, "ARROW:extension:name") == "arrow.uuid";
  if (field.dictionary == nullptr) {
    choose_type(field.format);
  } else if (kWordFormats.contains(field.format) && field.dictionary->dictionary == nullptr) {
    code_at_ = kWordFormats.at(field.format).word_at;
    choose_type(field.dictionary->format);
  }
}

void ArrowColumn::choose_type(std::string_view format) {
  if (const auto found = kWordFormats.find(format.substr(0, format.find(':'))); found != kWordFormats.end()) {
    typed_.type = found->second.type;
    typed_.scale = found->second.scale;
    word_at_ = found->second.word_at;
  }
  if (format.starts_with("d:")) choose_decimal(format.substr(2));
  if (format == "u" || format == "z") text_at_ = bounded_text_at<std::int32_t>;
  if (format == "U" || format == "Z") text_at_ = bounded_text_at<std::int64_t>;
  if (format == "vu" || format == "vz") text_at_ = viewed_text_at;
  if (format.starts_with("w:")) byte_width_ = parse_count(format.substr(2)).value_or(0);
  if (text_at_ != nullptr || long_decimal_ || uuid_ || format == "n") typed_.type = ColumnType::text;
  if (format == "z" || format == "Z" || format == "vz" || (byte_width_ > 0 && !uuid_)) typed_.type = ColumnType::bytes;
}

// Digits, scale, and bits unless they are 128. What a word cannot hold goes by way of text.
void ArrowColumn::choose_decimal(std::string_view parameters) {
  const command::Words numbers = command::split(parameters, ',');
  const int scale = std::stoi(numbers.at(1));
  const int bits = numbers.size() > 2 ? std::stoi(numbers[2]) : 128;
  if (scale < 0 || bits > 128) return;
  if (std::max(std::stoi(numbers[0]), scale) > int{kLargestScale10}) {
    long_decimal_ = bits == 128;
    long_scale_ = scale;
    return;
  }
  typed_.type = ColumnType::decimal;
  typed_.scale = scale;
  word_at_ = widened_at<__int128_t>;
  if (bits == 64) word_at_ = widened_at<std::int64_t>;
  if (bits == 32) word_at_ = widened_at<std::int32_t>;
}

ColumnValues ArrowColumn::convert(const ArrowArray& array, std::int64_t first, std::size_t rows,
                                  ValueBuffers& buffers) const {
  buffers.present.assign(rows, 0);
  buffers.words.resize(word_at_ != nullptr ? rows : 0);
  buffers.texts.resize(word_at_ != nullptr ? 0 : rows);
  buffers.made_texts.resize(long_decimal_ || uuid_ ? rows : 0);
  const bool has_values = word_at_ != nullptr || text_at_ != nullptr || long_decimal_ || byte_width_ > 0;
  const ArrowArray& values = code_at_ != nullptr ? *array.dictionary : array;
  for (std::size_t row = 0; has_values && row < rows; ++row) {
    std::int64_t index = first + static_cast<std::int64_t>(row);
    if (!is_valid(array, index)) continue;
    if (code_at_ != nullptr) {
      index = static_cast<std::int64_t>(code_at_(array, array.offset + index));
      if (index < 0 || index >= values.length) throw BadLine("the column " + typed_.name + " has a damaged dictionary");
      if (!is_valid(values, index)) continue;
    }
    buffers.present[row] = 1;
    const std::int64_t place = values.offset + index;
    if (word_at_ != nullptr) {
      buffers.words[row] = word_at_(values, place);
    } else if (byte_width_ > 0) {
      buffers.texts[row] = {
          static_cast<const char*>(values.buffers[1]) + static_cast<std::size_t>(values.offset + index) * byte_width_,
          byte_width_};
      if (!uuid_) continue;
      std::string& text = buffers.made_texts[row].assign(kUuidCharacters, '\0');
      write_uuid(text.data(), buffers.texts[row]);
      buffers.texts[row] = text;
    } else if (long_decimal_) {
      buffers.texts[row] = buffers.made_texts[row] = long_decimal_at(values, place, long_scale_);
    } else {
      buffers.texts[row] = text_at_(values, place);
    }
  }
  return {buffers.words.data(), buffers.texts.data(), buffers.present.data()};
}

}  // namespace graphmill::python
