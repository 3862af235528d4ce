// Decodes a BVGraph's lists of successors, one node after another (Boldi and Vigna, "The WebGraph framework I").
//
// A list is the merge of three ascending parts: blocks copied from a recent list, intervals of consecutive nodes, and
// the rest, by their gaps.
#pragma once

#include <cstdint>
#include <vector>

#include "formats/bvgraph/number_list.hpp"
#include "formats/bvgraph/parameters.hpp"

namespace graphmill {

class SuccessorDecoder {
 public:
  // What it takes beside `buffer`: the tails of a list, the one that it refers to, and its two other parts.
  static constexpr std::size_t kSpillBytes = 4 * NumberList::kTailBytes;

  // `buffer` is divided among the heads of the lists.
  SuccessorDecoder(InputStream& stream, const BvParameters& parameters, std::span<std::uint32_t> buffer);

  // Call for each node in turn. The list lasts until the next call. Throws BadLine if the bits are no such list.
  const NumberList& decode(std::uint64_t node);
  bool at_end() { return bits_.only_padding_is_left(); }

 private:
  NumberList& list_of(std::uint64_t node) { return recent_[node % recent_.size()]; }
  void read_copied(std::uint64_t node);
  void read_intervals(std::uint64_t node, std::uint64_t most);
  void merge_with_residuals(std::uint64_t node, std::uint64_t residuals);
  [[nodiscard]] std::uint64_t checked(std::uint64_t successor) const;

  BvParameters parameters_;
  BitReader bits_;
  std::vector<NumberList> recent_;
  NumberList copied_;
  NumberList in_intervals_;
};

}  // namespace graphmill
