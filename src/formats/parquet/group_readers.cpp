#include "formats/parquet/group_readers.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>

#include "formats/parquet/row_scan.hpp"
#include "formats/table/chunk_ledger.hpp"

namespace graphmill::parquet {
namespace {

// A part of a row group reads its dictionaries again, which fewer rows would not repay.
constexpr std::uint64_t kFewestPartRows = 1U << 16U;

// The memory for pages, in a share for each thread. One that needs several shares has others wait.
class PageShares {
 public:
  class Held {
   public:
    Held(PageShares& from, unsigned count) : from_(from), count_(count) {
      std::unique_lock lock(from.mutex_);
      from.returned_.wait(lock, [&] { return from.free_ >= count; });
      from.free_ -= count;
    }
    Held(const Held&) = delete;
    Held& operator=(const Held&) = delete;
    ~Held() {
      const std::scoped_lock lock(from_.mutex_);
      from_.free_ += count_;
      from_.returned_.notify_all();
    }

   private:
    PageShares& from_;
    unsigned count_;
  };

  explicit PageShares(unsigned count) : free_(count) {}

 private:
  std::mutex mutex_;
  std::condition_variable returned_;
  unsigned free_;
};

struct GroupPart {
  RowGroup group;
  std::uint64_t first = 0;
  std::uint64_t end = 0;
};

class GroupReaders {
 public:
  GroupReaders(const Footer& footer, const TypedTable& table, Intake& intake, std::size_t memory)
      : footer_(footer),
        table_(table),
        intake_(intake),
        threads_(intake.context().threads()),
        share_bytes_(memory / threads_),
        shares_(threads_),
        groups_(footer, table.used()) {}

  void work(unsigned worker) {
    TypedEdges edges(table_, intake_.batcher(worker), intake_.skips_bad_lines());
    unsigned shares = 1;
    for (bool more = true; more && !ledger_.stopped();) {
      std::uint64_t index = 0;
      ChunkStretch stretch;
      try {
        const std::optional<GroupPart> part = next_part(index);
        more = part.has_value();
        if (part) read(*part, shares, edges, stretch);
      } catch (const DecodeError&) {
        stretch.failure = std::current_exception();
        stretch.stopped = true;
      }
      ledger_.add(index, std::move(stretch));
    }
  }

  [[nodiscard]] const ChunkStretch& total() const { return ledger_.total(); }

 private:
  // Groups are divided only if there are fewer than threads, and no lists.
  std::optional<GroupPart> next_part(std::uint64_t& index) {
    const std::scoped_lock lock(turn_);
    index = parts_++;
    if (std::exchange(ended_, true)) return std::nullopt;  // and so it stays if the footer is bad
    if (last_.end == last_.group.rows) {
      std::optional<RowGroup> group = groups_.next();
      if (!group) return std::nullopt;
      last_ = {std::move(*group)};
    }
    const std::uint64_t parts = table_.layout().lists ? 1 : (threads_ + footer_.groups - 1) / footer_.groups;
    last_.first = last_.end;
    last_.end = std::min(last_.group.rows, last_.first + std::max(kFewestPartRows, last_.group.rows / parts + 1));
    ended_ = false;
    return last_;
  }

  void read(const GroupPart& part, unsigned& shares, TypedEdges& edges, ChunkStretch& stretch) {
    const double bytes_in_row = static_cast<double>(*footer_.file.size()) / static_cast<double>(footer_.rows);
    const auto bytes_before = [&](std::uint64_t row) {
      return static_cast<std::uint64_t>(static_cast<double>(part.group.first_row + std::min(row, part.end)) *
                                        bytes_in_row);
    };
    std::uint64_t next = part.first;
    const auto take = [&](std::span<const ColumnValues> batch, std::size_t rows) {
      intake_.context().advance(bytes_before(next + rows) - bytes_before(next));
      stretch.stopped = !edges.add(batch, rows, stretch.report);
      return !stretch.stopped;
    };
    for (;; shares = std::min(2 * shares, threads_)) {
      try {
        const PageShares::Held held(shares_, shares);
        return scan_rows(footer_, table_.used(), part.group, next, part.end, shares * share_bytes_, take);
      } catch (const OverBudget& need) {
        if (shares == threads_) throw too_large_for_cap(need);
      }
    }
  }

  const Footer& footer_;
  const TypedTable& table_;
  Intake& intake_;
  unsigned threads_;
  std::size_t share_bytes_;
  PageShares shares_;
  ChunkLedger ledger_;
  std::mutex turn_;
  RowGroups groups_;
  GroupPart last_;
  std::uint64_t parts_ = 0;
  bool ended_ = false;
};

}  // namespace

std::uint64_t read_groups(const InputStream& stream, const Footer& footer, const TypedTable& table, Intake& intake) {
  GroupReaders readers(footer, table, intake, stream.decoder_bytes());
  intake.context().parallel([&](unsigned worker) { readers.work(worker); });
  ChunkStretch file;
  file.report.lines = 1;
  file.append(readers.total());
  intake.note_rows(stream.name(), file.report, "row");
  if (file.failure) std::rethrow_exception(file.failure);
  return file.report.edges;
}

}  // namespace graphmill::parquet
