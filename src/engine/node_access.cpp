#include "engine/node_access.hpp"

#include <atomic>
#include <mutex>
#include <optional>

#include "engine/counters.hpp"
#include "store/ids.hpp"

namespace graphmill {

namespace {

// A thread takes this many pages in a row, so that it reads and writes them in large pieces.
constexpr std::uint32_t kPagesInARow = 16;
constexpr std::size_t kSweepPieceBytes = 512 * kKiB;

}  // namespace

Counters scan_pages(const NodeFile& file, const std::function<void(unsigned worker, const Page&, Round&)>& take) {
  const Totals nothing;
  Counters total{};
  std::mutex mutex;
  std::atomic<std::uint32_t> next = 0;
  file.context().parallel([&](unsigned worker) {
    if (worker * kPagesInARow >= file.pages()) return;
    const PageRoom room(file);
    PageScanner reader(file, kSweepPieceBytes / 2);
    Round round(file.nodes(), nothing, nothing.counters);
    Page page = room.page();
    for (auto first = next.fetch_add(kPagesInARow); first < file.pages(); first = next.fetch_add(kPagesInARow)) {
      const std::uint32_t end = std::min(first + kPagesInARow, file.pages());
      for (std::uint32_t number = first; number < end; ++number) {
        if (!file.owns(number)) continue;
        reader.read(number, page, end);
        take(worker, page, round);
      }
    }
    const std::lock_guard lock(mutex);
    add_counters(total, round.added());
  });
  return sum_over(file.ranks(), total);
}

Counters sweep_pages(NodeFile& file, const Store* store,
                     const std::function<void(unsigned worker, const Page&, const Ordinal* ordinals, Round&)>& change) {
  struct Sweeper {
    Sweeper(NodeFile& file, const Store* store, unsigned worker)
        : writer(file, worker, kSweepPieceBytes), ordinals(file.context().budget(), file.page_capacity()) {
      if (store != nullptr) lookup.emplace(file.context(), *store);
    }

    PageWriter writer;
    Buffer<Ordinal> ordinals;
    std::optional<OrdinalLookup> lookup;
  };
  std::vector<std::optional<Sweeper>> sweepers(file.context().threads());
  const Counters total = scan_pages(file, [&](unsigned worker, const Page& page, Round& round) {
    Sweeper& own = sweepers[worker] ? *sweepers[worker] : sweepers[worker].emplace(file, store, worker);
    if (own.lookup) own.lookup->read(page.first, own.ordinals.span().first(page.size));
    change(worker, page, own.lookup ? own.ordinals.data() : nullptr, round);
    own.writer.write(page);
  });
  for (std::optional<Sweeper>& sweeper : sweepers) {
    if (sweeper) sweeper->writer.flush();
  }
  sweepers.clear();
  file.tidy();
  return total;
}

}  // namespace graphmill
