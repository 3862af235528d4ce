#include "engine/page_search.hpp"

namespace graphmill {

PageSearch::PageSearch(NodeFile& states, const detail::Kernel& kernel, const Routes& routes, std::size_t memory,
                       PageScanner& reader, PageWriter& writer, const Page& page)
    : states_(&states),
      kernel_(&kernel),
      reader_(&reader),
      writer_(&writer),
      page_(page),
      queue_(states.context().budget(), 3 * std::size_t{states.page_capacity()}) {
  for (const auto& view : routes)
    routes_.emplace_back(states.context(), *view, kernel.shape(), routes_.empty()).reserve(memory / routes.size());
}

bool PageSearch::pays(Context& context, const Routes& routes, const Paging& paging) {
  constexpr std::uint64_t kSampledBlocks = 16;
  const Adjacency& view = *routes.front();
  ArcScan scan(context, view);
  std::uint64_t arcs = 0;
  std::uint64_t near = 0;
  for (std::uint64_t i = 0, samples = std::min(kSampledBlocks, view.blocks()); i < samples; ++i) {
    const std::uint64_t number = (2 * i + 1) * view.blocks() / (2 * samples);
    scan.select(number, number + 1);
    const ArcBlock& block = *scan.next();
    arcs += block.arcs();
    for (std::uint32_t node = 0; node < block.nodes; ++node) {
      const Node page = (block.first_node + node) >> paging.page_bits();
      near += std::ranges::count_if(block.of(node), [&](Node target) { return target >> paging.page_bits() == page; });
    }
  }
  return 3 * near > arcs;
}

std::uint64_t PageSearch::run(std::uint32_t first, std::uint32_t end, detail::Outbox& outbox, Round& round) {
  std::uint64_t senders = 0;
  for (std::uint32_t number = first, wanted_end = first; number < end; ++number) {
    if (states_->active_in(number) == 0) continue;
    wanted_end = std::max(wanted_end, number);
    while (wanted_end < end && states_->active_in(wanted_end) != 0) ++wanted_end;
    reader_->read(number, page_, wanted_end);
    ++pages_read_;
    senders += search_page(std::min<std::uint64_t>(std::uint64_t{wanted_end} << states_->page_bits(), states_->nodes()),
                           outbox, round);
    writer_->write(page_);
  }
  reader_->forget();
  return senders;
}

std::uint64_t PageSearch::reads() const {
  std::uint64_t reads = pages_read_;
  for (const BlockCache& route : routes_) reads += route.misses();
  return reads;
}

std::uint64_t PageSearch::search_page(Node wanted_end, detail::Outbox& outbox, Round& round) {
  const std::size_t width = states_->width();
  bool fits = true;
  for (BlockCache& route : routes_) fits = route.expect(page_.first, page_.first + page_.size, wanted_end) && fits;
  detail::Frontier frontier{.page = page_, .queue = detail::NodeQueue(queue_.span())};
  std::uint64_t senders = 0;
  // If the page's blocks do not fit, they take turns. A node whose turn is over stays active for the next round.
  for (std::uint32_t first = 0, end = 0; first < page_.size; first = end) {
    end = page_.size;
    for (BlockCache& route : routes_)
      end = fits ? end : std::min(end, route.block_end(page_.first + first) - page_.first);
    page_.for_each_active(first, end, [&](std::uint32_t i) {
      frontier.queue.push({kernel_->priority(page_.states + i * width), page_.first + i});
    });
    while (frontier.queue.size() != 0) {
      const std::uint32_t i = frontier.queue.pop().node() - page_.first;
      if (i < first || i >= end || !page_.is_active(i)) continue;
      page_.deactivate(i);
      send_from(*kernel_, routes_, page_.first + i, {page_.states + i * width, width}, frontier, outbox, round);
      if (++senders % page_.size == 0) states_->context().check();
    }
  }
  return senders;
}

}  // namespace graphmill
