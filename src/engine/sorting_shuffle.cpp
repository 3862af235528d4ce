// The shuffle of a program without a combiner: every message goes through an external sort, by destination and then
// by value. A reducer streams its node's messages, so a hub may have any number.
//
// The pages of the node file are dealt out in rows to shares, each with a sorter of its own. All threads send to every
// share, and then each merges and reduces one.
#include <algorithm>
#include <deque>
#include <optional>

#include "engine/round_shuffle.hpp"
#include "external/sort/keys.hpp"
#include "graphmill/sorter.hpp"

namespace graphmill {
namespace {

constexpr std::uint32_t kSortBatchMessages = 2048;
// Each thread forms runs for each share, and those should not be shorter than this.
constexpr std::size_t kLeastRunBytes = 512 * kKiB;
// A row is read and written in one piece. The first pages have the hubs, so rows start short.
constexpr std::uint32_t kMostPagesOfARow = 64;

// A record's words, most significant first, and back.
Words<1> words_of(std::uint64_t key) { return {key}; }
Words<2> words_of(const WideKey& key) { return {key.high, key.low}; }
Words<4> words_of(const Words<4>& record) { return record; }
std::uint64_t record_of(const Words<1>& words) { return words[0]; }
WideKey record_of(const Words<2>& words) { return {.low = words[1], .high = words[0]}; }
Words<4> record_of(const Words<4>& words) { return words; }

// A record is N words, whose halves are the target, the message's key, and zeros.
template <std::size_t N>
class SortingShuffle final : public RoundShuffle {
  using Record = decltype(record_of(Words<N>{}));
  using RecordSorter = Sorter<Record>;

 public:
  SortingShuffle(const NodeFile& states, const detail::Shape& shape)
      : states_(&states), every_node_(shape.every_node), key_words_(shape.message_bytes / 4) {
    const unsigned threads = context().threads();
    const std::size_t affordable = context().budget().available() / threads / kLeastRunBytes;
    const std::size_t shares = std::clamp<std::size_t>(affordable, 1, std::min(threads, states.pages()));
    while (shares_.size() < shares) shares_.emplace_back(*this);
    share_of_ = {context().budget(), states.pages()};
    for (std::uint32_t page = 0, row = 0; page < states.pages(); ++row) {
      const std::uint32_t length = std::clamp<std::uint32_t>(page / (8 * shares), 1, kMostPagesOfARow);
      for (const std::uint32_t end = std::min(page + length, states.pages()); page < end; ++page)
        share_of_[page] = &shares_[row % shares];
    }
    while (outboxes_.size() < threads) outboxes_.emplace_back(*this, outboxes_.size());
  }

  void begin_round() override {
    for (Batch& outbox : outboxes_) outbox.sent = 0;
    written_before_ = context().bytes_written();
    const std::size_t memory = context().spare() / shares_.size();
    for (Share& share : shares_) share.sorter.emplace(context(), memory, context().threads());
  }

  detail::Outbox& outbox(unsigned worker) override { return outboxes_[worker]; }
  void close_outbox(unsigned worker) override { push(outboxes_[worker]); }

  void deliver(const ReducePage& reduce) override {
    for (Share& share : shares_) share.sorter->sort();
    spilled_bytes_ = context().bytes_written() - written_before_;
    const bool most_pages = every_node_ || traffic().messages > states_->pages();
    context().for_each(shares_.size(), [&](unsigned worker, std::uint64_t number) {
      Share& share = shares_[number];
      share.refill();
      for (std::uint32_t page = 0, row_end = 0; page < states_->pages(); ++page) {
        if (share_of_[page] != &share) continue;
        for (row_end = std::max(row_end, page); row_end < states_->pages() && share_of_[row_end] == &share;) ++row_end;
        const bool has_mail = share.target() != kNoNode && share.target() >> states_->page_bits() == page;
        if (has_mail || every_node_) reduce(worker, page, most_pages ? row_end : 0, nullptr, &share);
      }
      share.sorter.reset();
    });
  }

