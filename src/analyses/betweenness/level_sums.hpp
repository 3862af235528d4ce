// One thread's sums for the nodes of one level of a search. It holds a window of nodes at a time: terms for the first,
// which has the hubs, are added at once, and the rest wait by window, in scratch if they are many.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>
#include <vector>

#include "analyses/betweenness/wide_real.hpp"
#include "graphmill/types.hpp"
#include "sort/frame_stream.hpp"

namespace graphmill {

// A node with a number.
struct NodeTerm {
  NodeTerm() = default;
  NodeTerm(Node owner, const WideReal& term) : mantissa(term.mantissa), exponent(term.exponent), node(owner) {}
  [[nodiscard]] WideReal value() const { return {mantissa, exponent}; }

  double mantissa = 0;
  std::int32_t exponent = 0;
  Node node = 0;
};

class LevelSums {
 public:
  LevelSums(Context& context, std::uint64_t nodes, std::size_t memory);

  // `digits` is WideSum(term).
  void add(Node node, const WideReal& term, const WideSum& digits) {
    if (node < sums_.size()) {
      add_to_slot(node, digits);
      return;
    }
    const std::size_t window = node >> window_bits_;
    std::uint32_t& filled = filled_[window];
    waiting_[window * frame_terms_ + ++filled] = {node, term};
    if (filled + 1 == frame_terms_) spill(window);
  }

  // Calls take(node, sum) for each node that has one, in ascending order, and forgets them.
  template <class Take>
  void drain(const Take& take) {
    for (std::size_t window = 0; window < filled_.size(); ++window) {
      if (window != 0 && !load(window)) continue;
      for (std::size_t group = 0; group < used_words_.size(); ++group) {
        take_bits(used_words_, group, [&](std::size_t word) {
          take_bits(used_, word, [&](std::size_t slot) {
            take(static_cast<Node>((window << window_bits_) + slot), sums_[slot].value());
          });
        });
      }
    }
  }

 private:
  // The first term's place in a frame holds the header.
  static_assert(sizeof(NodeTerm) == kFrameHeaderBytes);

  template <class Take>
  static void take_bits(const Buffer<std::uint64_t>& words, std::size_t word, const Take& take) {
    for (std::uint64_t bits = std::exchange(words[word], 0); bits != 0; bits &= bits - 1)
      take(word * 64 + std::countr_zero(bits));
  }

  void add_to_slot(std::size_t slot, const WideSum& digits) {
    std::uint64_t& word = used_[slot / 64];
    const std::uint64_t bit = std::uint64_t{1} << (slot % 64);
    if ((word & bit) != 0) {
      sums_[slot].add(digits);
      return;
    }
    word |= bit;
    used_words_[slot / 64 / 64] |= std::uint64_t{1} << (slot / 64 % 64);
    sums_[slot] = digits;
  }
  void spill(std::size_t window);
  // Adds up a window's terms. False if it has none.
  bool load(std::size_t window);

  Context* context_;
  unsigned window_bits_;
  Buffer<WideSum> sums_;
  Buffer<std::uint64_t> used_;        // a bit for each sum
  Buffer<std::uint64_t> used_words_;  // a bit for each word of those, so that a thin level costs little
  Buffer<std::uint32_t> filled_;      // terms in each window's frame
  std::size_t frame_terms_;
  Buffer<NodeTerm> waiting_;
  Buffer<std::byte> reading_;
  Claim streams_claim_;
  std::vector<std::optional<FrameStream>> spilled_;
};

}  // namespace graphmill
