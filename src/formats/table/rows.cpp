#include "formats/table/rows.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <map>
#include <mutex>

#include "formats/faults.hpp"
#include "formats/table/chunks.hpp"
#include "formats/table/row_parser.hpp"

namespace graphmill {
namespace {

// What a run of neighbouring chunks held, up to the first thing that ends the reading.
struct Stretch {
  std::uint64_t chunks = 1;
  RowTally report;
  bool stopped = false;
  bool long_row = false;
  std::exception_ptr failure;

  void append(const Stretch& later) {
    chunks += later.chunks;
    if (stopped) return;
    report.append(later.report);
    stopped = later.stopped;
    long_row = later.long_row;
    failure = later.failure;
  }
};

// Joins stretches as they meet, so it holds at most one for each thread, and in the end one for the file.
class ChunkLedger {
 public:
  void add(std::uint64_t index, Stretch stretch) {
    if (stretch.stopped) stopped_ = true;
    const std::scoped_lock lock(mutex_);
    const auto added = stretches_.emplace(index, std::move(stretch)).first;
    join_with_next(added);
    if (added != stretches_.begin()) join_with_next(std::prev(added));
  }
  // Chunks are handed out in order, so all those before the one that stopped are already under way.
  [[nodiscard]] bool stopped() const { return stopped_; }
  [[nodiscard]] const Stretch& total() const { return stretches_.at(0); }

 private:
  void join_with_next(std::map<std::uint64_t, Stretch>::iterator first) {
    const auto next = stretches_.find(first->first + first->second.chunks);
    if (next == stretches_.end()) return;
    first->second.append(next->second);
    stretches_.erase(next);
  }

  std::mutex mutex_;
  std::map<std::uint64_t, Stretch> stretches_;
  std::atomic<bool> stopped_ = false;
};

void parse_chunks(ChunkSource& chunks, const TableLayout& layout, Intake& intake, unsigned worker,
                  ChunkLedger& ledger) {
  RowParser parser(layout, intake.batcher(worker), intake.skips_bad_lines());
  for (Chunk chunk; !chunk.last && !ledger.stopped();) {
    intake.context().check();
    std::uint64_t index = 0;
    Stretch stretch;
    try {
      chunk = chunks.next(intake.chunk_room(worker), index);
    } catch (const InputError&) {
      chunk = {};
      stretch.failure = std::current_exception();
    }
    if (!chunk.rows.empty()) {
      std::fill_n(chunk.rows.data() + chunk.rows.size(), kChunkPadding, '\0');
      stretch.report = parser.parse({chunk.rows.data(), chunk.rows.size()});
    }
    stretch.long_row = chunk.long_row_follows;
    stretch.stopped =
        stretch.failure || stretch.long_row || (stretch.report.bad.count > 0 && !intake.skips_bad_lines());
    ledger.add(index, std::move(stretch));
  }
}

}  // namespace

std::uint64_t read_rows(InputStream& stream, const TableLayout& layout, Intake& intake) {
  const bool one_chunk = stream.peek().size() <= kChunkBytes;
  const std::unique_ptr<ChunkSource> chunks = make_chunk_source(intake.context(), stream, layout);
  ChunkLedger ledger;
  const auto work = [&](unsigned worker) { parse_chunks(*chunks, layout, intake, worker, ledger); };
  if (one_chunk) {
    work(0);
  } else {
    intake.context().parallel(work);
  }

  Stretch file;
  file.report.lines = stream.line();
  file.append(ledger.total());
  intake.note_rows(stream.name(), file.report);
  if (file.failure) std::rethrow_exception(file.failure);
  if (file.long_row) {
    throw line_error(stream.name(), file.report.lines,
                     fmt::format("the row is longer than the limit of {} KiB; if it lists a node's neighbours, use "
                                 "--format adjacency",
                                 kMaxRowBytes / kKiB));
  }
  return file.report.edges;
}

}  // namespace graphmill
