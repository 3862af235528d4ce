// The shuffle of a program without a combiner: every message goes through an external sort, by destination and then
// by value. A reducer streams its node's messages, so a hub may have any number.
#include <deque>
#include <mutex>
#include <optional>

#include "engine/shuffle.hpp"
#include "sort/key_sorter.hpp"
#include "sort/sorter.hpp"

namespace graphmill {
namespace {

constexpr std::uint32_t kSortBatchMessages = 2048;

// A record's words, most significant first, and back.
Words<1> words_of(std::uint64_t key) { return {key}; }
Words<2> words_of(const WideKey& key) { return {key.high, key.low}; }
Words<4> words_of(const Words<4>& record) { return record; }
std::uint64_t record_of(const Words<1>& words) { return words[0]; }
WideKey record_of(const Words<2>& words) { return {.low = words[1], .high = words[0]}; }
Words<4> record_of(const Words<4>& words) { return words; }

// A record is N words, whose halves are the target, the message's key, and zeros.
template <std::size_t N>
class SortingShuffle final : public Shuffle, detail::Feed {
  using Record = decltype(record_of(Words<N>{}));
  static constexpr bool kUsesKeySorter = N <= 2;
  using RecordSorter = std::conditional_t<kUsesKeySorter, KeySorter<Record>, Sorter<Words<4>>>;

 public:
  SortingShuffle(const NodeFile& states, const detail::Shape& shape)
      : states_(&states), every_node_(shape.every_node), key_words_(shape.message_bytes / 4), fed_(*this, 0) {
    for (unsigned worker = 0; worker < context().threads(); ++worker) outboxes_.emplace_back(*this, worker);
    targets = fed_.targets.data();
    keys = fed_.keys.data();
  }

  void begin_round() override {
    for (Batch& outbox : outboxes_) outbox.sent = 0;
    written_before_ = context().bytes_written();
    if constexpr (kUsesKeySorter) {
      sorter_.emplace(context(), context().spare(), context().threads());
    } else {
      sorter_.emplace(context(), context().spare());
    }
  }

  detail::Outbox& outbox(unsigned worker) override { return outboxes_[worker]; }
  void close_outbox(unsigned worker) override { push(outboxes_[worker]); }

  void deliver(const ReducePage& reduce) override {
    sorter_->sort();
    spilled_bytes_ = context().bytes_written() - written_before_;
    refill();
    for (std::uint32_t page = 0; page < states_->pages(); ++page) {
      const bool has_mail = target() != kNoNode && target() >> states_->page_bits() == page;
      if (has_mail || every_node_) reduce(0, page, every_node_ ? states_->pages() : 0, nullptr, this);
    }
    sorter_.reset();
  }

  [[nodiscard]] RoundStats traffic() const override {
    RoundStats stats{.spilled_bytes = spilled_bytes_};
    for (const Batch& outbox : outboxes_) stats.messages += outbox.sent;
    return stats;
  }

 private:
  // Messages on their way to the sorter, or from it.
  struct Batch final : detail::Outbox {
    Batch(SortingShuffle& owner, unsigned number)
        : shuffle(&owner),
          worker(number),
          targets(owner.context().budget(), kSortBatchMessages),
          keys(owner.context().budget(), kSortBatchMessages * owner.key_words_),
          records(owner.context().budget(), kSortBatchMessages),
          bin{targets.data(), reinterpret_cast<std::byte*>(keys.data()), 0, kSortBatchMessages} {
      bins = &bin;
    }
    void make_room(detail::Bin& /*full*/) override { shuffle->push(*this); }

    SortingShuffle* shuffle;
    unsigned worker;
    Buffer<Node> targets;
    Buffer<std::uint32_t> keys;
    Buffer<Record> records;
    detail::Bin bin;
  };

  [[nodiscard]] Context& context() const { return states_->context(); }
  static constexpr unsigned shift_of_half(std::size_t half) { return half % 2 == 0 ? 32 : 0; }

  void push(Batch& batch) {
    const std::span<Record> records = batch.records.span().first(std::exchange(batch.bin.size, 0));
    for (std::size_t i = 0; i < records.size(); ++i) {
      Words<N> words{std::uint64_t{batch.targets[i]} << 32};
      for (std::size_t half = 1; half < 2 * N && half <= key_words_; ++half) {
        words[half / 2] |= std::uint64_t{batch.keys[i * key_words_ + half - 1]} << shift_of_half(half);
      }
      records[i] = record_of(words);
    }
    if constexpr (kUsesKeySorter) {
      sorter_->append(records, batch.worker);
    } else {
      const std::lock_guard lock(pushing_);
      for (const Record& record : records) sorter_->push(record);
    }
  }

  void refill() override {
    context().check();
    at = 0;
    for (size = 0; size < kSortBatchMessages && !sorter_->empty(); ++size, sorter_->pop()) {
      const Words<N> words = words_of(sorter_->front());
      fed_.targets[size] = static_cast<Node>(words[0] >> 32);
      for (std::size_t half = 1; half < 2 * N && half <= key_words_; ++half) {
        fed_.keys[size * key_words_ + half - 1] = static_cast<std::uint32_t>(words[half / 2] >> shift_of_half(half));
      }
    }
    if (size == 0) fed_.targets[size++] = kNoNode;
  }

  const NodeFile* states_;
  bool every_node_;
  std::size_t key_words_;
  Batch fed_;
  std::deque<Batch> outboxes_;
  std::mutex pushing_;
  std::optional<RecordSorter> sorter_;
  std::uint64_t written_before_ = 0;
  std::uint64_t spilled_bytes_ = 0;
};

}  // namespace

std::unique_ptr<Shuffle> make_sorting_shuffle(const NodeFile& states, const detail::Kernel& kernel) {
  const detail::Shape shape = kernel.shape();
  const std::size_t record_bytes = sizeof(Node) + shape.message_bytes;
  if (record_bytes <= sizeof(Words<1>)) return std::make_unique<SortingShuffle<1>>(states, shape);
  if (record_bytes <= sizeof(Words<2>)) return std::make_unique<SortingShuffle<2>>(states, shape);
  return std::make_unique<SortingShuffle<4>>(states, shape);
}

}  // namespace graphmill
