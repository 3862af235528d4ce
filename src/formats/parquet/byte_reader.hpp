// Bytes that are pulled a little at a time, so that no page or footer has to fit in memory.
#pragma once

#include <cstdint>
#include <cstring>
#include <exception>
#include <string_view>

#include "formats/bytes/decoders.hpp"
#include "formats/edge_source.hpp"
#include "io/file.hpp"

namespace graphmill::parquet {

// A byte more than the longest name, so that one past the limit shows as such.
inline constexpr std::size_t kLongestValue = kMaxNameBytes + 1;
// This much may be read, and in a reader's own buffer written, past the bytes that count.
inline constexpr std::size_t kOverrun = 128;

inline DecodeError damaged(std::string_view what) {
  return DecodeError{std::string(what) + "; the file is damaged, so download or copy it again"};
}

// What a page needs does not fit the budget that it was given. It is thrown before the memory is touched.
struct OverBudget : std::exception {
  explicit OverBudget(std::uint64_t wanted) : bytes(wanted) {}
  std::uint64_t bytes;
};

template <class T>
Buffer<T> buffer_within(Budget& budget, std::uint64_t count) {
  if (count * sizeof(T) + kOverrun > budget.available()) throw OverBudget(count * sizeof(T) + kOverrun);
  return Buffer<T>(budget, count + kOverrun / sizeof(T));
}

template <class T>
T load(const char* at) {
  T value;
  std::memcpy(&value, at, sizeof value);
  return value;
}

// Throws DecodeError when asked for more than there is. Views last until the next call.
class ByteReader {
 public:
  ByteReader() = default;
  // Over bytes in memory.
  explicit ByteReader(std::string_view bytes) : ahead_(bytes), end_(bytes.size()) {}
  ByteReader(const ByteReader&) = delete;
  ByteReader& operator=(const ByteReader&) = delete;
  virtual ~ByteReader() = default;

  // At least `count` bytes, up to kLongestValue, unless fewer are left.
  std::string_view peek(std::size_t count) {
    if (ahead_.size() < count) refill(count);
    return ahead_;
  }
  // The same, but they must be there.
  std::string_view require(std::size_t count) {
    if (peek(count).size() < count) throw damaged("the data ends too soon");
    return ahead_;
  }
  // Moves past bytes that peek() has shown.
  void drop(std::size_t count) { ahead_.remove_prefix(count); }
  std::string_view take(std::size_t count) {
    const std::string_view bytes(require(count).data(), count);
    drop(count);
    return bytes;
  }
  std::uint8_t byte() { return static_cast<std::uint8_t>(take(1)[0]); }
  std::uint32_t word32() { return load<std::uint32_t>(take(4).data()); }
  std::uint64_t varint();
  std::int64_t zigzag();
  // These take any count.
  void skip(std::uint64_t count) { copy(nullptr, count); }
  void copy(char* out, std::uint64_t count);

  [[nodiscard]] std::uint64_t position() const { return end_ - ahead_.size(); }

 protected:
  virtual void refill(std::size_t /*count*/) {}

  std::string_view ahead_;
  std::uint64_t end_ = 0;  // the position after `ahead_`
};

// A part of a file. Positions are the file's.
class FileRange final : public ByteReader {
 public:
  FileRange(const InputFile& file, Budget& budget);
  void select(std::uint64_t first, std::uint64_t limit);
  [[nodiscard]] std::uint64_t left() const { return limit_ - position(); }

 private:
  void refill(std::size_t count) override;

  const InputFile& file_;
  Buffer<char> buffer_;
  std::uint64_t held_first_ = 0;
  std::uint64_t held_end_ = 0;
  std::uint64_t limit_ = 0;
};

}  // namespace graphmill::parquet
