// What the reducer of a program without a combiner receives.
#pragma once

#include <cstddef>
#include <iterator>

#include "graphmill/detail/kernel.hpp"
#include "graphmill/detail/sort_key.hpp"

namespace graphmill {

// One node's messages in ascending order, streamed from disk: a range for a single pass. Any left unread are dropped.
template <class Message>
class Messages {
 public:
  class Iterator {
   public:
    using value_type = Message;
    using difference_type = std::ptrdiff_t;

    explicit Iterator(Messages& messages) : messages_(&messages) {}
    Message operator*() const { return messages_->front(); }
    Iterator& operator++() {
      messages_->pop();
      return *this;
    }
    void operator++(int) { messages_->pop(); }
    bool operator==(std::default_sentinel_t /*end*/) const { return messages_->empty(); }

   private:
    Messages* messages_;
  };

  Messages(detail::Feed& feed, Node node) : feed_(&feed), node_(node) {}

  [[nodiscard]] bool empty() const { return feed_->target() != node_; }
  [[nodiscard]] Message front() const {
    Message message{};
    const std::uint32_t* words = feed_->keys + feed_->at * detail::key_words<Message>();
    detail::get_key(message, words);
    return message;
  }
  void pop() { feed_->pop(); }

  Iterator begin() { return Iterator(*this); }
  std::default_sentinel_t end() { return {}; }

 private:
  detail::Feed* feed_;
  Node node_;
};

}  // namespace graphmill
