// One thread's share of the map in a round that goes by pages. It takes a page with active nodes, and lets them send,
// least priority first. A message to the same page is reduced at once, so the search runs on until the page is at rest;
// the others go to the shuffle. So the many long, thin tails of a crawl end in a few rounds, and not one for each hop.
#pragma once

#include <deque>

#include "engine/block_cache.hpp"
#include "external/page_io.hpp"

namespace graphmill {

class PageSearch {
 public:
  // It takes `memory` for decoded blocks, and uses `reader`, `writer` and `page` only in run().
  PageSearch(NodeFile& states, const detail::Kernel& kernel, const Routes& routes, std::size_t memory,
             PageScanner& reader, PageWriter& writer, const Page& page);

  // Whether most arcs, by a sample, end near their source. If not, a page would soon be at rest for want of messages.
  static bool pays(Context& context, const Routes& routes, const Paging& paging);

  // For the pages from `first` up to `end`. Returns how many nodes sent.
  std::uint64_t run(std::uint32_t first, std::uint32_t end, detail::Outbox& outbox, Round& round);
  // Blocks and pages, since it was made.
  [[nodiscard]] std::uint64_t reads() const;

 private:
  std::uint64_t search_page(Node wanted_end, detail::Outbox& outbox, Round& round);

  NodeFile* states_;
  const detail::Kernel* kernel_;
  PageScanner* reader_;
  PageWriter* writer_;
  Page page_;
  std::deque<BlockCache> routes_;
  Buffer<detail::Queued> queue_;
  std::uint64_t pages_read_ = 0;
};

}  // namespace graphmill
