#include "engine/mapper.hpp"

namespace graphmill {

static_assert(detail::Records::kLookahead <= kBlockPadding);

Mapper::Mapper(const NodeFile& states, unsigned worker, const MapPlan& plan, PageScanner& reader, const Page& page)
    : states_(&states),
      worker_(worker),
      codec_(states.context().budget(), states.nodes()),
      starts_(states.context().budget(), kMaxBlockNodes + 1 + kBlockPadding),
      targets_(states.context().budget(), kMaxBlockArcs + kBlockPadding),
      reader_(&reader),
      page_(page) {
  for (const Column column : plan.columns()) {
    for (Load& load : loads_)
      load.reads[column].emplace(
          states.context(), std::max(max_block_bytes(column), std::min(states.context().extent_bytes(), 256 * kKiB)),
          TransferBuffer::Length::extent);
    if (column != kArcs) reals_[column] = Buffer<double>(states.context().budget(), kMaxBlockArcs + kBlockPadding);
  }
}

std::uint64_t Mapper::run(MapPlan& plan, const detail::Kernel& kernel, detail::Outbox& outbox, Round& round) {
  page_number_ = kNoPage;
  std::uint64_t blocks = 0;
  start(plan, loads_[0]);
  for (std::size_t turn = 0; !loads_[turn].stretch.blocks.empty(); turn = 1 - turn) {
    const Stretch& stretch = loads_[turn].stretch;
    const std::uint32_t wanted_end = pages_wanted(stretch);
    // The reader has space for two pieces, so this stretch's is taken before the next one's is asked for.
    load_page(first_page(stretch.blocks.front().entry), wanted_end);
    start(plan, loads_[1 - turn]);
    ColumnBytes bytes;
    for (const Column column : plan.columns()) bytes[column] = loads_[turn].reads[column]->finish();

    for (const Stretch::Block& block : stretch.blocks) {
      std::optional<detail::Records> records;
      for (std::uint32_t page = first_page(block.entry); page < end_page(block.entry); ++page) {
        if (!plan.includes(block.number, page) || !has_active(page, block.entry, wanted_end)) continue;
        if (!records) records = decode(plan, stretch, block, bytes);
        outbox.approach(*records, states_->active_in(page));
        kernel.map(*records, page_, outbox, round);
      }
    }
    states_->context().advance(stretch.arcs_passed);
    blocks += stretch.blocks.size();
  }
  reader_->forget();
  return blocks;
}

// The end of the stretch's pages, and of the active ones that follow: a stretch alone has too few for a large read.
std::uint32_t Mapper::pages_wanted(const Stretch& stretch) const {
  constexpr std::uint32_t kMostPagesAhead = 256;
  std::uint32_t end = end_page(stretch.blocks.back().entry);
  const std::uint32_t limit = std::min(end + kMostPagesAhead, states_->pages());
  for (std::uint32_t page = end; page < limit && page - end < states_->most_page_step(); ++page) {
    if (states_->active_in(page) != 0) end = page + 1;
  }
  return end;
}

void Mapper::load_page(std::uint32_t page, std::uint32_t wanted_end) {
  if (page != page_number_) reader_->read(page, page_, wanted_end);
  page_number_ = page;
}

void Mapper::start(MapPlan& plan, Load& load) {
  for (const Column column : plan.columns()) load.stretch.capacities[column] = load.reads[column]->capacity();
  plan.next(worker_, load.stretch);
  if (load.stretch.blocks.empty()) return;
  reader_->expect(first_page(load.stretch.blocks.front().entry), pages_wanted(load.stretch));
  for (const Column column : plan.columns()) {
    load.reads[column]->start(plan.view().file(column), load.stretch.offset(column),
                              load.stretch.bytes_to(load.stretch.blocks.back().entry, column));
  }
}

bool Mapper::has_active(std::uint32_t page, const BlockEntry& entry, std::uint32_t wanted_end) {
  if (states_->active_in(page) == 0) return false;
  load_page(page, wanted_end);
  if (states_->active_in(page) == page_.size) return true;
  const std::uint32_t end = std::min(entry.first_node + entry.nodes - page_.first, page_.size);
  return page_.any_active(std::max(entry.first_node, page_.first) - page_.first, end);
}

detail::Records Mapper::decode(const MapPlan& plan, const Stretch& stretch, const Stretch::Block& block,
                               const ColumnBytes& bytes) {
  for (const Column column : plan.columns()) {
    const BlockEntry::Extent& extent = block.entry.extents[column];
    const Bytes stored = bytes[column].subspan(extent.offset - stretch.offset(column), extent.size);
    if (column == kArcs) {
      plan.view().decode_arcs(codec_, block.entry, stored, starts_.data(), targets_.data());
    } else {
      plan.view().decode_reals(codec_, block.entry, column, stored, reals_[column].data());
    }
  }
  detail::Records records = block.records;
  records.starts = starts_.data();
  records.targets = targets_.data();
  records.weights = reals_[kWeights].data();
  records.times = reals_[kTimes].data();
  return records;
}

}  // namespace graphmill
