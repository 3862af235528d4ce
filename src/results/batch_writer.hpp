// Rows from several threads to one sink. The threads work on numbered tasks, whose rows arrive in the tasks' order.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <span>

#include "io/slice_order.hpp"
#include "output/batch_sink.hpp"

namespace graphmill {

// Each of `workers` threads calls take(worker), one at a time, and then work(worker), until a take returns false.
// One worker is the caller alone.
void run_tasks(Context& context, unsigned workers, const std::function<bool(unsigned worker)>& take,
               const std::function<void(unsigned worker)>& work);

// A batch ends with its task, or when it is full. So if tasks are cut by the data alone, a file's bytes are too.
class BatchWriter {
 public:
  // Of a batch, its encoder and what that makes of it.
  static std::size_t worker_bytes(std::size_t columns);
  // Any other sink than a file's gets its rows from the calling thread, one by one, and so has one worker.
  static bool is_parallel(const RowSink& rows) { return dynamic_cast<const BatchSink*>(&rows) != nullptr; }

  // Sends begin(). The caller claims worker_bytes() for each worker.
  BatchWriter(Context& context, RowSink& rows, std::span<const std::string_view> columns, unsigned workers);

  [[nodiscard]] unsigned workers() const { return static_cast<unsigned>(workers_.size()); }
  void add(unsigned worker, std::uint64_t task, std::span<const Value> cells) {
    if (file_ == nullptr) return rows_->row(cells);
    RowBatch& batch = workers_[worker].batch;
    if (batch.is_full()) write_batch(workers_[worker], task, false);
    batch.add(cells);
  }
  // For every task from 0 up.
  void end_task(unsigned worker, std::uint64_t task) {
    if (file_ != nullptr) write_batch(workers_[worker], task, true);
  }
  // Sends end().
  void finish() { rows_->end(); }

 private:
  struct alignas(64) Worker {
    Worker(std::size_t columns, std::size_t most_rows) : batch(columns, most_rows) {}

    RowBatch batch;
    std::unique_ptr<BatchSink::Encoder> encoder;
  };
  void write_batch(Worker& worker, std::uint64_t task, bool ends_task);

  RowSink* rows_;
  BatchSink* file_;
  SliceOrder order_;
  std::deque<Worker> workers_;
};

}  // namespace graphmill
