// A page has a fixed place in scratch, and its checksum stays in memory. The cache replaces pages by the clock method.
#include "engine/paged_array.hpp"

#include <algorithm>
#include <cstring>

#include "io/checksum.hpp"

namespace graphmill {
namespace {

// Without the system's cache, a read costs as much as this many bytes of it do.
constexpr std::size_t kDirectArrayPageBytes = 64 * kKiB;
constexpr std::size_t kLeastArrayPageBytes = 256;
// Pages grow until their table takes no more than one part in so many of the users' budget.
constexpr std::size_t kPageTableShare = 32;
// An array within one part in so many of the users' spare memory never goes to scratch.
constexpr std::size_t kTinyArrayShare = 32;
constexpr std::size_t kStripesAUser = 16;
constexpr std::size_t kPagesInStripeRun = 4;
constexpr std::uint64_t kArrayExtentBytes = 64 * kMiB;

}  // namespace

PagedBytes::PagedBytes(Context& context, std::uint64_t size, std::size_t width, UsedBy users)
    : context_(&context), size_(size), width_(width), users_(users == UsedBy::one_thread ? 1 : context.threads()) {
  if (size * width <= context.spare() / context.threads() * users_ / kTinyArrayShare) {
    memory_ = Buffer<std::byte>(context.budget(), size * width);
    return;
  }
  page_bytes_ = std::max(kLeastArrayPageBytes, std::size_t{1} << (context.tuning().page_bits - 1));
  if (context.direct_io()) page_bytes_ = kDirectArrayPageBytes;
  const std::size_t table_bytes = context.budget().total() / context.threads() * users_ / kPageTableShare;
  while (size / (page_bytes_ / width) > table_bytes / sizeof(PageEntry)) page_bytes_ *= 2;
  page_items_ = page_bytes_ / width;
  pages_ = Buffer<PageEntry>(context.budget(), size / page_items_ + 1);
  make_cache(0);
}

PagedBytes::~PagedBytes() { release_scratch(); }

void PagedBytes::release_scratch() {
  for (const Extent& extent : std::exchange(extents_, {})) context_->scratch().release(extent.place);
}

void PagedBytes::make_cache(std::size_t memory) {
  // Even if every pin is in one stripe, it has a slot to spare.
  const std::size_t fewest = 2 * users_ + 1;
  const std::size_t slots = std::max(memory / (page_bytes_ + sizeof(Slot)), fewest);
  const std::size_t stripes = users_ == 1 ? 1 : std::min(kStripesAUser * users_, slots / fewest);
  stripes_ = std::deque<Stripe>(stripes);
  stripe_slots_ = slots / stripes;
  slots_ = Buffer<Slot>(context_->budget(), stripes * stripe_slots_);
  memory_ = {};
  memory_ = Buffer<std::byte>(context_->budget(), slots_.size() * page_bytes_);
}

void PagedBytes::set_memory(std::size_t memory) {
  if (in_memory()) return;
  if (memory < bytes_wanted()) {
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) write_back(slot);
    make_cache(memory);
    return;
  }
  Buffer<std::byte> whole(context_->budget(), size_ * width_);
  std::byte* end = whole.data();
  for_each_run(false, [&](std::span<std::byte> run) { end = std::copy(run.begin(), run.end(), end); });
  memory_ = std::move(whole);
  stripes_.clear();
  slots_ = {};
  pages_ = {};
  release_scratch();
}

void PagedBytes::clear() {
  if (in_memory()) std::fill(memory_.begin(), memory_.end(), std::byte{0});
  std::fill(pages_.begin(), pages_.end(), PageEntry{});
  std::fill(slots_.begin(), slots_.end(), Slot{});
}

PagedBytes::Pinned PagedBytes::pin_page(std::uint64_t index) {
  const auto page = static_cast<std::uint32_t>(index / page_items_);
  const std::size_t stripe = page / kPagesInStripeRun % stripes_.size();
  const std::scoped_lock lock(stripes_[stripe].mutex);
  PageEntry& entry = pages_[page];
  if (entry.slot == 0) {
    const std::size_t slot = free_slot(stripe);
    read_page(page, &memory_[slot * page_bytes_]);
    slots_[slot].page = page + 1;
    entry.slot = slot + 1;
  }
  Slot& slot = slots_[entry.slot - 1];
  slot.recent = true;
  std::atomic_ref(slot.pins).fetch_add(1, std::memory_order_relaxed);
  return {&memory_[(entry.slot - 1) * page_bytes_], std::uint64_t{page} * page_items_, page_items_, &slot};
}

