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
  using Room = Waiting<Message>;

 public:
  Emitter(Outbox& outbox, std::uint64_t nodes, Room& room)
      : outbox_(&outbox), room_(&room), has_slots_(outbox.near_nodes != 0 || outbox.hot_nodes != 0), nodes_(nodes) {}
  Emitter(const Emitter&) = delete;
  Emitter& operator=(const Emitter&) = delete;
  ~Emitter() = default;

  [[gnu::always_inline]] void operator()(Node target, const Message& message) {
    if (target >= nodes_) throw UsageError("a vertex program sent a message to a node that does not exist");
    ++sent_;
    if (Combining<Program> && has_slots_) return hold<1>(&target, 1, message);
    post(*outbox_, target, message);
  }

  // `out` must be the one that map() was given.
  [[gnu::always_inline]] void operator()(const Edges& out, const Message message) {
    sent_ += out.size();
    if (Combining<Program> && has_slots_) {
      const Node* targets = out.targets.data();
      for (std::size_t left = out.size();; left -= Room::kStep, targets += Room::kStep) {
        hold<Room::kStep>(targets, std::min(left, Room::kStep), message);
        if (left <= Room::kStep) return;
      }
    }
    for (const Node target : out.targets) post(*outbox_, target, message);
  }

  // After the last map().
  [[gnu::always_inline]] void finish() {
    if (arcs_ != 0) deliver(*room_, arcs_, *outbox_);
    outbox_->sent += sent_;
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
    for (; i < count; ++i) *slot(i) = Program::combine(*slot(i), message(i));
  }

 private:
  // It copies kCopied targets whatever their count, and the next entry overwrites what is too much.
  template <std::size_t kCopied>
  [[gnu::always_inline]] void hold(const Node* targets, std::size_t count, const Message& message) {
    if constexpr (Combining<Program>)
      std::memcpy(&room_->messages[entries_ * sizeof message], &message, sizeof message);
    std::memcpy(&room_->targets[arcs_], targets, kCopied * sizeof(Node));
    std::memset(&room_->entries[arcs_], static_cast<int>(entries_), kCopied);
    arcs_ += count;
    if (++entries_ < Room::kEntries && arcs_ <= Room::kArcs - Room::kStep) return;
    deliver(*room_, arcs_, *outbox_);
    arcs_ = 0;
    entries_ = 1;
  }

  [[gnu::noinline]] static void deliver([[maybe_unused]] Room& room, [[maybe_unused]] std::size_t arcs,
                                        [[maybe_unused]] Outbox& outbox) {
    if constexpr (Combining<Program>) {
      std::array<std::uint32_t, Room::kArcs> places;
      std::array<std::uint64_t, Room::kArcs / 64> slotless;
      find_slots(outbox, room.targets.data(), arcs, places.data(), slotless.data());
      Message* const slots = reinterpret_cast<Message*>(outbox.hot) - kSpareSlots - outbox.near_nodes;
      const auto message = [&](std::size_t i) -> const Message& {
        return reinterpret_cast<const Message*>(room.messages.data())[room.entries[i]];
      };
      for (std::size_t base = 0; base < arcs; base += 64) {
        for (std::uint64_t bits = slotless[base / 64]; bits != 0; bits &= bits - 1) {
          const std::size_t i = base + static_cast<std::size_t>(std::countr_zero(bits));
          post(outbox, room.targets[i], message(i));
          room.entries[i] = 0;  // a program must never see messages to different nodes combined
        }
      }
      const Message nothing = Program::kNothing;
      std::memcpy(room.messages.data(), &nothing, sizeof nothing);
      fold_ahead(
          arcs, [&](std::size_t i) { return slots + places[i]; }, message);
    }
  }

  Outbox* outbox_;
  Room* room_;
  bool has_slots_;
  std::uint64_t nodes_;
  std::uint64_t sent_ = 0;
  std::size_t entries_ = 1;
  std::size_t arcs_ = 0;
};

}  // namespace graphmill::detail
