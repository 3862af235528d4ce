// Work on a thread of its own, which never touches Python. The interpreter's thread looks in now and then, so it can
// run signal handlers and other threads, and it shows the messages itself.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <utility>

#include "caller.hpp"
#include "held_rows.hpp"
#include "process.hpp"

namespace graphmill::python {

// Whichever of these the work makes.
struct Outcome {
  command::Ending ending;
  std::string stats;  // JSON
  std::optional<Graph> graph;
  std::shared_ptr<HeldRows> rows;
};

class Task final : private command::Caller {
 public:
  // Its kind is "bar", "note" or "warning".
  using Message = std::pair<std::string, std::string>;
  using Work = std::function<void(command::Caller& caller, Outcome& outcome)>;

  // `bar_width` is 0 if nobody is watching.
  Task(Work work, std::optional<Graph> graph, std::size_t bar_width);
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  // Cancels, and waits.
  ~Task() override;

  // Returns whether the work has ended.
  bool wait(double seconds);
  void cancel() { cancelled_ = true; }
  std::deque<Message> take_messages();
  // Once the work has ended.
  [[nodiscard]] const Outcome& outcome() const { return outcome_; }

 private:
  [[nodiscard]] bool wants_notes() const override { return false; }
  [[nodiscard]] bool wants_bar() const override { return bar_width_ > 0; }
  [[nodiscard]] std::size_t bar_width() const override { return bar_width_; }
  void draw_bar(std::string_view line) override { post("bar", line); }
  void say(std::string_view line) override { post("note", line); }
  void warn(std::string_view message) override { post("warning", message); }
  [[nodiscard]] const std::atomic<bool>& cancellation() const override { return cancelled_; }
  [[nodiscard]] std::optional<Graph> graph() const override { return graph_; }

  void run(const Work& work);
  void post(std::string_view kind, std::string_view text);

  std::optional<Graph> graph_;
  std::size_t bar_width_;
  std::atomic<bool> cancelled_ = false;
  Outcome outcome_;
  std::mutex mutex_;
  std::condition_variable ending_;
  bool ended_ = false;
  std::deque<Message> messages_;
  std::thread thread_;
};

}  // namespace graphmill::python
