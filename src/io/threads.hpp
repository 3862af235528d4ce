// Threads with small stacks, since std::thread's 8 MiB each would soon use up a limited address space.
// None starts before it has work, so a tiny run pays for none.
#pragma once

#include <pthread.h>

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <functional>
#include <list>
#include <mutex>

namespace graphmill {

// Joins when dropped. The body must not throw.
class Thread {
 public:
  explicit Thread(std::function<void()> body);
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  ~Thread();

 private:
  std::function<void()> body_;
  pthread_t handle_{};
};

// Runs one function on several threads at once, thousands of times a second if need be.
class WorkerPool {
 public:
  enum class Attendance {
    everyone,
    whoever_wakes,  // workers that have not begun when the caller's share is done are left out
  };

  // `spin` has a thread watch for a moment before it sleeps, which pays only if each has a CPU to itself.
  WorkerPool(unsigned workers, bool spin) : workers_(workers), spin_(spin) {}
  ~WorkerPool();

  // Worker 0 is the caller. `work` must not throw.
  void run(const std::function<void(unsigned worker)>& work, Attendance attendance);
  // Which worker this thread is; 0 outside any pool.
  static unsigned current_worker();

 private:
  void serve(unsigned worker, std::uint64_t served);
  template <class Condition>
  std::unique_lock<std::mutex> lock_when(std::condition_variable& signal, const Condition& condition);

  unsigned workers_;
  bool spin_;
  std::mutex mutex_;
  std::condition_variable begun_;
  std::condition_variable ended_;
  const std::function<void(unsigned)>* work_ = nullptr;  // null once latecomers are not wanted
  unsigned joined_ = 0;
  // Changed under the mutex, and atomic for those who spin.
  std::atomic<std::uint64_t> runs_ = 0;
  std::atomic<unsigned> left_ = 0;
  std::atomic<bool> stopping_ = false;
  std::list<Thread> threads_;
};

// Runs tasks that mostly wait for a disk, first come first served. Dropping it waits for them all.
class TaskQueue {
 public:
  explicit TaskQueue(std::size_t most_threads) : most_threads_(most_threads) {}
  ~TaskQueue();

  // From any thread. `task` must not throw.
  void submit(std::function<void()> task);

 private:
  void serve();

  std::size_t most_threads_;
  std::mutex mutex_;
  std::condition_variable submitted_;
  std::deque<std::function<void()>> tasks_;
  std::size_t idle_ = 0;
  bool stopping_ = false;
  std::list<Thread> threads_;
};

}  // namespace graphmill
