// The blocks of the two id files. One file has the ids and classes of consecutive ordinals, and the other the
// ordinals of consecutive nodes. Both ascend within a block, so each is coded as its difference from the one before.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "formats/edge_source.hpp"
#include "graphmill/types.hpp"
#include "io/planes.hpp"
#include "store/manifest.hpp"

namespace graphmill {

inline constexpr std::uint32_t kMaxBlockIds = 4096;
// Of all the names in a block together.
inline constexpr std::size_t kMaxBlockText = 64 * kKiB;
static_assert(kMaxNameBytes <= kMaxBlockText);

// A row of either file's index.
struct IdRow {
  std::uint64_t first = 0;  // ordinal, or node
  std::uint64_t key = 0;    // search_key() of the first id, or the first ordinal
  std::uint64_t offset = 0;
  std::uint64_t checksum = 0;
  std::uint32_t size = 0;
  std::uint32_t count = 0;
};

// A number that orders as ids do, except that names which begin alike may share one.
inline std::uint64_t search_key(std::uint64_t id) { return id; }
std::uint64_t search_key(std::string_view name);

// A decoded block of ids.
struct IdBlock {
  // Makes an empty one at `buffer`, which has bytes(named).
  static IdBlock* make(std::byte* buffer);
  static constexpr std::size_t bytes(bool named) { return sizeof(IdBlock) + (named ? kMaxBlockText : 0); }

  [[nodiscard]] std::size_t text_before(std::uint32_t i) const { return i == 0 ? 0 : words[i - 1]; }
  [[nodiscard]] std::string_view name(std::uint32_t i) const { return {text + text_before(i), text + words[i]}; }

  std::uint32_t first;  // ordinal
  std::uint32_t count;
  char* text;
  std::array<std::uint32_t, kClasses> earlier;    // how many nodes of each class the blocks before this one have
  std::array<std::uint64_t, kMaxBlockIds> words;  // the ids, or where each name ends in `text`
  std::array<std::uint8_t, kMaxBlockIds> classes;
  std::array<Node, kMaxBlockIds> nodes;  // not stored: it follows from `earlier` and `classes`
};

// The decoders return false if the bytes are not such a block.
class IdCodec {
 public:
  static constexpr std::size_t max_bytes(bool named) {
    return sizeof(IdBlock::earlier) + PlaneCodec::bound(kMaxBlockIds, 1 + sizeof(std::uint64_t)) +
           (named ? PlaneCodec::bound(kMaxBlockText, 1) : 0);
  }

  IdCodec(Budget& budget, bool named);

  // Each writes at most max_bytes(), and returns their end.
  std::byte* encode_ids(const IdBlock& block, std::byte* out);
  std::byte* encode_ordinals(std::span<const Ordinal> ordinals, std::byte* out);
  // Leaves out the block's nodes.
  [[nodiscard]] bool decode_ids(Bytes in, const IdRow& row, IdBlock& block);
  // Each ordinal is checked to be below `nodes`.
  [[nodiscard]] bool decode_ordinals(Bytes in, const IdRow& row, std::uint64_t nodes, Ordinal* ordinals);

 private:
  std::byte* encode_integers(const IdBlock& block, std::byte* out);
  std::byte* encode_names(const IdBlock& block, std::byte* out);
  bool decode_integers(Bytes& in, std::uint64_t first_id, IdBlock& block);
  bool decode_names(Bytes& in, IdBlock& block);

  // A name is the first `shared` bytes of the name before it, and then `added` bytes of its own.
  struct NameSizes {
    std::uint32_t shared;
    std::uint32_t added;
  };

  bool named_;
  PlaneCodec planes_;
  Buffer<std::uint64_t> gaps_;
  Buffer<NameSizes> sizes_;
  Buffer<char> added_;
};

}  // namespace graphmill
