#include "engine/page_cache.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

namespace graphmill {

PageCache::PageCache(NodeFile& states, std::size_t message_bytes, std::size_t most_waiting, Apply apply)
    : states_(&states),
      page_bits_(states.page_bits()),
      message_bytes_(message_bytes),
      apply_(std::move(apply)),
      reader_(states),
      writer_(states, 0),
      passing_room_(states),
      pages_(states.context().budget(), states.pages()),
      links_(states.context().budget(), most_waiting),
      messages_(states.context().budget(), most_waiting * message_bytes),
      active_outside_(states.active()) {
  for (std::uint32_t page = 0; page < states.pages(); ++page) {
    pages_[page] = {};
    // Their priorities are not known until they are read.
    if (states.active_in(page) != 0) note_waiting(pages_[page], -std::numeric_limits<double>::infinity());
  }
}

std::uint64_t PageCache::whole_bytes() const {
  return std::uint64_t{states_->pages()} * (PageRoom::bytes_for_one(*states_) + sizeof(Slot));
}

void PageCache::reserve(std::size_t memory) {
  capacity_ = std::clamp<std::size_t>(memory / (whole_bytes() / states_->pages()), 1, states_->pages());
  room_.emplace(*states_, capacity_);
  slots_.reserve(capacity_);
}

void PageCache::hold(Node target, const std::byte* message, double priority) {
  if (held_ == links_.size()) apply_all_messages();
  const std::uint32_t link = free_link_ == kNone ? links_used_++ : std::exchange(free_link_, links_[free_link_].older);
  PageState& page = pages_[target >> page_bits_];
  links_[link] = {target, std::exchange(page.newest_message, link)};
  std::memcpy(&messages_[link * message_bytes_], message, message_bytes_);
  ++held_;
  note_waiting(page, priority);
}

const Page& PageCache::load_most_urgent() {
  const auto more_urgent = [](const PageState& a, const PageState& b) {
    return a.waits && (!b.waits || a.priority < b.priority);
  };
  PageState& urgent = *std::min_element(pages_.begin(), pages_.end(), more_urgent);
  if (is_full()) {
    const auto oldest = std::ranges::min_element(slots_, {}, &Slot::last_use);
    if (oldest->last_use > flushed_at_) write(oldest->page);
    urgent.slot = std::exchange(pages_[oldest->page.first >> page_bits_].slot, kNone);
  } else {
    urgent.slot = static_cast<std::uint32_t>(slots_.size());
    slots_.push_back({room_->page(urgent.slot)});
  }
  Slot& slot = slots_[urgent.slot];
  slot.last_use = ++clock_;
  read_with_messages(static_cast<std::uint32_t>(&urgent - pages_.data()), slot.page);
  urgent.waits = false;

  const PageState& next = *std::min_element(pages_.begin(), pages_.end(), more_urgent);
  least_waiting_ = next.waits ? std::optional(next.priority) : std::nullopt;
  return slot.page;
}

void PageCache::flush() {
  apply_all_messages();
  for (const Slot& slot : slots_) {
    if (slot.last_use > flushed_at_) write(slot.page);
  }
  flushed_at_ = clock_;
}

void PageCache::note_waiting(PageState& page, double priority) {
  page.priority = page.waits ? std::min(page.priority, priority) : priority;
  page.waits = true;
  least_waiting_ = std::min(least_waiting_.value_or(priority), priority);
}

void PageCache::read_with_messages(std::uint32_t number, Page& into) {
  ++misses_;
  active_outside_ -= states_->active_in(number);
  reader_.read(number, into);
  std::uint32_t& link = pages_[number].newest_message;
  while (link != kNone) {
    apply_(into, links_[link].target, &messages_[link * message_bytes_]);
    const std::uint32_t older = std::exchange(links_[link].older, free_link_);
    free_link_ = std::exchange(link, older);
    --held_;
  }
}

// The pages go back to the file with their new active nodes, and so still wait.
void PageCache::apply_all_messages() {
  Page page = passing_room_.page();
  for (std::uint32_t number = 0; number < states_->pages(); ++number) {
    if (pages_[number].newest_message == kNone) continue;
    read_with_messages(number, page);
    write(page);
    active_outside_ += states_->active_in(number);
  }
}

void PageCache::write(const Page& page) {
  writer_.write(page);
  if (++written_ % states_->pages() == 0) states_->tidy();
}

}  // namespace graphmill
