#include "engine/message_runs.hpp"

#include <algorithm>
#include <cstring>

namespace graphmill {
namespace {

// Each level's share of the memory for lists of runs, and how many levels a petabyte needs at the least memory.
// A level may take the shares that others leave, which often saves a pass.
constexpr std::size_t kLevelListBytes = 64 * kKiB;
constexpr std::size_t kListedLevels = 8;
// A merge reads at least this much of a run at once, and a reducer should read at least this much of a bin.
constexpr std::size_t kMergeReadBytes = 256 * kKiB;
constexpr std::size_t kLeastBinBytes = 16 * kKiB;
constexpr std::size_t kMostRunsMerged = 32;

std::size_t list_bytes(std::span<const MessageRun> runs) {
  return runs.size() * (sizeof(MessageRun) + runs.back().starts.size() * sizeof(std::uint64_t));
}

}  // namespace

MessageRuns::MessageRuns(Context& context, std::size_t message_bytes, std::size_t piece_bytes)
    : context_(&context),
      message_bytes_(message_bytes),
      piece_bytes_(piece_bytes),
      file_(context),
      codec_(context.budget(), max_frame_messages(message_bytes)),
      pending_(context.budget(), piece_bytes + max_frame_bytes(message_bytes)),
      list_claim_(context.budget(), kListedLevels * kLevelListBytes) {}

void MessageRuns::add_frame(const detail::Bin& messages) {
  std::byte* const frame = pending_.data() + used_;
  std::byte* end =
      codec_.encode(messages.targets, messages.size, sizeof(Node), Effort::quick, frame + kFrameHeaderBytes);
  end = codec_.encode(messages.messages, messages.size, message_bytes_, Effort::quick, end);
  close_frame({frame, end}, starts_.size() - 1, messages.size);
  used_ += end - frame;
  if (used_ >= piece_bytes_) flush();
}

void MessageRuns::end_bin() { starts_.push_back(position()); }

void MessageRuns::end_run(std::span<std::byte> room) {
  list_run(0);
  const std::size_t fan_in =
      std::min(std::clamp<std::size_t>(room.size() / kMergeReadBytes, 2, kMostRunsMerged), context_->tuning().fan_in);
  for (unsigned level = 0; level <= runs_.front().level; ++level) {
    const auto runs = std::ranges::equal_range(runs_, level, std::greater{}, &MessageRun::level);
    if (is_crowded(runs, fan_in)) merge(runs.begin() - runs_.begin(), fan_in, room);
  }
}

void MessageRuns::clear() {
  file_.clear();
  runs_.clear();
  starts_ = {0};
}

void MessageRuns::write(Bytes bytes) {
  while (!bytes.empty()) {
    const std::size_t size = std::min(bytes.size(), pending_.size() - used_);
    std::memcpy(pending_.data() + used_, bytes.data(), size);
    used_ += size;
    bytes = bytes.subspan(size);
    if (used_ >= piece_bytes_) flush();
  }
}

void MessageRuns::flush() {
  if (used_ > 0) file_.append(pending_.span().first(used_));
  used_ = 0;
}

void MessageRuns::list_run(unsigned level) {
  flush();
  const auto place = std::ranges::upper_bound(runs_, level, std::greater{}, &MessageRun::level);
  runs_.insert(place, MessageRun{starts_, level});
  starts_ = {position()};
}

bool MessageRuns::is_crowded(std::span<const MessageRun> level, std::size_t fan_in) const {
  if (level.size() < fan_in) return false;
  // By the mean, since a round's last run is short by chance.
  std::uint64_t bytes = 0;
  for (const MessageRun& run : level) bytes += run.starts.back() - run.starts.front();
  if (bytes / (level.size() * level.back().starts.size()) < kLeastBinBytes) return true;
  return list_bytes(level) > kLevelListBytes && list_bytes(runs_) > kListedLevels * kLevelListBytes;
}

// Frames are copied as they are, so this needs no more than a buffer for each run.
void MessageRuns::merge(std::size_t first, std::size_t count, std::span<std::byte> room) {
  Buffer<std::byte> own_room;
  if (room.size() < count * 2 * kReadSlack) {
    own_room = Buffer<std::byte>(context_->budget(), count * 2 * kReadSlack);
    room = own_room.span();
  }
  const std::size_t share = align_down(room.size() / count, kDiskPage);
  const auto begin = runs_.begin() + static_cast<std::ptrdiff_t>(first);
  const std::vector<MessageRun> sources(begin, begin + static_cast<std::ptrdiff_t>(count));
  runs_.erase(begin, begin + static_cast<std::ptrdiff_t>(count));

  std::vector<Bytes> unread(count);
  for (std::size_t bin = 0; bin + 1 < sources[0].starts.size(); ++bin) {
    for (std::size_t i = 0; i < count; ++i) {
      const std::vector<std::uint64_t>& starts = sources[i].starts;
      for (std::uint64_t at = starts[bin]; at < starts[bin + 1];) {
        if (unread[i].empty()) {
          const std::size_t size = std::min<std::uint64_t>(share - kReadSlack, starts.back() - at);
          unread[i] = file_.read(*context_, at, size, room.subspan(i * share, share));
        }
        const std::size_t size = std::min<std::uint64_t>(unread[i].size(), starts[bin + 1] - at);
        write(unread[i].first(size));
        unread[i] = unread[i].subspan(size);
        at += size;
      }
    }
    end_bin();
  }
  list_run(sources[0].level + 1);
  for (const MessageRun& run : sources) file_.discard(run.starts.front(), run.starts.back() - run.starts.front());
}

}  // namespace graphmill
