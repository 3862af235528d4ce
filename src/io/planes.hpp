// Compresses an array of fixed-width items by byte planes: all first bytes, then all second bytes, and so on.
// The high planes of numbers are constant or nearly so and the low ones are noise, so each is coded apart:
// as one byte, as a zstd frame, as runs, or as it is.
#pragma once

#include <cstddef>
#include <memory>

#include "io/memory.hpp"

namespace graphmill {

enum class Effort {
  quick,     // for data that is read once: runs of equal bytes, where a sample shows them
  thorough,  // for data that is stored
};

// One for each thread. It takes 4 * max_items bytes, and up to 272 KiB for zstd.
class PlaneCodec {
 public:
  PlaneCodec(Budget& budget, std::size_t max_items);
  PlaneCodec(PlaneCodec&& other) noexcept;
  PlaneCodec& operator=(PlaneCodec&& other) noexcept;
  ~PlaneCodec();

  static constexpr std::size_t bound(std::size_t count, std::size_t width) { return (count + 1) * width; }

  // Writes at most bound(count, width) bytes at `out`, and returns their end. Nothing needs alignment or padding.
  std::byte* encode(const void* items, std::size_t count, std::size_t width, Effort effort, std::byte* out);
  // Takes one array off the front of `in`. Returns false if the bytes are not such an array.
  [[nodiscard]] bool decode(Bytes& in, std::size_t count, std::size_t width, void* items);

 private:
  class Zstd;
  std::byte* encode_any_plane(const std::uint8_t* plane, std::size_t count, Effort effort, std::byte* out);
  // For one that is not constant.
  std::byte* encode_plane(const std::uint8_t* plane, std::size_t count, Effort effort, std::byte* out);
  const std::uint8_t* decode_plane(Bytes& in, std::size_t count, std::uint8_t* capacity);

  std::size_t max_items_;
  Buffer<std::uint8_t> planes_;
  std::unique_ptr<Zstd> zstd_;
};

}  // namespace graphmill
