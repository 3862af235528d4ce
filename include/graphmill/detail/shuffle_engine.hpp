// Not for users: what Shuffle and join() do for messages and states of any width.
#pragma once

#include <cstring>
#include <functional>
#include <memory>

#include "graphmill/detail/pages.hpp"

namespace graphmill::detail {

// Takes messages for the nodes of a column, and brings each together with its node's state.
class ColumnShuffle {
 public:
  // The window holds the targets of all the `messages`. In a join it has no bits.
  using Meet = std::function<void(unsigned worker, const Bin& messages, const Page& window)>;
  enum class Use { scatter, join };

  ColumnShuffle(const NodeFile& column, std::size_t message_bytes, std::size_t memory, Use use);
  ColumnShuffle(ColumnShuffle&& other) noexcept;
  ColumnShuffle& operator=(ColumnShuffle&& other) noexcept;
  ~ColumnShuffle();

  template <class Message>
  void send(unsigned worker, Node target, const Message& message) {
    static_assert(std::is_trivially_copyable_v<Message> && sizeof(Message) <= kMaxStateBytes);
    std::memcpy(post(worker, target, sizeof message), &message, sizeof message);
  }
  // Returns where the message goes.
  std::byte* post(unsigned worker, Node target, std::size_t message_bytes) {
    if (target >= nodes_) refuse(target);
    Bin& bin = bins_[worker][std::uint64_t{target} >> bin_bits_];
    if (bin.size == bin.capacity) [[unlikely]] {
      make_space(worker, bin);
    }
    return bin.add(target, message_bytes);
  }

  // For a join: the states of the first nodes are in memory from the start, so nothing need be posted to those.
  [[nodiscard]] Node resident_nodes() const { return resident_nodes_; }
  [[nodiscard]] const std::byte* resident_states() const { return resident_states_; }

  // Each window of nodes is met by one thread, and written back.
  void scatter(NodeFile& column, const Meet& meet);
  // Each is met by all threads.
  void join(const NodeFile& column, const Meet& meet);

 private:
  class State;
  void make_space(unsigned worker, Bin& bin);
  [[noreturn]] static void refuse(Node target);

  std::unique_ptr<State> state_;
  std::vector<Bin*> bins_;  // by worker
  unsigned bin_bits_ = 0;
  std::uint64_t nodes_ = 0;
  Node resident_nodes_ = 0;
  const std::byte* resident_states_ = nullptr;
};

// Calls take(state, node, message) for each message, with the states fetched ahead.
template <class State, class Message, class Take>
void meet_states(const Bin& bin, const Page& window, const Take& take) {
  const Node first = window.first;
  constexpr std::uint32_t kAhead = 24;
  const Node* const targets = bin.targets;
  const auto* const messages = reinterpret_cast<const Message*>(bin.messages);
  auto* const states = reinterpret_cast<State*>(window.states);
  for (std::uint32_t i = 0, size = bin.size; i < size; ++i) {
    if (i + kAhead < size) __builtin_prefetch(states + (targets[i + kAhead] - first));
    take(states[targets[i] - first], targets[i], messages[i]);
  }
}

}  // namespace graphmill::detail
