#include "engine/record_passes.hpp"

#include "engine/routes.hpp"

namespace graphmill {

void scan_records(Context& context, const Routes& routes, Wanted wanted,
                  const std::function<void(unsigned worker, const detail::Records& records)>& take) {
  for (const auto& view : routes) {
    for_each_block(context, *view, wanted, [&](unsigned worker, const ArcBlock& block) {
      take(worker, records_of(block, view == routes.front()));
      context.advance(block.arcs());
    });
  }
}

void sweep_records(
    const Routes& routes, Wanted wanted, NodeFile& states,
    const std::function<void(unsigned worker, const Page& page, const detail::Records& records)>& change) {
  Context& context = states.context();
  for (const auto& view : routes) {
    std::vector<std::optional<ArcScan>> scans(context.threads());
    const auto visit = [&](unsigned worker, const Page& page) {
      ArcScan& scan = scans[worker] ? *scans[worker] : scans[worker].emplace(context, *view, wanted);
      scan.for_each_block(page.first, page.first + page.size, [&](const ArcBlock& block) {
        change(worker, page, records_of(block, view == routes.front()));
        if (block.first_node >= page.first) context.advance(block.arcs());
      });
    };
    detail::sweep_pages(states, {.visit = visit});
  }
}

}  // namespace graphmill
