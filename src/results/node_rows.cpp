#include "results/node_rows.hpp"

#include <algorithm>
#include <array>

#include "engine/node_access.hpp"
#include "graphmill/error.hpp"
#include "results/top_rows.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

constexpr std::uint32_t kRowsPerReport = 4096;

using RowCells = std::array<Cell, 1 + kMaxResultColumns>;

// Reads states in id order. Each class's nodes then come in ascending order, so a page for each is all it takes.
class ClassPages {
 public:
  explicit ClassPages(const NodeFile& file)
      : page_bits_(file.page_bits()), width_(file.width()), room_(file, kClasses), reader_(file) {
    for (unsigned c = 0; c < kClasses; ++c) pages_[c] = room_.page(c);
  }

  const std::byte* state(const IdScan::Item& item) {
    Page& page = pages_[item.node_class];
    if (item.node - page.first >= page.size) reader_.read(item.node >> page_bits_, page);
    return page.states + (item.node - page.first) * width_;
  }

 private:
  unsigned page_bits_;
  std::size_t width_;
  PageRoom room_;
  PageReader reader_;
  std::array<Page, kClasses> pages_;
};

std::vector<std::string_view> columns_with_node(const NodeRows& layout) {
  std::vector<std::string_view> columns{"node"};
  columns.insert(columns.end(), layout.columns.begin(), layout.columns.end());
  return columns;
}

void report_row(Context& context, std::uint32_t row) {
  if ((row + 1) % kRowsPerReport == 0) context.advance(kRowsPerReport);
}

void write_all_rows(Context& context, const Store& store, const NodeFile& states, const NodeRows& layout,
                    RowSink& rows) {
  IdScan scan(context, store);
  ClassPages pages(states);
  RowTranslator translator(context, store, context.spare(), columns_with_node(layout), rows);
  RowCells cells;
  const std::span<const Cell> row(cells.data(), 1 + layout.columns.size());
  while (const IdScan::Item* item = scan.next()) {
    cells[0] = item->ordinal;
    if (layout.fill(pages.state(*item), &cells[1])) translator.add(row, item->id);
    report_row(context, static_cast<std::uint32_t>(item->ordinal));
  }
  translator.finish();
}

void write_top_rows(Context& context, const Store& store, const NodeFile& states, const NodeRows& layout,
                    std::uint64_t count, RowSink& rows) {
  NodeReader<std::byte> reader(states);
  OrdinalLookup ordinals(context, store);
  TopRows top(context, context.spare() / 2, std::min(count, states.nodes()), layout.columns.size(), layout.ranked_by);
  RowCells cells;
  for (Node node = 0; node < states.nodes(); ++node) {
    if (layout.fill(&reader[node], cells.data())) top.offer(ordinals(node), cells);
    report_row(context, node);
  }
  RowTranslator translator(context, store, context.spare(), columns_with_node(layout), rows);
  top.send(translator);
  translator.finish();
}

}  // namespace

void write_node_rows(Context& context, const Store& store, const NodeFile& states, const NodeRows& layout,
                     const RowOptions& options, RowSink& rows) {
  context.phase("write", "rows", states.nodes());
  if (options.top) {
    if (layout.columns.empty()) throw UsageError("--top needs a value to go by, and these rows have none");
    write_top_rows(context, store, states, layout, *options.top, rows);
  } else {
    write_all_rows(context, store, states, layout, rows);
  }
}

}  // namespace graphmill
