// Lets threads that work on numbered slices do one step of each in the slices' order.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>

#include "io/context.hpp"

namespace graphmill {

// For use inside Context::parallel. Every slice from 0 up must run its step.
class SliceOrder {
 public:
  explicit SliceOrder(const Context& context) : context_(&context) {}

  // Returns once all earlier slices have run their steps. No later one runs its step until this one has.
  std::unique_lock<std::mutex> await(std::uint64_t number) {
    std::unique_lock lock(mutex_);
    while (!changed_.wait_for(lock, kPatience, [&] { return next_ == number; })) context_->check();
    return lock;
  }

  template <class Step>
  void run(std::uint64_t number, const Step& step) {
    std::unique_lock lock = await(number);
    step();
    ++next_;
    lock.unlock();
    changed_.notify_all();
  }

 private:
  // A thread that fails never runs its step, so the others look up now and then.
  static constexpr std::chrono::milliseconds kPatience{20};

  const Context* context_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::uint64_t next_ = 0;
};

}  // namespace graphmill
