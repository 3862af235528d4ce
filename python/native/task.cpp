#include "task.hpp"

#include <chrono>

namespace graphmill::python {

Task::Task(Work work, std::optional<Graph> graph, std::size_t bar_width)
    : graph_(std::move(graph)), bar_width_(bar_width), thread_([this, work = std::move(work)]() mutable {
        // What the work holds, such as an Arrow stream, is let go before it is said to have ended.
        run(std::exchange(work, nullptr));
        const std::scoped_lock lock(mutex_);
        ended_ = true;
        ending_.notify_all();
      }) {}

Task::~Task() {
  cancel();
  thread_.join();
}

void Task::run(const Work& work) {
  try {
    outcome_.ending.status = command::Status::done;
    work(*this, outcome_);
  } catch (...) {
    outcome_ = {};
    outcome_.ending = command::ending_of(std::current_exception());
  }
}

bool Task::wait(double seconds) {
  std::unique_lock lock(mutex_);
  return ending_.wait_for(lock, std::chrono::duration<double>(seconds), [this] { return ended_; });
}

void Task::post(std::string_view kind, std::string_view text) {
  const std::scoped_lock lock(mutex_);
  if (!messages_.empty() && messages_.back().first == "bar") messages_.pop_back();
  messages_.emplace_back(kind, text);
}

std::deque<Task::Message> Task::take_messages() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(messages_, {});
}

}  // namespace graphmill::python
