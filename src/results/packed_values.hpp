// Cells one after another in a few bytes each, for scratch and for sorting.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "graphmill/rows.hpp"

namespace graphmill {

// A cell is a tag, which has its index() and how many bytes its word needs, and then those bytes. The word of a text is
// its length, and the text follows.
class PackedValues {
 public:
  void add(const Value& value) {
    const auto* text = std::get_if<std::string_view>(&value);
    const std::uint64_t word = std::visit([](auto cell) { return word_of(cell); }, value);
    const auto size = static_cast<unsigned>(std::bit_width(word) + 7) / 8;
    char* const start = extend(1 + sizeof word);
    start[0] = static_cast<char>(size * kKinds + value.index());
    std::memcpy(start + 1, &word, sizeof word);
    size_ -= sizeof word - size;
    if (text != nullptr) append(*text);
  }
  // Cells that are packed already.
  void append(std::string_view packed) { packed.copy(extend(packed.size()), packed.size()); }
  void clear() { size_ = 0; }

  [[nodiscard]] std::string_view bytes() const { return {buffer_.data(), size_}; }

  // The cell at `next`, which moves past it.
  static Value unpack(const char*& next) {
    const auto tag = static_cast<unsigned char>(*next++);
    std::uint64_t word = 0;
    if (tag / kKinds == sizeof word) {
      std::memcpy(&word, next, sizeof word);
    } else {
      for (unsigned i = 0; i < tag / kKinds; ++i) word |= std::uint64_t{static_cast<unsigned char>(next[i])} << 8 * i;
    }
    next += tag / kKinds;
    switch (tag % kKinds) {
      case Value(IntegerId{}).index():
        return IntegerId{word};
      case Value(0.0).index():
        return std::bit_cast<double>(word);
      case Value(std::uint64_t{}).index():
        return word;
      default:
        next += word;
        return std::string_view(next - word, word);
    }
  }

 private:
  static constexpr unsigned kKinds = std::variant_size_v<Value>;

  static std::uint64_t word_of(std::string_view text) { return text.size(); }
  template <class Number>
  static std::uint64_t word_of(Number number) {
    return std::bit_cast<std::uint64_t>(number);
  }

  char* extend(std::size_t bytes) {
    size_ += bytes;
    if (size_ > buffer_.size()) buffer_.resize(size_ + size_ / 2);
    return buffer_.data() + size_ - bytes;
  }

  std::string buffer_;
  std::size_t size_ = 0;
};

}  // namespace graphmill
