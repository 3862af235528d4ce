#include "io/context.hpp"

#include <exception>
#include <stdexcept>

#include "graphmill/error.hpp"
#include "io/machine.hpp"
#include "io/scratch_forecast.hpp"
#include "io/scratch_space.hpp"
#include "io/tally.hpp"
#include "io/threads.hpp"
#include "io/transfers.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kMostBackgroundReaders = 16;
// A dense round reads two of the arcs and two of the states, and writes one; and one is for whoever else is open.
constexpr std::size_t kExtentsAThread = 6;

// The page cache gathers short transfers into long ones, so there they need only make system calls rare.
std::size_t choose_extent_bytes(const Allowance& allowance, const Tuning& tuning) {
  const std::size_t share = allowance.budget / allowance.threads;
  const std::size_t bytes = allowance.direct_io ? std::clamp(share / 56, 256 * kKiB, 4 * kMiB)
                                                : std::clamp(share / 96, 128 * kKiB, 512 * kKiB);
  return align_up(std::min(bytes, tuning.spare_bytes / 8 + 1), kDiskPage);
}

}  // namespace

struct Context::State {
  State(Settings given, const Machine& machine, const std::filesystem::path& graph, std::uint64_t data_bytes)
      : settings(std::move(given)),
        tuning(settings.tuning != nullptr ? *settings.tuning : Tuning{}),
        allowance(allowance_for(settings, machine, data_bytes)),
        budget(allowance.budget),
        extent_bytes(choose_extent_bytes(allowance, tuning)),
        extents(budget, allowance.direct_io ? kExtentsAThread * allowance.threads : 0, extent_bytes),
        tally(settings),
        scratch(scratch_folders_for(settings, graph), budget, allowance.threads,
                allowance.direct_io ? extent_bytes : 0),
        forecast(scratch, tally, allowance.threads),
        background_reads(std::min(std::size_t{2} * allowance.threads, kMostBackgroundReaders)),
        pool(allowance.threads, allowance.threads <= machine.cpus) {}

  void run(const std::function<void(unsigned)>& work, WorkerPool::Attendance attendance) {
    if (in_parallel.exchange(true)) throw std::logic_error("Context::parallel was called from inside itself");
    std::exception_ptr first_failure;
    const auto guarded = [&](unsigned worker) {
      try {
        work(worker);
      } catch (...) {
        if (!worker_failed.exchange(true)) first_failure = std::current_exception();
      }
    };
    try {
      pool.run(std::cref(guarded), attendance);
    } catch (...) {
      first_failure = std::current_exception();
    }
    worker_failed = false;
    in_parallel = false;
    if (first_failure) std::rethrow_exception(first_failure);
  }

  Settings settings;
  Tuning tuning;
  Allowance allowance;
  std::atomic<bool> in_parallel = false;
  std::atomic<bool> worker_failed = false;
  Budget budget;
  std::size_t extent_bytes;
  ExtentPool extents;
  Transfers transfers_before = transfers_so_far();
  Tally tally;
  std::atomic<std::uint64_t> bytes_read = 0;
  std::atomic<std::uint64_t> bytes_written = 0;
  ScratchSpace scratch;
  ScratchForecast forecast;
  TaskQueue background_reads;
  WorkerPool pool;
};

Context::Context(const Settings& settings, const std::filesystem::path& graph, std::uint64_t data_bytes)
    : state_(std::make_unique<State>(settings, this_machine(), graph, data_bytes)) {}

Context::~Context() = default;

const Settings& Context::settings() const { return state_->settings; }
const Tuning& Context::tuning() const { return state_->tuning; }
bool Context::direct_io() const { return state_->allowance.direct_io; }
std::size_t Context::extent_bytes() const { return state_->extent_bytes; }
std::size_t Context::least_transfer_bytes() const { return direct_io() ? 24 * kKiB : 8 * kKiB; }
std::uint64_t Context::cap() const { return state_->allowance.cap; }
ExtentPool& Context::extents() { return state_->extents; }
Budget& Context::budget() { return state_->budget; }
std::size_t Context::spare() const { return std::min(state_->budget.available(), state_->tuning.spare_bytes); }
unsigned Context::threads() const { return state_->allowance.threads; }
ScratchSpace& Context::scratch() { return state_->scratch; }
TaskQueue& Context::background_reads() { return state_->background_reads; }

void Context::parallel(const std::function<void(unsigned worker)>& work) {
  state_->run(work, WorkerPool::Attendance::everyone);
}

void Context::for_each(std::uint64_t tasks, const std::function<void(unsigned worker, std::uint64_t task)>& work) {
  std::atomic<std::uint64_t> next = 0;
  const auto take_tasks = [&](unsigned worker) {
    for (std::uint64_t task = next++; task < tasks; task = next++) {
      check();
      work(worker, task);
    }
  };
  if (state_->in_parallel) {
    take_tasks(WorkerPool::current_worker());
  } else if (tasks <= 1) {
    take_tasks(0);
  } else {
    state_->run(std::cref(take_tasks), WorkerPool::Attendance::whoever_wakes);
  }
}

void Context::check() const {
  const std::atomic<bool>* cancel = state_->settings.cancel;
  if (state_->worker_failed.load(std::memory_order_relaxed) ||
      (cancel != nullptr && cancel->load(std::memory_order_relaxed))) {
    throw Cancelled();
  }
}

void Context::phase(std::string_view name, std::string_view unit, std::uint64_t total, std::uint64_t round) {
  state_->forecast.phase(name, total);
  state_->tally.phase(name, unit, total, round);
}

void Context::advance(std::uint64_t amount) {
  state_->tally.advance(amount);
  state_->forecast.advance(amount);
  check();
}

void Context::warn(std::string_view message) { state_->tally.warn(message); }
void Context::expect_rounds(std::uint64_t last, double tolerance) { state_->tally.expect_rounds(last, tolerance); }
void Context::add_round(const RoundStats& round) { state_->tally.add_round(round); }
void Context::note_resumed(std::uint64_t round) { state_->tally.note_resumed(round); }
void Context::note_not_converged() { state_->tally.note_not_converged(); }
void Context::note_read(std::uint64_t bytes) { state_->bytes_read += bytes; }
void Context::note_written(std::uint64_t bytes) { state_->bytes_written += bytes; }
std::uint64_t Context::bytes_written() const { return state_->bytes_written; }
void Context::require_scratch(std::uint64_t bytes) { state_->scratch.require_scratch(bytes); }

void Context::summarise(std::string name, SummaryValue value) {
  state_->tally.summarise(std::move(name), std::move(value));
}

Stats Context::finish() {
  Stats stats = state_->tally.finish();
  stats.peak_rss_bytes = process_peak_rss();
  stats.peak_scratch_bytes = state_->scratch.peak_bytes();
  stats.bytes_read = state_->bytes_read;
  stats.bytes_written = state_->bytes_written;
  const Transfers transfers = transfers_so_far();
  stats.reads = transfers.reads - state_->transfers_before.reads;
  stats.writes = transfers.writes - state_->transfers_before.writes;
  stats.seeks = transfers.seeks - state_->transfers_before.seeks;
  stats.budget_bytes = state_->budget.total();
  stats.peak_budget_bytes = state_->budget.peak();
  stats.memory = state_->allowance.cap;
  stats.threads = threads();
  return stats;
}

}  // namespace graphmill
