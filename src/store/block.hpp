// A block of node records: the degrees and sorted neighbours of consecutive nodes, gap-coded as planes or varbytes.
#pragma once

#include <cstdint>
#include <span>

#include "graphmill/types.hpp"
#include "io/planes.hpp"

namespace graphmill {

inline constexpr std::uint32_t kMaxBlockArcs = 32768;
inline constexpr std::uint32_t kMaxBlockNodes = 8192;
// Decoded arrays have this many spare items at their end, for vector code and prefetching.
inline constexpr std::size_t kBlockPadding = 64;

// Codes the three columns of a block. One for each thread. Checksums are the index's business.
class BlockCodec {
 public:
  static constexpr std::size_t kMaxArcBytes =
      PlaneCodec::bound(kMaxBlockNodes, 4) + PlaneCodec::bound(kMaxBlockArcs, 4);
  static constexpr std::size_t kMaxRealBytes = 1 + PlaneCodec::bound(kMaxBlockArcs, 8);

  // `nodes` is the number of nodes in the whole graph.
  BlockCodec(Budget& budget, std::uint64_t nodes);

  // `degrees` has an entry for each node of the block, and they add up to targets.size(). Each returns the end.
  std::byte* encode_arcs(std::span<const std::uint32_t> degrees, std::span<const Node> targets, std::byte* out);
  std::byte* encode_reals(std::span<const double> values, std::byte* out);

  // Node i of the block gets targets[starts[i]] up to targets[starts[i + 1]]. `starts` needs space for nodes + 1 items
  // and `targets` for `arcs`, each with kBlockPadding more. Both return false if the bytes are not such a column.
  [[nodiscard]] bool decode_arcs(Bytes in, std::uint32_t nodes, std::uint32_t arcs, std::uint32_t* starts,
                                 Node* targets);
  [[nodiscard]] bool decode_reals(Bytes in, std::uint32_t arcs, double* values);

 private:
  std::uint64_t nodes_;
  std::uint32_t mask_;
  PlaneCodec planes_;
  Buffer<std::uint32_t> words_;
};

}  // namespace graphmill
