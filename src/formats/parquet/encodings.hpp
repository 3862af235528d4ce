// The values of a page, without its nulls, as they are stored: numbers as their bits in a word, the rest as bytes.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "formats/parquet/pages.hpp"

namespace graphmill::parquet {

// A batch stays in the cache from its decoder to the sink.
inline constexpr std::size_t kBatchRows = 2048;

// A batch of values.
struct StoredValues {
  StoredValues(const Column& column, Budget& budget);

  // Space for one more value of up to kLongestValue bytes, after keep().
  [[nodiscard]] bool has_space() const { return used + kLongestValue <= bytes.size(); }
  // Makes value `i` the next `size` bytes of space, and returns them.
  char* keep(std::size_t i, std::size_t size) {
    texts[i] = {bytes.data() + used, size};
    return bytes.data() + std::exchange(used, used + size);
  }

  Buffer<std::uint64_t> words;
  Buffer<std::string_view> texts;
  Buffer<char> bytes;
  std::size_t used = 0;
};

class Dictionary {
 public:
  // Reads the current page.
  Dictionary(const Column& column, Pages& pages);
  // Replaces the first `count` words, which are places, by their values.
  void look_up(StoredValues& values, std::size_t count) const;

 private:
  std::uint64_t size_;
  // Numbers as they are stored; or else bytes, and where each value of them ends.
  std::size_t number_width_;
  Buffer<char> bytes_;
  Buffer<std::uint32_t> ends_;
};

class ValueDecoder {
 public:
  virtual ~ValueDecoder() = default;
  // Reads `count` values, or fewer if their bytes fill the space. Bytes past kLongestValue are dropped.
  virtual std::size_t read(StoredValues& values, std::size_t count) = 0;
};

// For the current page, whose `body` stands at its values. Throws DecodeError for an encoding that is not read.
std::unique_ptr<ValueDecoder> make_value_decoder(const Column& column, Pages& pages, ByteReader& body,
                                                 const Dictionary* dictionary);
// For DELTA_LENGTH_BYTE_ARRAY and DELTA_BYTE_ARRAY.
std::unique_ptr<ValueDecoder> make_delta_bytes_decoder(const Column& column, Pages& pages, ByteReader& body);
std::unique_ptr<ValueDecoder> make_split_decoder(const Column& column, Pages& pages);

}  // namespace graphmill::parquet
