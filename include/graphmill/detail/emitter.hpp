// Not for users: the `emit` that a program's map() receives.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "graphmill/detail/kernel.hpp"
#include "graphmill/detail/sort_key.hpp"
#include "graphmill/error.hpp"

namespace graphmill::detail {

template <class Program>
concept Combining = requires(typename Program::Message message) { Program::combine(message, message); };

// Messages to all of a node's targets wait here. A loop over one node's few arcs would end at an unforeseeable point,
// and one over many nodes' arcs keeps many cache misses under way. An entry is a message and up to kStep targets.
template <class Message>
struct Broadcasts {
  static constexpr std::size_t kEntries = 64;
  static constexpr std::size_t kStep = 32;
  static constexpr std::size_t kArcs = kEntries * kStep;
  static_assert(kStep <= Records::kLookahead && kArcs % 64 == 0);

  alignas(Message) std::array<std::byte, kEntries * sizeof(Message)> messages;
  std::array<Node, kArcs> targets;
  std::array<std::uint8_t, kArcs> entries;
};

// It lives on the stack for one block, so that the compiler keeps its fields in registers.
template <class Program>
class Emitter {
  using Message = typename Program::Message;
  using Waiting = Broadcasts<Message>;

 public:
  Emitter(Outbox& outbox, std::uint64_t nodes, Waiting& waiting)
      : outbox_(&outbox),
        slots_(slots_of(outbox)),
        slot_count_(std::size_t{outbox.near_nodes} + kSpareSlots + outbox.hot_nodes),
        near_first_(outbox.near_first),
        near_nodes_(outbox.near_nodes),
        nodes_(nodes),
        waiting_(&waiting) {}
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
    if constexpr (Combining<Program>) {
      if (slot_count_ != kSpareSlots) return hold(out.targets.data(), out.size(), message);
    }
    sent_ += out.size();
    for (const Node target : out.targets) post(*outbox_, target, message);
  }

  // Sends what waits. The last call comes after the last map().
  [[gnu::always_inline]] void flush() {
    if constexpr (Combining<Program>) {
      if (arcs_ != 0) deliver(*waiting_, arcs_, *outbox_);
      arcs_ = entries_ = 0;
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

  // Combines message(i) into *slot(i), which is fetched well before.
  [[gnu::always_inline]] static void fold_ahead(std::size_t count, auto slot, auto message) {
    const std::size_t ahead = std::min<std::size_t>(count, 64);
    for (std::size_t i = 0; i < ahead; ++i) __builtin_prefetch(slot(i), 1);
    std::size_t i = 0;
#pragma GCC unroll 4
    for (; i < count - ahead; ++i) {
      __builtin_prefetch(slot(i + ahead), 1);
      *slot(i) = Program::combine(*slot(i), message(i));
    }
#pragma GCC unroll 4
    for (; i < count; ++i) *slot(i) = Program::combine(*slot(i), message(i));
  }

 private:
  static Message* slots_of(const Outbox& outbox) {
    if (outbox.hot == nullptr) return nullptr;
    return reinterpret_cast<Message*>(outbox.hot) - kSpareSlots - outbox.near_nodes;
  }

  // A node's arcs mix near and hot targets, so the choice between those must not be a branch.
  [[gnu::always_inline]] void send(Node target, const Message& message) {
    const bool near = target - near_first_ < near_nodes_;
    const std::size_t in_ring = target & (near_nodes_ - 1);
    const std::size_t in_prefix = target + near_nodes_ + kSpareSlots;
    const std::size_t slot = __builtin_expect_with_probability(near ? 1 : 0, 1, 0.5) != 0 ? in_ring : in_prefix;
    if constexpr (Combining<Program>) {
      if (slot < slot_count_) {
        slots_[slot] = Program::combine(slots_[slot], message);
        return;
      }
    }
    post(*outbox_, target, message);
  }

  // It always copies a whole step, and the next entry overwrites what is too much.
  [[gnu::always_inline]] void hold(const Node* targets, std::size_t count, const Message& message) {
    for (;; targets += Waiting::kStep, count -= Waiting::kStep) {
      std::memcpy(&waiting_->messages[entries_ * sizeof message], &message, sizeof message);
      std::memcpy(&waiting_->targets[arcs_], targets, Waiting::kStep * sizeof(Node));
      std::memset(&waiting_->entries[arcs_], static_cast<int>(entries_), Waiting::kStep);
      arcs_ += std::min(count, Waiting::kStep);
      if (++entries_ == Waiting::kEntries) flush();
      if (count <= Waiting::kStep) return;
    }
  }

  [[gnu::noinline]] static void deliver(const Waiting& waiting, std::size_t arcs, Outbox& outbox) {
    std::array<std::uint32_t, Waiting::kArcs> places;
    std::array<std::uint64_t, Waiting::kArcs / 64> slotless;
    find_slots(outbox, waiting.targets.data(), arcs, places.data(), slotless.data());
    const auto* const messages = reinterpret_cast<const Message*>(waiting.messages.data());
    Message* const slots = slots_of(outbox);
    fold_ahead(
        arcs, [&](std::size_t i) { return slots + places[i]; },
        [&](std::size_t i) -> const Message& { return messages[waiting.entries[i]]; });
    for (std::size_t base = 0; base < arcs; base += 64) {
      for (std::uint64_t bits = slotless[base / 64]; bits != 0; bits &= bits - 1) {
        const std::size_t i = base + static_cast<std::size_t>(std::countr_zero(bits));
        post(outbox, waiting.targets[i], messages[waiting.entries[i]]);
      }
    }
    outbox.sent += arcs;
  }

  Outbox* outbox_;
  Message* slots_;  // the ring, the spare ones and the hot prefix
  std::size_t slot_count_;
  std::size_t near_first_;
  std::size_t near_nodes_;
  std::uint64_t nodes_;
  std::uint64_t sent_ = 0;
  Waiting* waiting_;
  std::size_t entries_ = 0;
  std::size_t arcs_ = 0;
};

}  // namespace graphmill::detail
