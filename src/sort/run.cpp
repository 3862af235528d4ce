#include "sort/run.hpp"

#include <algorithm>
#include <cstring>

#include "sort/seal.hpp"

namespace graphmill {
namespace {

// The first 512 runs are listed in memory.
constexpr std::size_t kListedRunBytes = kSealBytes + sizeof(Run);
constexpr std::size_t kResidentListBytes = 512 * kListedRunBytes;

// Reading ahead halves the size of reads, which pays only when they stay large.
constexpr std::size_t kLeastReadAheadMemory = 256 * kKiB;
// Larger reads than this save no seeks to speak of, and fall out of the CPU's cache.
constexpr std::size_t kLargestRunRead = 2 * kMiB;

}  // namespace

RunQueue::RunQueue(Context& context, unsigned files) : context_(&context), list_(context, kResidentListBytes) {
  files_.reserve(files);
  for (unsigned i = 0; i < files; ++i) files_.emplace_back(context);
}

void RunQueue::push(const Run& run) {
  std::array<std::byte, kListedRunBytes> entry{};
  std::memcpy(entry.data() + kSealBytes, &run, sizeof(run));
  const std::scoped_lock lock(mutex_);
  seal(entry, pushed_);
  list_.append(entry);
  ++pushed_;
}

Run RunQueue::pop() {
  const Buffer<std::byte> room(context_->budget(), kListedRunBytes + kReadSlack);
  const Bytes entry = unseal(list_.read(*context_, popped_ * kListedRunBytes, kListedRunBytes, room.span()), popped_);
  ++popped_;
  Run run;
  std::memcpy(&run, entry.data(), sizeof(run));
  return run;
}

RunWriter::RunWriter(RunQueue& queue, unsigned file, std::span<std::byte> room)
    : queue_(&queue), room_(room), run_{.file = file, .offset = queue.file(file).size()}, next_(kSealBytes) {}

template <class Key>
void RunWriter::append(std::span<const Key> keys) {
  std::array<std::byte, kMaxGroupBytes<Key>> packed;
  for (std::size_t first = 0; first < keys.size(); first += kGroupKeys) {
    const auto group = keys.subspan(first, std::min(kGroupKeys, keys.size() - first));
    const std::size_t bytes = pack_group(group, packed.data()) - packed.data();
    if (const std::size_t end = frame_ + kRunFrameBytes; next_ + bytes > end) {
      std::fill(room_.data() + next_, room_.data() + end, std::byte{0});
      seal_frame(end);
      if (frame_ == room_.size()) flush();
    }
    std::memcpy(room_.data() + next_, packed.data(), bytes);
    next_ += bytes;
  }
}

template void RunWriter::append(std::span<const std::uint64_t>);
template void RunWriter::append(std::span<const WideKey>);

void RunWriter::finish() {
  seal_frame(next_);
  flush();
  queue_->push(run_);
}

void RunWriter::seal_frame(std::size_t end) {
  seal(room_.subspan(frame_, end - frame_), run_.offset + run_.bytes + frame_);
  frame_ = end;
  next_ = frame_ + kSealBytes;
}

void RunWriter::flush() {
  queue_->file(run_.file).append(room_.first(frame_));
  run_.bytes += frame_;
  frame_ = 0;
  next_ = kSealBytes;
}

RunReader::RunReader(Context& context, ScratchFile& file, const Run& run, std::size_t memory)
    : file_(&file), offset_(run.offset), end_(run.offset + run.bytes) {
  const bool ahead = memory >= kLeastReadAheadMemory && run.bytes > kLeastReadAheadMemory;
  const std::size_t share = std::clamp(ahead ? memory / 2 : memory, kLeastMemory, kLargestRunRead + kReadSlack);
  piece_bytes_ = std::min<std::uint64_t>((share - kReadSlack) / kRunFrameBytes * kRunFrameBytes, run.bytes);
  read_ = std::make_unique<AsyncRead>(context, piece_bytes_);
  if (ahead) {
    read_ahead_ = std::make_unique<AsyncRead>(context, piece_bytes_);
    request(*read_ahead_, offset_);
  }
}

bool RunReader::next_frame() {
  if (offset_ == end_) return false;
  if (piece_.empty()) next_piece();
  const std::size_t bytes = std::min(kRunFrameBytes, piece_.size());
  const Bytes groups = unseal(piece_.first(bytes), offset_);
  group_ = groups.data();
  frame_end_ = groups.data() + groups.size();
  piece_ = piece_.subspan(bytes);
  offset_ += bytes;
  return true;
}

void RunReader::next_piece() {
  if (read_ahead_) {
    std::swap(read_, read_ahead_);
    request(*read_ahead_, offset_ + piece_bytes_);
  } else {
    request(*read_, offset_);
  }
  piece_ = read_->finish();
  file_->discard(offset_, piece_.size());
}

void RunReader::request(AsyncRead& read, std::uint64_t offset) {
  if (offset < end_) read.start(*file_, offset, std::min<std::uint64_t>(piece_bytes_, end_ - offset));
}

}  // namespace graphmill
