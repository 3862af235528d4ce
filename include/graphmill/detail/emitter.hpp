// Not for users: the `emit` that a program's map() receives.
#pragma once

#include <algorithm>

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
        hot_(reinterpret_cast<Message*>(outbox.hot)),
        hot_nodes_(outbox.hot_nodes),
        window_bits_(outbox.window_bits),
        bins_(outbox.bins),
        nodes_(nodes) {}
  Emitter(const Emitter&) = delete;
  Emitter& operator=(const Emitter&) = delete;
  ~Emitter() { outbox_->sent += sent_; }

  [[gnu::always_inline]] void operator()(Node target, const Message& message) {
    ++sent_;
    if (target < hot_nodes_) return combine(target, message);
    if (target >= nodes_) throw UsageError("a vertex program sent a message to a node that does not exist");
    post(target, message);
  }

  // `out` must be the one that map() was given.
  [[gnu::always_inline]] void operator()(const Edges& out, const Message message) {
    sent_ += out.size();
    const Node* target = out.targets.data();
    const Node* const end = target + out.size();
    // Targets ascend, so the hot ones come first. The block goes on past this node, and so does the prefetching.
    for (; target != end && *target < hot_nodes_; ++target) {
      __builtin_prefetch(hot_ + std::min(target[Records::kLookahead], hot_nodes_), 1);
      combine(*target, message);
    }
    for (; target != end; ++target) {
      __builtin_prefetch(hot_ + std::min(target[Records::kLookahead], hot_nodes_), 1);
      post(*target, message);
    }
  }

 private:
  [[gnu::always_inline]] void combine(Node target, const Message& message) {
    if constexpr (Combining<Program>) hot_[target] = Program::combine(hot_[target], message);
  }

  [[gnu::always_inline]] void post(Node target, const Message& message) {
    Bin& bin = bins_[std::uint64_t{target} >> window_bits_];
    if (bin.size == bin.capacity) [[unlikely]] {
      outbox_->make_room(bin);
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

  Outbox* outbox_;
  Message* hot_;
  Node hot_nodes_;
  unsigned window_bits_;
  Bin* bins_;
  std::uint64_t nodes_;
  std::uint64_t sent_ = 0;
};

}  // namespace graphmill::detail
