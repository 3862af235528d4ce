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
      passing_buffer_(states),
      pages_(states.context().budget(), states.pages()),
      waiting_pages_(states.context().budget(), states.pages()),
      links_(states.context().budget(), most_waiting),
      messages_(states.context().budget(), most_waiting * message_bytes),
      active_outside_(states.active()) {
  for (std::uint32_t page = 0; page < states.pages(); ++page) {
    pages_[page] = {};
    // Their priorities are not known until they are read.
    if (states.active_in(page) != 0) note_waiting(page, -std::numeric_limits<double>::infinity());
  }
}

std::uint64_t PageCache::whole_bytes() const {
  return std::uint64_t{states_->pages()} * BufferPool::bytes_a_frame(PageBuffer::bytes_for_one(*states_));
}

void PageCache::reserve(std::size_t memory) {
  pool_.emplace(states_->context().budget(), memory, PageBuffer::bytes_for_one(*states_), states_->pages());
  frames_.resize(pool_->frames());
}

void PageCache::hold(Node target, const std::byte* message, double priority) {
  if (held_ == links_.size()) apply_all_messages();
  const std::uint32_t link = free_link_ == kNone ? links_used_++ : std::exchange(free_link_, links_[free_link_].older);
  PageState& page = pages_[target >> page_bits_];
  links_[link] = {target, std::exchange(page.newest_message, link)};
  std::memcpy(&messages_[link * message_bytes_], message, message_bytes_);
  ++held_;
  note_waiting(target >> page_bits_, priority);
}

const Page& PageCache::load_most_urgent() {
  const auto most_urgent = [&] {
    return std::ranges::min_element(waiting_pages_.span().first(waiting_count_), {},
                                    [&](std::uint32_t page) { return std::pair(pages_[page].priority, page); });
  };
  const auto urgent = most_urgent();
  const std::uint32_t number = std::exchange(*urgent, std::uint32_t{waiting_pages_[--waiting_count_]});
  const BufferPool::Frame frame = pool_->make_space([&](BufferPool::Frame old, std::uint64_t /*page*/) {
    if (resting_ != 0 && frames_[old].use != Use::resting) return false;
    resting_ -= resting_ != 0 ? 1 : 0;
    if (frames_[old].changed) write(frames_[old].page);
    return true;
  });
  frames_[frame] = {PageBuffer::page_at(*states_, pool_->data(frame), number), true};
  read_with_messages(number, frames_[frame].page);
  pool_->assign(frame, number);
  pages_[number].waits = false;
  least_waiting_ = waiting_count_ != 0 ? std::optional(pages_[*most_urgent()].priority) : std::nullopt;
  return frames_[frame].page;
}

void PageCache::age(std::uint64_t senders) {
  // So reading pages in time costs little beside the sending, even if each is soon wanted again.
  constexpr std::uint64_t kSendersAFrame = 256;
  senders_unaged_ += senders;
  if (senders_unaged_ < kSendersAFrame * frames_.size() || !pool_->is_full()) return;
  senders_unaged_ = 0;
  resting_ = 0;
  for (HeldPage& held : frames_) {
    held.use = held.use == Use::recent || held.page.any_active(0, held.page.size) ? Use::earlier : Use::resting;
    resting_ += held.use == Use::resting ? 1 : 0;
  }
}

void PageCache::flush() {
  apply_all_messages();
  for (HeldPage& held : frames_) {
    if (std::exchange(held.changed, false)) write(held.page);
  }
}

void PageCache::note_waiting(std::uint32_t number, double priority) {
  PageState& page = pages_[number];
  page.priority = page.waits ? std::min(page.priority, priority) : priority;
  if (!std::exchange(page.waits, true)) waiting_pages_[waiting_count_++] = number;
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
  Page page = passing_buffer_.page();
  for (std::uint32_t number = 0; number < states_->pages(); ++number) {
    if (pages_[number].newest_message == kNone) continue;
    read_with_messages(number, page);
    write(page);
    active_outside_ += states_->active_in(number);
  }
}

void PageCache::write(const Page& page) {
  writer_.write(page);
  writer_.flush();
  if (++written_ % states_->pages() == 0) states_->tidy();
}

}  // namespace graphmill