std::size_t PagedBytes::free_slot(std::size_t stripe) {
  for (std::size_t& hand = stripes_[stripe].hand;;) {
    if (++hand == stripe_slots_) hand = 0;
    const std::size_t number = stripe * stripe_slots_ + hand;
    Slot& slot = slots_[number];
    if (std::atomic_ref(slot.pins).load(std::memory_order_acquire) != 0 || std::exchange(slot.recent, false)) continue;
    write_back(number);
    return number;
  }
}

template <class Take>
void PagedBytes::for_each_place(std::uint32_t page, const Take& take) const {
  const std::uint64_t begin = std::uint64_t{page} * page_bytes_;
  auto extent = std::ranges::upper_bound(extents_, begin, {}, &Extent::begin) - 1;
  for (std::size_t done = 0; done < page_bytes_; ++extent) {
    const std::uint64_t skipped = begin + done - extent->begin;
    const ScratchExtent place = extent->place.part(skipped, std::min(page_bytes_ - done, extent->place.size - skipped));
    take(place, done);
    done += place.size;
  }
}

std::uint32_t PagedBytes::checksum_of(std::uint32_t page, const std::byte* data) const {
  return static_cast<std::uint32_t>(checksum({data, page_bytes_}) + page) | 1;
}

// Leaves the slot without a page.
void PagedBytes::write_back(std::size_t slot) {
  if (slots_[slot].page == 0) return;
  const std::uint32_t page = slots_[slot].page - 1;
  if (slots_[slot].dirty) {
    {
      const std::scoped_lock lock(allocating_);
      const std::uint64_t wanted = align_up(pages_.size() * page_bytes_, kDirectArrayPageBytes);
      for (std::uint64_t end = extents_.empty() ? 0 : extents_.back().begin + extents_.back().place.size; end < wanted;
           end += extents_.back().place.size) {
        extents_.push_back({end, context_->scratch().allocate(std::min(wanted - end, kArrayExtentBytes))});
      }
    }
    const std::byte* const data = &memory_[slot * page_bytes_];
    context_->check();
    context_->note_written(page_bytes_);
    for_each_place(page, [&](const ScratchExtent& place, std::size_t at) {
      context_->scratch().write(place, {data + at, place.size}, {});
    });
    pages_[page].checksum = checksum_of(page, data);
  }
  pages_[page].slot = 0;
  slots_[slot] = {};
}

void PagedBytes::read_page(std::uint32_t page, std::byte* into) {
  if (pages_[page].checksum == 0) {
    std::memset(into, 0, page_bytes_);
    return;
  }
  context_->check();
  context_->note_read(page_bytes_);
  for_each_place(page, [&](const ScratchExtent& place, std::size_t at) { context_->scratch().read(place, into + at); });
  if (checksum_of(page, into) != pages_[page].checksum) context_->scratch().fail_check();
}

template <class Take>
void PagedBytes::for_each_run(bool changes, const Take& take) {
  for (std::uint64_t index = 0; index < size_;) {
    const Pinned pinned = pin(index);
    unpin(pinned, changes);  // it stays all the same, since no other thread is at work
    take({pinned.data, std::min(pinned.count, size_ - index) * width_});
    index += pinned.count;
  }
}

void PagedBytes::save(CheckpointWriter& out) {
  out.put(size_);
  for_each_run(false, [&](std::span<std::byte> run) { out.write(run); });
}

void PagedBytes::load(CheckpointReader& in) {
  size_ = std::min(size_, in.get<std::uint64_t>());
  for_each_run(true, [&](std::span<std::byte> run) { in.read(run); });
}

void share_memory(std::size_t memory, const std::vector<PagedBytes*>& arrays) {
  std::uint64_t wanted = 0;
  for (const PagedBytes* array : arrays) wanted += array->bytes_wanted();
  const bool all_fit = wanted <= memory;
  std::vector<PagedBytes*> cached;
  for (PagedBytes* array : arrays) {
    const std::uint64_t bytes = array->bytes_wanted();
    if (all_fit || bytes <= memory / 4 * 3) {
      array->set_memory(bytes);
      memory -= bytes;
    } else {
      cached.push_back(array);
    }
  }
  for (PagedBytes* array : cached) array->set_memory(memory / cached.size());
}

}  // namespace graphmill
