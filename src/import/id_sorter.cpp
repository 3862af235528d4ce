// The sort of names. Runs are sorted eight bytes of text at a time, as keys, which vector instructions can do.
// A name's text here is its side as one byte, and then the name.
#include "import/id_sorter.hpp"

#include <algorithm>
#include <iterator>

#include "import/name_runs.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kWordBytes = sizeof(std::uint64_t);
constexpr std::size_t kLongestRecord = sizeof(TextHead) + 1 + kMaxNameBytes;

// A key's high word is the text's next eight bytes, padded with zeros. Its low word has how many of them are text, or
// kGoesOn if more follow, and then the record's offset.
class TextKeys {
 public:
  explicit TextKeys(const std::byte* records) : records_(records) {}

  [[nodiscard]] NotedText item(const WideKey& key) const {
    const std::byte* const record = records_ + (key.low & kOffsetMask);
    const auto head = load_from<TextHead>(record);
    return {.text = text_of({record + sizeof head, head.size}), .note = head.note};
  }

  // Sorted keys point all over the records. Fetches one that a pass over them will soon come to.
  [[gnu::always_inline]] void prefetch(std::span<const WideKey> keys, std::size_t at) const {
    constexpr std::size_t kAhead = 16;
    if (at + kAhead < keys.size()) __builtin_prefetch(records_ + (keys[at + kAhead].low & kOffsetMask));
  }

  // The texts all agree in their first `depth` bytes.
  void sort(std::span<WideKey> keys, std::size_t depth) const {
    constexpr std::size_t kFewest = 8;
    constexpr std::size_t kDeepest = 512;
    if (keys.size() < kFewest || depth >= kDeepest) {
      std::ranges::sort(keys, {}, [&](const WideKey& key) { return item(key).text.substr(depth); });
      return;
    }
    for (std::size_t i = 0; i < keys.size(); ++i) {
      prefetch(keys, i);
      keys[i] = key_at(keys[i], depth);
    }
    if (!std::ranges::all_of(keys, [&](const WideKey& key) { return tied(key, keys[0]); })) sort_keys(keys);
    for (std::size_t first = 0, end = 1; first < keys.size(); first = end++) {
      while (end < keys.size() && tied(keys[first], keys[end])) ++end;
      if (end - first > 1) sort(keys.subspan(first, end - first), depth + kWordBytes);
    }
  }

 private:
  static constexpr unsigned kOffsetBits = 56;
  static constexpr std::uint64_t kOffsetMask = (std::uint64_t{1} << kOffsetBits) - 1;
  static constexpr std::uint64_t kGoesOn = kWordBytes + 1;

  static bool tied(const WideKey& a, const WideKey& b) {
    return a.high == b.high && a.low >> kOffsetBits == kGoesOn && b.low >> kOffsetBits == kGoesOn;
  }

  [[nodiscard]] WideKey key_at(const WideKey& key, std::size_t depth) const {
    const std::string_view rest = item(key).text.substr(depth);
    std::uint64_t word = 0;
    std::memcpy(&word, rest.data(), std::min(rest.size(), kWordBytes));
    return {.low = std::min<std::uint64_t>(rest.size(), kGoesOn) << kOffsetBits | (key.low & kOffsetMask),
            .high = __builtin_bswap64(word)};
  }

  const std::byte* records_;
};

}  // namespace

// One worker's runs. Records fill its memory from the front and their keys from the back, whatever their lengths.
class IdSorter<std::string_view>::RunMaker {
 public:
  RunMaker(Context& context, std::size_t memory)
      : context_(context), memory_(std::max(memory, kNameFrameBytes + kSmallestRun) - kNameFrameBytes) {
    take_space();
  }

  void add(const Item& item) {
    const TextHead head{.note = item.note, .size = static_cast<std::uint32_t>(1 + item.id.size())};
    const std::size_t size = sizeof head + head.size;
    if (keys_ > 0 && records_end_ + size + (keys_ + 1) * sizeof(WideKey) > memory_) spill();

    std::byte* const record = records() + records_end_;
    std::memcpy(record, &head, sizeof head);
    record[sizeof head] = static_cast<std::byte>(item.side);
    std::ranges::copy(bytes_of(item.id), record + sizeof head + 1);
    space_[space_.size() - ++keys_] = {.low = std::exchange(records_end_, records_end_ + size), .high = 0};
  }

  // Sorts what is held into a run.
  void spill() {
    if (keys_ == 0) return;
    const TextKeys texts(records());
    const std::span<WideKey> keys = space_.span().last(std::exchange(keys_, 0));
    texts.sort(keys, 0);
    RecordWriter writer(context_.budget(), runs_.emplace_back(context_), kNameFrameBytes);
    for (std::size_t i = 0; i < keys.size(); ++i) {
      texts.prefetch(keys, i);
      put_text(writer, texts.item(keys[i]));
    }
    writer.finish();
    records_end_ = 0;
    if (runs_.size() < kMostRuns) return;
    space_ = {};
    reduce_name_runs(context_, runs_, kMostRuns / 2, memory_);
    take_space();
  }

  NameRuns& runs() { return runs_; }

 private:
  static constexpr std::size_t kSmallestRun = 4 * kKiB;
  // Each run costs a little memory, so their number must have a bound.
  static constexpr std::size_t kMostRuns = 256;

  void take_space() {
    space_ = Buffer<WideKey>(context_.budget(), std::max(memory_, kLongestRecord) / sizeof(WideKey) + 2);
  }
  [[nodiscard]] std::byte* records() const { return reinterpret_cast<std::byte*>(space_.data()); }

  Context& context_;
  std::size_t memory_;
  Buffer<WideKey> space_;
  std::size_t records_end_ = 0;
  std::size_t keys_ = 0;
  NameRuns runs_;
};

IdSorter<std::string_view>::IdSorter(Context& context, std::size_t memory) : context_(&context) {
  while (makers_.size() < context.threads()) {
    makers_.push_back(std::make_unique<RunMaker>(context, memory / context.threads()));
  }
}

IdSorter<std::string_view>::~IdSorter() = default;

void IdSorter<std::string_view>::add(unsigned worker, const Item& item) { makers_[worker]->add(item); }

void IdSorter<std::string_view>::drain(std::size_t memory, const std::function<void(const Item&)>& take) {
  context_->parallel([&](unsigned worker) { makers_[worker]->spill(); });
  NameRuns runs;
  for (const auto& maker : makers_) std::ranges::move(maker->runs(), std::back_inserter(runs));
  makers_.clear();
  merge_name_runs(*context_, runs, memory, [&](const NotedText& item) {
    take({.side = static_cast<Side>(item.text[0]), .id = item.text.substr(1), .note = item.note});
  });
}

}  // namespace graphmill
