// Thrift's compact protocol, in which Parquet's metadata is written.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/parquet/codes.hpp"

namespace graphmill::parquet {

inline void put_varint(std::string& out, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7U) out += static_cast<char>(value | 0x80U);
  out += static_cast<char>(value);
}

inline void put_zigzag(std::string& out, std::int64_t value) {
  put_varint(out, static_cast<std::uint64_t>(value) << 1U ^ static_cast<std::uint64_t>(value >> 63));
}

inline void put_word32(std::string& out, std::uint64_t value) { out.append(reinterpret_cast<const char*>(&value), 4); }

inline void put_binary(std::string& out, std::string_view text) {
  put_varint(out, text.size());
  out += text;
}

// A struct. Give its fields in ascending order, less than 16 apart, and then call end().
class ThriftRecord {
 public:
  explicit ThriftRecord(std::string& out) : out_(out) {}

  template <class Number>
  ThriftRecord& i32(unsigned id, Number value) {
    put_zigzag(field(id, Wire::i32), static_cast<std::int32_t>(value));
    return *this;
  }
  ThriftRecord& i8(unsigned id, char value) {
    field(id, Wire::i8) += value;
    return *this;
  }
  ThriftRecord& flag(unsigned id, bool value) {
    field(id, value ? Wire::yes : Wire::no);
    return *this;
  }
  ThriftRecord& i64(unsigned id, std::uint64_t value) {
    put_zigzag(field(id, Wire::i64), static_cast<std::int64_t>(value));
    return *this;
  }
  ThriftRecord& text(unsigned id, std::string_view value) {
    put_binary(field(id, Wire::binary), value);
    return *this;
  }
  ThriftRecord record(unsigned id) { return ThriftRecord(field(id, Wire::record)); }
  // The items follow, each written to the same string.
  void list(unsigned id, Wire items, std::uint64_t count) {
    field(id, Wire::list) +=
        static_cast<char>(std::min<std::uint64_t>(count, kLongList) << 4U | static_cast<unsigned>(items));
    if (count >= kLongList) put_varint(out_, count);
  }
  void end() { out_ += '\0'; }

 private:
  std::string& field(unsigned id, Wire wire) {
    out_ += static_cast<char>((id - last_) << 4U | static_cast<unsigned>(wire));
    last_ = id;
    return out_;
  }

  std::string& out_;
  unsigned last_ = 0;
};

}  // namespace graphmill::parquet
