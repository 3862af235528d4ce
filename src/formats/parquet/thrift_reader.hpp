// Thrift's compact protocol, in which Parquet writes its metadata. Nothing is allocated on a file's say-so.
// Apache's library is not used, since it would load OpenSSL into every run, within the cap.
#pragma once

#include <cstdint>
#include <string>

#include "formats/parquet/byte_reader.hpp"
#include "formats/parquet/codes.hpp"

namespace graphmill::parquet {

// One value, which is read at most once. Asking for the wrong type throws DecodeError.
class ThriftValue {
 public:
  ThriftValue(ByteReader& in, Wire wire, unsigned depth = 0);

  // Calls take(id, value) for each field of a struct, and skips those that it leaves unread.
  template <class Take>
  void fields(const Take& take) {
    expect(Wire::record);
    for (std::int64_t id = 0;;) {
      const unsigned head = in_.byte();
      if (head == 0) return;
      id = static_cast<std::int16_t>(head >> 4U == 0 ? in_.zigzag() : id + (head >> 4U));
      ThriftValue value(in_, static_cast<Wire>(head & 0xfU), depth_ + 1);
      take(id, value);
      value.skip();
    }
  }

  // Likewise calls take(index, value) for each item of a list.
  template <class Take>
  void items(const Take& take) {
    const auto [wire, count] = start_list();
    for (std::uint64_t index = 0; index < count; ++index) {
      ThriftValue value(in_, wire, depth_ + 1);
      take(index, value);
      value.skip();
    }
  }

  std::int64_t integer();
  // An integer that may not be negative.
  std::uint64_t count();
  template <class Code>
  Code code() {
    return static_cast<Code>(integer());
  }
  bool flag();
  // Cut to `most` bytes.
  std::string text(std::size_t most);
  // Does nothing if it has been read.
  void skip();

 private:
  void expect(Wire wire);
  std::pair<Wire, std::uint64_t> start_list();
  void skip_map();

  ByteReader& in_;
  Wire wire_;
  unsigned depth_;
  bool read_ = false;
};

}  // namespace graphmill::parquet
