// The members of NodeFile that move pages between ranks. A page travels as it is stored.
#include <deque>
#include <mutex>

#include "engine/cluster/links.hpp"
#include "engine/cluster/spread.hpp"
#include "engine/node_file.hpp"

namespace graphmill {
namespace {

// In the entry of a lent page, the number of its owner's file lies above the offset in that file.
constexpr unsigned kLentOffsetBits = 48;

// One of no size ends the loan.
struct PageRequest {
  std::uint64_t place = 0;
  std::uint64_t size = 0;
};

// Another rank's files.
class Lender final : public Readable {
 public:
  Lender(Ranks& ranks, unsigned owner, std::mutex& asking) : ranks_(&ranks), owner_(owner), asking_(&asking) {}

  Bytes read(Context& /*context*/, std::uint64_t offset, std::size_t size, std::span<std::byte> room) const override {
    const std::lock_guard lock(*asking_);
    ranks_->put(owner_, PageRequest{offset, size});
    ranks_->read(owner_, room.first(size));
    return room.first(size);
  }
  [[nodiscard]] std::uint64_t size() const override { return ~std::uint64_t{0}; }

 private:
  Ranks* ranks_;
  unsigned owner_;
  std::mutex* asking_;
};

void serve_requests(Context& context, Ranks& ranks, const std::vector<ScratchFile>& files) {
  const Buffer<std::byte> room(context.budget(), kMostPacketBytes + kReadSlack);
  for (auto request = ranks.get<PageRequest>(0); request.size != 0; request = ranks.get<PageRequest>(0)) {
    const ScratchFile& file = files[request.place >> kLentOffsetBits];
    const std::uint64_t offset = request.place % (std::uint64_t{1} << kLentOffsetBits);
    for (std::size_t at = 0; at < request.size; at += kMostPacketBytes) {
      ranks.write(0, file.read(context, offset + at, std::min(request.size - at, kMostPacketBytes), room.span()));
    }
  }
}

}  // namespace

std::span<NodeFile::Entry> NodeFile::entries_of(const Stripe& stripe) const {
  return {&table_[stripe.first >> page_bits()], &table_[(stripe.end - 1) >> page_bits()] + 1};
}

// Entries go first, so that the receiver knows which pages follow: those that are `wanted`. Of the others
// it learns only whether they have been deactivated.
void NodeFile::send_pages(const Stripe& stripe, unsigned to, const std::function<bool(const Entry&)>& wanted) const {
  const Buffer<std::byte> room(context().budget(), max_page_bytes() + kReadSlack);
  std::vector<Entry> entries;
  for (const Entry& entry : entries_of(stripe)) {
    entries.push_back(wanted(entry) ? entry : Entry{.busy = entry.busy, .active = entry.active});
  }
  spread_->ranks().write(to, std::as_bytes(std::span(entries)));
  for (const Entry& entry : entries) {
    if (entry.size != 0) spread_->ranks().write(to, read_page(entry, room));
  }
}

void NodeFile::receive_pages(const Stripe& stripe, unsigned from) {
  const Buffer<std::byte> room(context().budget(), max_page_bytes());
  const std::span<Entry> own = entries_of(stripe);
  std::vector<Entry> entries(own.size());
  spread_->ranks().read(from, std::as_writable_bytes(std::span(entries)));
  for (std::size_t i = 0; i < entries.size(); ++i) {
    own[i].busy = entries[i].busy;
    own[i].active = entries[i].active;
    if (entries[i].size == 0) continue;
    const std::span<std::byte> bytes = room.span().first(entries[i].size);
    spread_->ranks().read(from, bytes);
    own[i] = entries[i];
    append_page(own[i], bytes);
  }
}

void NodeFile::mirror(const Stripe& stripe) {
  const Ranks& ranks = spread_->ranks();
  if (stripe.owner != ranks.rank()) return receive_pages(stripe, stripe.owner);
  for (unsigned to = 0; to < ranks.count(); ++to) {
    if (to != ranks.rank()) send_pages(stripe, to, [](const Entry& entry) { return entry.active != 0; });
  }
}

void NodeFile::forget_others_pages() const {
  if (spread() == nullptr) return;
  for (const Stripe& stripe : spread_->stripes()) {
    if (stripe.owner != spread_->ranks().rank()) std::ranges::fill(entries_of(stripe), Entry{});
  }
}

void NodeFile::lend_to_first_rank(const std::function<void()>& work) const {
  Ranks& ranks = spread_->ranks();
  if (!ranks.is_first()) {
    for (const Stripe& stripe : spread_->own_stripes()) ranks.write(0, std::as_bytes(entries_of(stripe)));
    return serve_requests(context(), ranks, files_);
  }
  for (const Stripe& stripe : spread_->stripes()) {
    if (stripe.owner == 0) continue;
    ranks.read(stripe.owner, std::as_writable_bytes(entries_of(stripe)));
    for (Entry& entry : entries_of(stripe)) {
      entry.offset |= std::exchange(entry.file, files_.size() + stripe.owner) << kLentOffsetBits;
    }
  }
  std::mutex asking;
  std::deque<Lender> lenders;
  for (unsigned owner = 0; owner < ranks.count(); ++owner) {
    lenders_.push_back(&lenders.emplace_back(ranks, owner, asking));
  }
  work();  // if it throws, the call ends and the file goes with it
  lenders_.clear();
  for (unsigned owner = 1; owner < ranks.count(); ++owner) ranks.put(owner, PageRequest{});
}

void NodeFile::read_on_first_rank(const std::function<void()>& work) const {
  if (spread() == nullptr) return work();
  lend_to_first_rank(work);
  forget_others_pages();
}

void NodeFile::change_on_first_rank(const std::function<void()>& work) {
  if (spread() == nullptr) return work();
  lend_to_first_rank(work);
  Ranks& ranks = spread_->ranks();
  for (const Stripe& stripe : spread_->stripes()) {
    if (stripe.owner == 0) continue;
    if (ranks.is_first()) send_pages(stripe, stripe.owner, [&](const Entry& entry) { return !is_lent(entry); });
    if (ranks.rank() == stripe.owner) receive_pages(stripe, 0);
  }
  forget_others_pages();
  clustered_ = ranks.of_first(clustered_);
  tidy();
}

}  // namespace graphmill
