// A list that is written and then read in order. It is in memory while it is short, and goes on in scratch: one node
// of a large crawl may have millions of successors.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "external/spool.hpp"
#include "graphmill/types.hpp"

namespace graphmill {

class NumberList {
 public:
  // What its tail takes while it is written or read.
  static constexpr std::size_t kTailBytes = kMiB;

  class Cursor {
   public:
    Cursor() = default;
    explicit Cursor(const NumberList& list)
        : next_(list.head_.data()), end_(next_ + list.held_), tail_(list.tail_ ? &*list.tail_ : nullptr) {}

    // kNoNode after the last.
    std::uint32_t next() { return next_ != end_ || refill() ? *next_++ : kNoNode; }

   private:
    bool refill() {
      if (tail_ == nullptr) return false;
      if (!reader_) reader_ = tail_->read();
      const std::span<const std::uint32_t> frame = reader_->take();
      next_ = frame.data();
      end_ = next_ + frame.size();
      return !frame.empty();
    }

    const std::uint32_t* next_ = nullptr;
    const std::uint32_t* end_ = nullptr;
    const Spool<std::uint32_t>* tail_ = nullptr;
    std::optional<Spool<std::uint32_t>::Reader> reader_;
  };

  NumberList(Context& context, std::span<std::uint32_t> head) : context_(&context), head_(head) {}

  void clear() {
    held_ = 0;
    tail_.reset();
  }
  void push(std::uint64_t number) {
    if (held_ < head_.size()) [[likely]] {
      head_[held_++] = static_cast<std::uint32_t>(number);
      return;
    }
    if (!tail_) tail_.emplace(*context_);
    tail_->push(static_cast<std::uint32_t>(number));
  }
  // Call before reading.
  void finish() {
    if (tail_) tail_->finish();
  }
  [[nodiscard]] std::uint64_t size() const { return held_ + (tail_ ? tail_->size() : 0); }

 private:
  Context* context_;
  std::span<std::uint32_t> head_;
  std::size_t held_ = 0;
  std::optional<Spool<std::uint32_t>> tail_;
};

}  // namespace graphmill