  [[nodiscard]] RoundStats traffic() const override {
    RoundStats stats{.spilled_bytes = spilled_bytes_};
    for (const Batch& outbox : outboxes_) stats.messages += outbox.sent;
    return stats;
  }

 private:
  // Messages on their way to the sorters.
  struct alignas(64) Batch final : detail::Outbox {
    Batch(SortingShuffle& owner, unsigned number)
        : shuffle(&owner),
          worker(number),
          targets(owner.context().budget(), kSortBatchMessages),
          keys(owner.context().budget(), kSortBatchMessages * owner.key_words_),
          bin{targets.data(), reinterpret_cast<std::byte*>(keys.data()), 0, kSortBatchMessages} {
      bins = &bin;
    }
    void make_space(detail::Bin& /*full*/) override { shuffle->push(*this); }

    SortingShuffle* shuffle;
    unsigned worker;
    Buffer<Node> targets;
    Buffer<std::uint32_t> keys;
    detail::Bin bin;
  };

  struct alignas(64) Share final : detail::Feed {
    explicit Share(const SortingShuffle& owner)
        : shuffle(&owner),
          fed_targets(owner.context().budget(), kSortBatchMessages),
          fed_keys(owner.context().budget(), kSortBatchMessages * owner.key_words_) {
      targets = fed_targets.data();
      keys = fed_keys.data();
    }

    void refill() override {
      shuffle->context().check();
      const std::size_t key_words = shuffle->key_words_;
      std::size_t count = 0;
      for (; count < kSortBatchMessages && !sorter->empty(); ++count, sorter->pop()) {
        const Words<N> words = words_of(sorter->front());
        fed_targets[count] = high_half(words[0]);
        for (std::size_t half = 1; half < 2 * N && half <= key_words; ++half) {
          fed_keys[count * key_words + half - 1] = low_half(words[half / 2] >> shift_of_half(half));
        }
      }
      if (count == 0) fed_targets[count++] = kNoNode;
      at = 0;
      size = count;
    }

    const SortingShuffle* shuffle;
    Buffer<Node> fed_targets;
    Buffer<std::uint32_t> fed_keys;
    std::optional<RecordSorter> sorter;
  };

  [[nodiscard]] Context& context() const { return states_->context(); }
  static constexpr unsigned shift_of_half(std::size_t half) { return half % 2 == 0 ? 32 : 0; }

  void push(Batch& batch) {
    const unsigned page_bits = states_->page_bits();
    const std::size_t key_words = key_words_;
    for (std::size_t i = 0, count = std::exchange(batch.bin.size, 0); i < count; ++i) {
      Words<N> words{join_halves(batch.targets[i], 0)};
      for (std::size_t half = 1; half < 2 * N && half <= key_words; ++half) {
        words[half / 2] |= std::uint64_t{batch.keys[i * key_words + half - 1]} << shift_of_half(half);
      }
      share_of_[batch.targets[i] >> page_bits]->sorter->push(record_of(words), batch.worker);
    }
  }

  const NodeFile* states_;
  bool every_node_;
  std::size_t key_words_;
  std::deque<Share> shares_;
  Buffer<Share*> share_of_;  // for each page
  std::deque<Batch> outboxes_;
  std::uint64_t written_before_ = 0;
  std::uint64_t spilled_bytes_ = 0;
};

}  // namespace

std::unique_ptr<RoundShuffle> make_sorting_shuffle(const NodeFile& states, const detail::Kernel& kernel) {
  const detail::Shape shape = kernel.shape();
  const std::size_t record_bytes = sizeof(Node) + shape.message_bytes;
  if (record_bytes <= sizeof(Words<1>)) return std::make_unique<SortingShuffle<1>>(states, shape);
  if (record_bytes <= sizeof(Words<2>)) return std::make_unique<SortingShuffle<2>>(states, shape);
  return std::make_unique<SortingShuffle<4>>(states, shape);
}

}  // namespace graphmill
