#include "formats/parquet/thrift_reader.hpp"

#include <algorithm>

namespace graphmill::parquet {
namespace {

// Parquet's own structs nest 8 deep.
constexpr unsigned kDeepestThrift = 32;

DecodeError malformed_thrift() { return damaged("its metadata is malformed"); }

// Outside a field, a boolean takes a byte.
Wire item_wire(unsigned code) {
  const auto wire = static_cast<Wire>(code);
  return wire == Wire::yes || wire == Wire::no ? Wire::i8 : wire;
}

}  // namespace

ThriftValue::ThriftValue(ByteReader& in, Wire wire, unsigned depth) : in_(in), wire_(wire), depth_(depth) {
  if (depth > kDeepestThrift) throw damaged("its metadata nests too deep");
}

void ThriftValue::expect(Wire wire) {
  if (wire_ != wire) throw malformed_thrift();
  read_ = true;
}

std::pair<Wire, std::uint64_t> ThriftValue::start_list() {
  expect(wire_ == Wire::set ? Wire::set : Wire::list);
  const unsigned head = in_.byte();
  return {item_wire(head & 0xfU), head >> 4U == kLongList ? in_.varint() : head >> 4U};
}

std::int64_t ThriftValue::integer() {
  expect(std::clamp(wire_, Wire::i8, Wire::i64));
  return wire_ == Wire::i8 ? std::int64_t{in_.byte()} : in_.zigzag();
}

std::uint64_t ThriftValue::count() {
  const std::int64_t value = integer();
  if (value < 0) throw damaged("its metadata has a negative size");
  return static_cast<std::uint64_t>(value);
}

bool ThriftValue::flag() {
  expect(std::clamp(wire_, Wire::yes, Wire::no));
  return wire_ == Wire::yes;
}

std::string ThriftValue::text(std::size_t most) {
  expect(Wire::binary);
  const std::uint64_t size = in_.varint();
  std::string kept(std::min(size, most), '\0');
  in_.copy(kept.data(), kept.size());
  in_.skip(size - kept.size());
  return kept;
}

void ThriftValue::skip() {
  if (read_) return;
  const auto leave = [](auto /*place*/, ThriftValue& /*value*/) {};
  switch (wire_) {
    case Wire::yes:
    case Wire::no:
      return;
    case Wire::real:
      return in_.skip(sizeof(double));
    case Wire::uuid:
      return in_.skip(16);
    case Wire::binary:
      return in_.skip(in_.varint());
    case Wire::list:
    case Wire::set:
      return items(leave);
    case Wire::map:
      return skip_map();
    case Wire::record:
      return fields(leave);
    default:
      integer();
  }
}

void ThriftValue::skip_map() {
  const std::uint64_t pairs = in_.varint();
  const unsigned wires = pairs == 0 ? 0 : in_.byte();
  for (std::uint64_t pair = 0; pair < pairs; ++pair) {
    ThriftValue(in_, item_wire(wires >> 4U), depth_ + 1).skip();
    ThriftValue(in_, item_wire(wires & 0xfU), depth_ + 1).skip();
  }
}

}  // namespace graphmill::parquet
