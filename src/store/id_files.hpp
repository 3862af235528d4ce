// The open id files of a graph, and readers that check and decode one block of them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "graphmill/rows.hpp"
#include "store/id_block.hpp"
#include "store/table.hpp"

namespace graphmill {

inline constexpr std::string_view kIdsName = "ids.blocks";
inline constexpr std::string_view kIdsIndexName = "ids.index";
inline constexpr std::string_view kOrdinalsName = "ordinals.blocks";
inline constexpr std::string_view kOrdinalsIndexName = "ordinals.index";
inline constexpr std::string_view kSketchesName = "sketches";

// Immutable, and safe to share between threads.
struct IdFiles {
  struct Pair {
    StoredFile blocks;
    Table index;
  };

  IdFiles(const StoredFolder& folder, const Manifest& manifest);

  // The i-th id of a block, as results show it. Its text may be in the block or in `text`.
  Value id(const IdBlock& block, std::uint32_t i, std::string& text) const {
    if (bipartite) return id_with_side(block, i, text);
    return named ? Value(block.name(i)) : Value(IntegerId{block.words[i]});
  }
  std::string_view id_with_side(const IdBlock& block, std::uint32_t i, std::string& text) const;

  bool named;
  bool bipartite;
  IdRecord record;
  Pair ids;
  Pair ordinals;
  std::optional<StoredFile> sketches;  // what the classes came from; the first release stored none
};

// Reads the blocks of one of the two files. They throw DamagedError, and are for one thread at a time.
class IdFileReader {
 protected:
  IdFileReader(Context& context, const IdFiles& files, const IdFiles::Pair& pair, bool named);
  // The block that row `number` of the index describes, checked. While blocks ascend, it reads ahead.
  Bytes fetch(std::uint64_t number, const IdRow& row);

  Context* context_;
  const IdFiles* files_;
  const IdFiles::Pair* pair_;
  IdCodec codec_;

 private:
  std::size_t most_block_bytes_;
  TransferBuffer buffer_;
  Bytes held_;  // in the buffer
  std::uint64_t held_from_ = 0;
};

class IdBlockReader : IdFileReader {
 public:
  IdBlockReader(Context& context, const IdFiles& files) : IdFileReader(context, files, files.ids, files.named) {}
  void read(std::uint64_t number, const IdRow& row, IdBlock& block);
};

class OrdinalBlockReader : IdFileReader {
 public:
  OrdinalBlockReader(Context& context, const IdFiles& files) : IdFileReader(context, files, files.ordinals, false) {}
  // `ordinals` has space for kMaxBlockIds.
  void read(std::uint64_t number, const IdRow& row, Ordinal* ordinals);
};

}  // namespace graphmill
