#include "engine/node_access.hpp"

#include <atomic>
#include <mutex>
#include <optional>

#include "engine/counters.hpp"
#include "store/ids.hpp"

namespace graphmill {

Counters sweep_pages(NodeFile& file, const Store* store,
                     const std::function<void(unsigned worker, const Page&, const Ordinal* ordinals, Round&)>& change) {
  // A thread takes this many pages in a row, so that it reads and writes them in large pieces.
  constexpr std::uint32_t kStretch = 16;
  constexpr std::size_t kPieceBytes = 512 * kKiB;
  Context& context = file.context();
  const Totals nothing;
  Counters total{};
  std::mutex mutex;
  std::atomic<std::uint32_t> next = 0;
  context.parallel([&](unsigned worker) {
    if (worker * kStretch >= file.pages()) return;
    const PageRoom room(file);
    PageReader reader(file, kPieceBytes / 2);
    PageWriter writer(file, worker, kPieceBytes);
    std::optional<OrdinalLookup> lookup;
    if (store != nullptr) lookup.emplace(context, *store);
    const Buffer<Ordinal> ordinals(context.budget(), file.page_capacity());
    Round round(file.nodes(), nothing, nothing.counters);
    Page page = room.page();
    for (std::uint32_t first = next.fetch_add(kStretch); first < file.pages(); first = next.fetch_add(kStretch)) {
      const std::uint32_t end = std::min(first + kStretch, file.pages());
      for (std::uint32_t number = first; number < end; ++number) {
        reader.read(number, page, end);
        if (lookup) lookup->read(page.first, ordinals.span().first(page.size));
        change(worker, page, lookup ? ordinals.data() : nullptr, round);
        writer.write(page);
      }
    }
    writer.flush();
    const std::lock_guard lock(mutex);
    add_counters(total, round.added());
  });
  file.tidy();
  return total;
}

}  // namespace graphmill
