// What decides a node's class: a sketch of the distinct arcs that point to it.
//
// Each arc sets one bit, chosen by its two ids alone. So repeats and order change nothing, and the sketch of a graph
// with more edges is the OR of two sketches. Far arcs set bits with halving probabilities, so the number of those bits
// is about the logarithm of the in-degree (Flajolet and Martin). Near arcs are no reason to move a node away from its
// neighbours in id order: they hold it there, unless it is a hub.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "graphmill/input.hpp"
#include "io/checksum.hpp"
#include "io/count_bits.hpp"

namespace graphmill {

using Sketch = std::uint16_t;

// Why an id is mentioned. Below kSketchBits, an arc points to it, and this is the bit that the arc sets.
enum class Mark : std::uint8_t {
  source = 16,  // an arc only leaves it
  listed,       // it is a node, with or without edges
};
inline constexpr unsigned kSketchBits = 16;
inline constexpr unsigned kFarBits = 14;  // the low ones; near arcs share the other two

constexpr Sketch bit_of(Mark mark) { return static_cast<Sketch>(1U << static_cast<unsigned>(mark)); }

// Well mixed in every bit.
inline std::uint64_t hash_of(std::string_view name) { return checksum(std::as_bytes(std::span(name))); }
constexpr std::uint64_t hash_of(std::uint64_t id) {
  constexpr std::uint64_t kOdd = 0xd6e8feb86659fd93;  // any with well-mixed bits
  for (int round = 0; round < 2; ++round) id = (id ^ id >> 32) * kOdd;
  return id ^ id >> 32;
}

// One word that stands for an id. That of a name has a high half that depends on all but its last four bytes.
constexpr std::uint64_t word_for(std::uint64_t id) { return id; }
inline std::uint64_t word_for(std::string_view name) {
  std::uint32_t ending = 0;
  if (name.size() >= sizeof ending) {
    std::memcpy(&ending, &name[name.size() - sizeof ending], sizeof ending);
  } else {
    for (const char byte : name) ending = ending << 8 | static_cast<unsigned char>(byte);
  }
  return hash_of(name.substr(0, name.size() - std::min(name.size(), sizeof ending))) ^ ending;
}

// Gives an edge its mark, from the words of its ends in either order.
class Marker {
 public:
  explicit Marker(const Reading& reading) : named_(reading.named), one_side_(!reading.bipartite) {}

  Mark operator()(std::uint64_t a, std::uint64_t b) const {
    const std::uint64_t hash = hash_of(a + b);
    const auto far_bit = static_cast<unsigned>(std::countr_zero(hash | 1U << (kFarBits - 1)));
    return static_cast<Mark>(one_side_ && are_near(a, b) ? kFarBits + hash % 2 : far_bit);
  }

 private:
  // The states of this many nodes fit a second-level cache.
  static constexpr std::uint64_t kNearIds = 65536;

  // Names are near if only their endings differ. A long common prefix would not do: all of a graph's may have one.
  [[nodiscard]] bool are_near(std::uint64_t a, std::uint64_t b) const {
    return named_ ? a >> 32 == b >> 32 : std::max(a, b) - std::min(a, b) <= kNearIds;
  }

  bool named_;
  bool one_side_;
};

constexpr unsigned class_of(Sketch sketch) {
  // By the near bits that are set: the least class that is worth leaving the id order for. One near arc is weak
  // evidence, since ids without locality have some by chance. These are in-degrees of about 1, 8 and 32.
  constexpr std::array<unsigned, 4> kLeastClass{1, 3, 3, 5};
  const unsigned far = count_bits(sketch % (1U << kFarBits));
  return far >= kLeastClass[sketch >> kFarBits] ? far : 0;
}

}  // namespace graphmill
