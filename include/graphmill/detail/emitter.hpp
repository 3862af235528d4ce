// Not for users: the `emit` that a program's map() receives.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "graphmill/detail/kernel.hpp"
#include "graphmill/detail/sort_key.hpp"
#include "graphmill/error.hpp"

namespace graphmill::detail {

template <class Program>
concept Combining = requires(typename Program::Message message) { Program::combine(message, message); };

[[noreturn]] inline void refuse_stray_message() {
  throw UsageError("a vertex program sent a message to a node that does not exist");
}

// Messages wait here to be combined. A loop over one node's few arcs would end at an unforeseeable point, while one
// over many nodes' arcs can fetch their slots ahead. An entry is a message, and has up to kStep targets. Entry 0 is
// kNothing.
template <class Message>
struct Waiting {
  static constexpr std::size_t kEntries = std::clamp<std::size_t>(4096 / sizeof(Message), 2, 256);
  static constexpr std::size_t kStep = Records::kLookahead;
  static constexpr std::size_t kArcs = 2048;

  alignas(Message) std::array<std::byte, kEntries * sizeof(Message)> messages;
  std::array<Node, kArcs> targets;
  std::array<std::uint8_t, kArcs> entries;  // of each target
};

// It lives on the stack for one block, so that the compiler keeps its fields in registers.
template <class Program>
class Emitter {
  using Message = typename Program::Message;
  using Pending = Waiting<Message>;

 public:
  // `stored` are targets from the graph, which can be read for Records::kLookahead items past their end.
  Emitter(Outbox& outbox, std::uint64_t nodes, std::span<const Node> stored, Pending& buffer)
      : outbox_(&outbox),
        stored_(stored),
        buffer_(&buffer),
        has_slots_(outbox.near_nodes != 0 || outbox.hot_nodes != 0),
        nodes_(nodes) {}
  Emitter(const Emitter&) = delete;
  Emitter& operator=(const Emitter&) = delete;
  ~Emitter() = default;

  [[gnu::always_inline]] void operator()(Node target, const Message& message) {
    if (target >= nodes_) refuse_stray_message();
    ++sent_;
    if (Combining<Program> && has_slots_) return hold<1>(&target, 1, message);
    post(*outbox_, target, message);
  }

  [[gnu::always_inline]] void operator()(const Edges& out, const Message message) {
    if (!is_stored(out.targets)) [[unlikely]] {
      for (const Node target : out.targets) (*this)(target, message);
      return;
    }
    sent_ += out.size();
    if (Combining<Program> && has_slots_) {
      const Node* targets = out.targets.data();
      for (std::size_t left = out.size();; left -= Pending::kStep, targets += Pending::kStep) {
        hold<Pending::kStep>(targets, std::min(left, Pending::kStep), message);
        if (left <= Pending::kStep) return;
      }
    }
    for (const Node target : out.targets) post(*outbox_, target, message);
  }

  // After the last map().
  [[gnu::always_inline]] void finish() {
    if (arcs_ != 0) deliver(*buffer_, arcs_, *outbox_);
    outbox_->sent += sent_;
  }

  [[gnu::always_inline]] static void post(Outbox& outbox, Node target, const Message& message) {
    Bin& bin = outbox.bins[std::uint64_t{target} >> outbox.window_bits];
    if (bin.size == bin.capacity) [[unlikely]] {
      outbox.make_space(bin);
    }
    if constexpr (Combining<Program>) {
      *reinterpret_cast<Message*>(bin.add(target, sizeof message)) = message;
    } else {
      auto* words = reinterpret_cast<std::uint32_t*>(bin.add(target, key_words<Message>() * sizeof(std::uint32_t)));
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
    for (; i < count; ++i) *slot(i) = Program::combine(*slot(i), message(i));
  }

 private:
  [[nodiscard]] bool is_stored(std::span<const Node> targets) const {
    return reinterpret_cast<std::uintptr_t>(targets.data()) - reinterpret_cast<std::uintptr_t>(stored_.data()) <=
           stored_.size_bytes();
  }

  // It copies kCopied targets whatever their count, and the next entry overwrites what is too much.
  template <std::size_t kCopied>
  [[gnu::always_inline]] void hold(const Node* targets, std::size_t count, const Message& message) {
    if constexpr (Combining<Program>)
      std::memcpy(&buffer_->messages[entries_ * sizeof message], &message, sizeof message);
    std::memcpy(&buffer_->targets[arcs_], targets, kCopied * sizeof(Node));
    std::memset(&buffer_->entries[arcs_], static_cast<int>(entries_), kCopied);
    arcs_ += count;
    if (++entries_ < Pending::kEntries && arcs_ <= Pending::kArcs - Pending::kStep) return;
    deliver(*buffer_, arcs_, *outbox_);
    arcs_ = 0;
    entries_ = 1;
  }

  [[gnu::noinline]] static void deliver([[maybe_unused]] Pending& buffer, [[maybe_unused]] std::size_t arcs,
                                        [[maybe_unused]] Outbox& outbox) {
    if constexpr (Combining<Program>) {
      std::array<std::uint32_t, Pending::kArcs> places;
      std::array<std::uint64_t, Pending::kArcs / 64> slotless;
      find_slots(outbox, buffer.targets.data(), arcs, places.data(), slotless.data());
      Message* const slots = reinterpret_cast<Message*>(outbox.hot) - kSpareSlots - outbox.near_nodes;
      const auto message = [&](std::size_t i) -> const Message& {
        return reinterpret_cast<const Message*>(buffer.messages.data())[buffer.entries[i]];
      };
      for (std::size_t base = 0; base < arcs; base += 64) {
        for (std::uint64_t bits = slotless[base / 64]; bits != 0; bits &= bits - 1) {
          const std::size_t i = base + static_cast<std::size_t>(std::countr_zero(bits));
          post(outbox, buffer.targets[i], message(i));
          buffer.entries[i] = 0;  // a program must never see messages to different nodes combined
        }
      }
      const Message nothing = Program::kNothing;
      std::memcpy(buffer.messages.data(), &nothing, sizeof nothing);
      fold_ahead(
          arcs, [&](std::size_t i) { return slots + places[i]; }, message);
    }
  }

  Outbox* outbox_;
  std::span<const Node> stored_;
  Pending* buffer_;
  bool has_slots_;
  std::uint64_t nodes_;
  std::uint64_t sent_ = 0;
  std::size_t entries_ = 1;
  std::size_t arcs_ = 0;
};

}  // namespace graphmill::detail
