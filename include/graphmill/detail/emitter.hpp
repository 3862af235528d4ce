// Not for users: the `emit` that a program's map() receives.
#pragma once

#include <algorithm>
#include <cstring>
#include <limits>
#include <type_traits>

#include "graphmill/detail/kernel.hpp"
#include "graphmill/detail/sort_key.hpp"
#include "graphmill/error.hpp"

namespace graphmill::detail {

template <class Program>
concept Combining = requires(typename Program::Message message) { Program::combine(message, message); };

// It lives on the stack for one block, so that the compiler keeps the outbox's fields in registers.
template <class Program>
class Emitter {
  using Message = typename Program::Message;

 public:
  Emitter(Outbox& outbox, std::uint64_t nodes)
      : outbox_(&outbox),
        slots_(reinterpret_cast<Message*>(outbox.hot) - outbox.near_nodes),
        slot_count_(std::size_t{outbox.near_nodes} + outbox.hot_nodes),
        near_first_(outbox.near_first),
        near_nodes_(outbox.near_nodes),
        nodes_(nodes) {}
  Emitter(const Emitter&) = delete;
  Emitter& operator=(const Emitter&) = delete;
  ~Emitter() { outbox_->sent += sent_; }

  [[gnu::always_inline]] void operator()(Node target, const Message& message) {
    if (target >= nodes_) throw UsageError("a vertex program sent a message to a node that does not exist");
    ++sent_;
    send(target, message);
  }

  // `out` must be the one that map() was given.
  [[gnu::always_inline]] void operator()(const Edges& out, const Message message) {
    sent_ += out.size();
    const Node* target = out.targets.data();
    const Node* const end = target + out.size();
    if (near_nodes_ != 0) return send_all(target, end, message);
    // Targets ascend, so the hot ones come first. The block goes on past this node, and so does the prefetching.
    for (; target != end && *target < slot_count_; ++target) {
      __builtin_prefetch(slots_ + std::min<std::size_t>(target[Records::kLookahead], slot_count_), 1);
      combine(*target, message);
    }
    for (; target != end; ++target) {
      __builtin_prefetch(slots_ + std::min<std::size_t>(target[Records::kLookahead], slot_count_), 1);
      post(*outbox_, *target, message);
    }
  }

  [[gnu::always_inline]] static void post(Outbox& outbox, Node target, const Message& message) {
    Bin& bin = outbox.bins[std::uint64_t{target} >> outbox.window_bits];
    if (bin.size == bin.capacity) [[unlikely]] {
      outbox.make_room(bin);
    }
    const std::size_t at = bin.size++;
    bin.targets[at] = target;
    if constexpr (Combining<Program>) {
      reinterpret_cast<Message*>(bin.messages)[at] = message;
    } else {
      auto* words = reinterpret_cast<std::uint32_t*>(bin.messages) + at * key_words<Message>();
      put_key(message, words);
    }
  }

 private:
  static constexpr std::int32_t kNoSlot = std::numeric_limits<std::int32_t>::max();

  // A node's arcs mix near and hot targets, so the choice between those must not be a branch.
  [[gnu::always_inline]] void send(Node target, const Message& message) {
    const bool near = target - near_first_ < near_nodes_;
    const std::size_t in_ring = target & (near_nodes_ - 1);
    const std::size_t in_prefix = target + near_nodes_;
    const std::size_t slot = __builtin_expect_with_probability(near ? 1 : 0, 1, 0.5) != 0 ? in_ring : in_prefix;
    if (slot < slot_count_) {
      combine(slot, message);
    } else {
      post(*outbox_, target, message);
    }
  }

  [[gnu::always_inline]] void send_all(const Node* target, const Node* end, const Message& message) {
    if constexpr (Combining<Program> && std::is_unsigned_v<Message>) {
      while ((target = combine_fours(target, end, message)) != end) post(*outbox_, *target++, message);
    } else {
      for (; target != end; ++target) send(*target, message);
    }
  }

  // Combines four targets at a time, and stops at the first that has no slot. Lanes past the last target go to the
  // spare slots, which saves a loop of unforeseeable length. It calls nothing, so all that it needs stays in registers.
  [[gnu::always_inline]] const Node* combine_fours(const Node* target, const Node* end, Message message) {
    using Lanes [[gnu::vector_size(4 * kSpareSlots)]] = std::int32_t;
    using Nodes [[gnu::vector_size(4 * kSpareSlots)]] = Node;
    constexpr Lanes kLane{0, 1, 2, 3};
    const auto near_nodes = static_cast<Node>(near_nodes_);
    const auto hot_nodes = static_cast<Node>(std::min<std::size_t>(slot_count_, kNoSlot) - near_nodes_);
    for (; target < end; target += kSpareSlots) {
      Nodes nodes;
      std::memcpy(&nodes, target, sizeof nodes);
      const Nodes in_prefix = nodes < hot_nodes ? nodes + near_nodes : kNoSlot;
      const Nodes slot = nodes - static_cast<Node>(near_first_) < near_nodes ? nodes & (near_nodes - 1) : in_prefix;
      const Lanes used = kLane < static_cast<std::int32_t>(end - target) ? Lanes(slot) : ~kLane;
#pragma GCC unroll 4
      for (unsigned lane = 0; lane < kSpareSlots; ++lane) {
        if (used[lane] == kNoSlot) [[unlikely]]
          return target + lane;
        slots_[used[lane]] = Program::combine(slots_[used[lane]], message);
      }
    }
    return end;
  }

  [[gnu::always_inline]] void combine(std::size_t slot, const Message& message) {
    if constexpr (Combining<Program>) slots_[slot] = Program::combine(slots_[slot], message);
  }

  Outbox* outbox_;
  Message* slots_;  // the ring, and then the hot prefix
  std::size_t slot_count_;
  std::size_t near_first_;
  std::size_t near_nodes_;
  std::uint64_t nodes_;
  std::uint64_t sent_ = 0;
};

}  // namespace graphmill::detail
