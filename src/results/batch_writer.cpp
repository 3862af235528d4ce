#include "results/batch_writer.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

namespace graphmill {

void run_tasks(Context& context, unsigned workers, const std::function<bool(unsigned worker)>& take,
               const std::function<void(unsigned worker)>& work) {
  std::mutex taking;
  bool ended = false;
  const auto serve = [&](unsigned worker) {
    while (worker < workers) {
      std::unique_lock lock(taking);
      context.check();
      if (std::exchange(ended, true) || !take(worker)) return;  // and so it stays if `take` throws
      ended = false;
      lock.unlock();
      work(worker);
    }
  };
  workers == 1 ? serve(0) : context.parallel(serve);
}

std::size_t BatchWriter::worker_bytes(std::size_t columns) {
  // The compressor, its buffers, and a batch's text before and after escaping.
  constexpr std::size_t kEncoderBytes = 1536 * kKiB;
  // A Value, and the longest number as text.
  constexpr std::size_t kCellBytes = sizeof(Value) + 24;
  return kEncoderBytes + std::min(columns * RowBatch::kMostRows, RowBatch::kMostCells) * kCellBytes;
}

BatchWriter::BatchWriter(Context& context, RowSink& rows, std::span<const std::string_view> columns, unsigned workers)
    : rows_(&rows), file_(dynamic_cast<BatchSink*>(&rows)), order_(context) {
  while (workers_.size() < workers) workers_.emplace_back(columns.size(), RowBatch::most_rows(columns));
  rows.begin(columns);
}

void BatchWriter::write_batch(Worker& worker, std::uint64_t task, bool ends_task) {
  const bool has_rows = worker.batch.rows() > 0;
  if (has_rows && !worker.encoder) worker.encoder = file_->make_encoder();
  if (has_rows) worker.encoder->encode(worker.batch);
  order_.await(task);
  if (has_rows) worker.encoder->write();
  if (ends_task) order_.run(task, [] {});
  worker.batch.clear();
}

}  // namespace graphmill
