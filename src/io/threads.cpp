#include "io/threads.hpp"

#include <chrono>
#include <system_error>

#include "graphmill/error.hpp"
#include "io/memory.hpp"

namespace graphmill {
namespace {

// Ample for callers' row and progress callbacks, and too small for the kernel to back with a huge page.
constexpr std::size_t kStackBytes = kMiB;
// About what it costs to sleep and be woken.
constexpr std::chrono::microseconds kSpinTime{40};

thread_local unsigned this_worker = 0;

}  // namespace

Thread::Thread(std::function<void()> body) : body_(std::move(body)) {
  const auto enter = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  const int error = pthread_create(&handle_, &attributes, enter, &body_);
  pthread_attr_destroy(&attributes);
  if (error != 0) {
    throw IoError("cannot start a thread: " + std::generic_category().message(error) + "; lower --threads");
  }
}

Thread::~Thread() { pthread_join(handle_, nullptr); }

WorkerPool::~WorkerPool() {
  const std::lock_guard lock(mutex_);
  stopping_ = true;
  begun_.notify_all();
}

unsigned WorkerPool::current_worker() { return this_worker; }

template <class Condition>
std::unique_lock<std::mutex> WorkerPool::lock_when(std::condition_variable& signal, const Condition& condition) {
  if (spin_) {
    const auto deadline = std::chrono::steady_clock::now() + kSpinTime;
    while (std::chrono::steady_clock::now() < deadline) {
      if (condition() && mutex_.try_lock()) return {mutex_, std::adopt_lock};
    }
  }
  std::unique_lock lock(mutex_);
  signal.wait(lock, condition);
  return lock;
}

void WorkerPool::run(const std::function<void(unsigned worker)>& work, Attendance attendance) {
  for (auto worker = static_cast<unsigned>(threads_.size()) + 1; worker < workers_; ++worker) {
    threads_.emplace_back([this, worker, served = runs_.load()] { serve(worker, served); });
  }
  {
    const std::lock_guard lock(mutex_);
    work_ = &work;
    joined_ = 0;
    left_ = 0;
    ++runs_;
  }
  begun_.notify_all();
  work(0);
  unsigned expected = workers_ - 1;
  if (attendance == Attendance::whoever_wakes) {
    const std::lock_guard lock(mutex_);
    work_ = nullptr;
    expected = joined_;
  }
  lock_when(ended_, [&] { return left_ == expected; });
}

void WorkerPool::serve(unsigned worker, std::uint64_t served) {
  this_worker = worker;
  while (true) {
    std::unique_lock lock = lock_when(begun_, [&] { return stopping_ || runs_ != served; });
    if (stopping_) return;
    served = runs_;
    const std::function<void(unsigned)>* work = work_;
    if (work == nullptr) continue;
    ++joined_;
    lock.unlock();
    (*work)(worker);
    lock.lock();
    ++left_;
    ended_.notify_one();
  }
}

TaskQueue::~TaskQueue() {
  const std::lock_guard lock(mutex_);
  stopping_ = true;
  submitted_.notify_all();
}

void TaskQueue::submit(std::function<void()> task) {
  {
    const std::lock_guard lock(mutex_);
    if (tasks_.size() >= idle_ && threads_.size() < most_threads_) threads_.emplace_back([this] { serve(); });
    tasks_.push_back(std::move(task));
  }
  submitted_.notify_one();
}

void TaskQueue::serve() {
  std::unique_lock lock(mutex_);
  while (true) {
    ++idle_;
    submitted_.wait(lock, [&] { return stopping_ || !tasks_.empty(); });
    --idle_;
    if (tasks_.empty()) return;
    const std::function<void()> task = std::move(tasks_.front());
    tasks_.pop_front();
    lock.unlock();
    task();
    lock.lock();
  }
}

}  // namespace graphmill
