// The shuffle of rounds that may be of any width, from one message to billions. A few messages are sorted in place, at
// next to no fixed cost, and more go through external sorts. Unless they are very few, all threads read them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <vector>

#include "graphmill/types.hpp"
#include "sort/key_sorter.hpp"

namespace graphmill {

// A message is a sort key whose top 32 bits are the node that it is for.
constexpr Node addressee(std::uint64_t key) { return high_half(key); }
constexpr Node addressee(const WideKey& key) { return high_half(key.high); }

// Inboxes get whole runs of this many nodes, so that each has pages of its own and a fair part of any range.
inline constexpr Node kMailboxRun = 4096;

// All the messages to some of the nodes, in ascending order.
template <class Key>
class Inbox {
 public:
  explicit Inbox(std::span<const Key> keys) : keys_(keys) {}
  explicit Inbox(KeySorter<Key>& sorter) : sorter_(&sorter) {}

  [[nodiscard]] bool empty() const { return sorter_ != nullptr ? sorter_->empty() : keys_.empty(); }
  // Whom the next message is for; kNoNode at the end.
  [[nodiscard]] Node node() const { return empty() ? kNoNode : addressee(front()); }
  Key take() {
    const Key key = front();
    if (sorter_ != nullptr) {
      sorter_->pop();
    } else {
      keys_ = keys_.subspan(1);
    }
    return key;
  }
  // Drops what is left of a node's messages.
  void skip(Node skipped) {
    while (node() == skipped) take();
  }

 private:
  [[nodiscard]] const Key& front() const { return sorter_ != nullptr ? sorter_->front() : keys_.front(); }

  std::span<const Key> keys_;
  KeySorter<Key>* sorter_ = nullptr;
};

template <class Key>
class Mailbox {
 public:
  // It always takes one part in kIdleShare of `memory`. A wide round's messages take `memory` until they are read.
  static constexpr std::size_t kIdleShare = 4;

  Mailbox(Context& context, std::size_t memory)
      : context_(&context),
        memory_(memory),
        lane_keys_(std::clamp(memory / kIdleShare / 2 / context.threads() / sizeof(Key), kFewKeys, kMostLaneKeys)),
        shards_(std::clamp<std::size_t>(memory / context.threads() / kLeastWriterBytes, std::min(2U, context.threads()),
                                        context.threads())),
        posted_(context.budget(), context.threads() * lane_keys_),
        sorted_(context.budget(), posted_.size()),
        lanes_(context.threads()) {}

  void post(unsigned worker, const Key& key) {
    std::size_t& size = lanes_[worker].size;
    if (size == lane_keys_) [[unlikely]] {
      overflow(worker);
    }
    posted_[worker * lane_keys_ + size++] = key;
  }

  [[nodiscard]] bool empty() const {
    return sorters_.empty() && std::ranges::all_of(lanes_, [](const Lane& lane) { return lane.size == 0; });
  }

  // Calls read(worker, inbox), from one thread or from several, which must empty it. What is posted meanwhile waits
  // for the next call. How runs are shared among inboxes depends on the settings, so no result may.
  template <class Read>
  void deliver(const Read& read) {
    if (sorters_.empty()) {
      deliver_in_place(gather(), read);
      return;
    }
    for (unsigned worker = 0; worker < lanes_.size(); ++worker) overflow(worker);
    std::vector<KeySorter<Key>> sorters = std::exchange(sorters_, {});
    for (KeySorter<Key>& sorter : sorters) sorter.sort();
    context_->for_each(sorters.size(), [&](unsigned worker, std::uint64_t shard) {
      Inbox<Key> inbox(sorters[shard]);
      read(worker, inbox);
    });
  }

 private:
  struct alignas(64) Lane {
    std::size_t size = 0;
  };

  // Up to here an insertion sort beats the vector sort's set-up.
  static constexpr std::size_t kFewKeys = 16;
  // About a millisecond of work, which pays for making sorters and waking threads.
  static constexpr std::size_t kMostLaneKeys = 32 * kKiB;
  static constexpr std::size_t kLeastWriterBytes = 256 * kKiB;
  // A message may cost a page from scratch, so these few are worth a thread.
  static constexpr std::size_t kLeastKeysAThread = 64;
  static constexpr std::size_t kPartsAThread = 2;

  std::span<const Key> gather() {
    Key* end = sorted_.data();
    for (std::size_t worker = 0; worker < lanes_.size(); ++worker)
      end = std::copy_n(&posted_[worker * lane_keys_], std::exchange(lanes_[worker].size, 0), end);
    const std::span<Key> keys(sorted_.data(), end);
    if (keys.size() > kFewKeys) {
      sort_keys(keys);
    } else {
      std::sort(keys.begin(), keys.end());
    }
    return keys;
  }

  template <class Read>
  void deliver_in_place(std::span<const Key> keys, const Read& read) {
    if (lanes_.size() == 1 || keys.size() < kLeastKeysAThread * lanes_.size()) {
      if (Inbox<Key> inbox(keys); !inbox.empty()) read(0, inbox);
      return;
    }
    const std::size_t parts = kPartsAThread * lanes_.size();
    const auto run_of = [](const Key& key) { return addressee(key) / kMailboxRun; };
    const auto start_of = [&](std::size_t part) {
      if (part == parts) return keys.end();
      return std::ranges::lower_bound(keys, run_of(keys[keys.size() * part / parts]), {}, run_of);
    };
    context_->for_each(parts, [&](unsigned worker, std::uint64_t part) {
      Inbox<Key> inbox(std::span(start_of(part), start_of(part + 1)));
      read(worker, inbox);
    });
  }

  [[gnu::noinline]] void overflow(unsigned worker) {
    {
      const std::scoped_lock lock(mutex_);
      while (sorters_.size() < shards_) sorters_.emplace_back(*context_, memory_ / shards_, context_->threads());
    }
    const auto shards = static_cast<Node>(shards_);
    for (const Key& key : posted_.span().subspan(worker * lane_keys_, std::exchange(lanes_[worker].size, 0)))
      sorters_[addressee(key) / kMailboxRun % shards].push(key, worker);
  }

  Context* context_;
  std::size_t memory_;
  std::size_t lane_keys_;
  std::size_t shards_;
  Buffer<Key> posted_;  // a lane for each worker
  Buffer<Key> sorted_;
  std::vector<Lane> lanes_;
  std::mutex mutex_;
  std::vector<KeySorter<Key>> sorters_;  // none until a lane overflows
};

}  // namespace graphmill
