#include "results/node_rows.hpp"

#include "graphmill/detail/pages.hpp"
#include "graphmill/error.hpp"
#include "io/memory_plan.hpp"
#include "results/row_translator.hpp"
#include "results/states_by_id.hpp"

namespace graphmill {
namespace {

// A task is a block of ids.
void add_all_rows(const Store& store, const NodeFile& file, const NodeRows& layout, std::size_t memory,
                  RowTranslator& rows) {
  StatesById states(store, file, memory);
  const std::size_t width = 1 + layout.columns.size();
  const auto fill = [&](std::uint64_t number, IdLookup& ids, std::vector<Cell>& cells) {
    const IdBlock& block = ids.block(number);
    cells.resize(block.count * width);
    Cell* row = cells.data();
    for (std::uint32_t i = 0; i < block.count; ++i) {
      row[0] = Ordinal{block.first + i};
      if (layout.fill(states.state(block, i), row + 1)) row += width;
    }
    cells.resize(row - cells.data());
    file.context().advance(block.count);
  };
  for (std::uint64_t first = 0; first < store.ids().record.blocks;) {
    const std::uint64_t end = states.load(first);
    rows.add_tasks(std::exchange(first, end), end, fill);
  }
}

// In the file's own order, and without reading any id.
void offer_rows(const Store& store, const NodeFile& file, const NodeRows& layout, TopRows& top) {
  std::vector<std::optional<OrdinalLookup>> lookups(file.context().threads());
  const auto visit = [&](unsigned worker, const detail::ZippedPage& page) {
    OrdinalLookup& ordinals = lookups[worker] ? *lookups[worker] : lookups[worker].emplace(file.context(), store);
    std::vector<Cell> row(1 + layout.columns.size());
    for (std::uint32_t i = 0; i < page.size; ++i) {
      if (!layout.fill(page.states + i * file.width(), &row[1])) continue;
      const Ordinal node = ordinals(page.first + i);
      row[0] = node;
      top.offer(worker, static_cast<std::uint32_t>(node), row.data());
    }
    file.context().advance(page.size);
  };
  detail::scan_pages(file, {.visit = visit});
}

}  // namespace

void write_node_rows(Context& context, const Store& store, const NodeFile& states, const NodeRows& layout,
                     const RowPlan& plan, RowSink& rows) {
  context.phase("write", "rows", states.nodes());
  if (plan.options.top && layout.columns.empty())
    throw UsageError("--top needs a value to go by, and these rows have none");
  Columns columns{"node"};
  columns.insert(columns.end(), layout.columns.begin(), layout.columns.end());
  // Enough for every class to be read in long extents.
  constexpr std::size_t kMostWindowBytes = 64 * kMiB;
  const std::size_t window_bytes = std::min(context.spare() / 6, kMostWindowBytes);
  const std::size_t readers = context.threads() * kCursorBytes;
  RowTranslator translator(context, store, spare_after(context, window_bytes + readers),
                           {columns, layout.columns.empty() ? 0 : 1 + layout.ranked_by, true}, plan, rows);
  if (TopRows* const top = translator.top()) {
    offer_rows(store, states, layout, *top);
  } else {
    add_all_rows(store, states, layout, window_bytes, translator);
  }
  translator.finish();
}

}  // namespace graphmill
