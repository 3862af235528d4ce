#include "sort/tape.hpp"

#include <algorithm>
#include <stdexcept>

#include "io/checksum.hpp"
#include "io/scratch_space.hpp"

namespace graphmill {

std::vector<Tape> make_tapes(Context& context, std::size_t count) {
  std::vector<Tape> tapes;
  tapes.reserve(count);
  while (tapes.size() < count) tapes.emplace_back(context);
  return tapes;
}

std::size_t tape_frame_bytes(std::size_t memory) {
  constexpr std::size_t kSmallest = kKiB;
  constexpr std::size_t kLargest = 256 * kKiB;  // still in the cache when it is summed and written
  return std::clamp(memory - std::min(memory, Tape::room_for(0)), kSmallest, kLargest);
}

// A frame's checksum is seeded with its offset, so that one which turns up in another's place is caught too.
void Tape::append(std::span<std::byte> frame) {
  const Bytes body = frame.subspan(sizeof(Header));
  if (body.empty()) return;
  const Header header{.size = body.size(), .checksum = checksum(body, size())};
  std::memcpy(frame.data(), &header, sizeof header);
  file_.append(frame);
  largest_frame_ = std::max(largest_frame_, body.size());
}

// Tapes are interleaved on the disk, which defeats the system's own guess at what will be read next.
void Tape::Cursor::read_ahead() {
  constexpr std::uint64_t kStep = kMiB;
  if (context_->direct_io() || hinted_ == tape_->size() || hinted_ > offset_ + kStep) return;
  const std::uint64_t size = std::min(kStep, tape_->size() - hinted_);
  tape_->file_.read_ahead(std::exchange(hinted_, hinted_ + size), size);
}

Bytes Tape::Cursor::next(std::span<std::byte> room) {
  if (at_end()) return {};
  read_ahead();
  ScratchFile& file = tape_->file_;
  if (offset_ == 0) header_ = load_from<Header>(file.read(*context_, 0, sizeof(Header), room).data());
  const std::uint64_t start = offset_ + sizeof(Header);
  const std::uint64_t left = file.size() - start;
  if (header_.size > std::min<std::uint64_t>(left, tape_->largest_frame_)) context_->scratch().fail_check();

  const Bytes bytes = file.read(*context_, start, std::min(left, header_.size + sizeof(Header)), room);
  const Bytes body = bytes.first(header_.size);
  if (checksum(body, offset_) != header_.checksum) context_->scratch().fail_check();
  if (bytes.size() > body.size()) header_ = load_from<Header>(&bytes[body.size()]);
  if (pass_ == Pass::last) file.discard(offset_, sizeof(Header) + body.size());
  offset_ = start + body.size();
  return body;
}

void TapeWriter::flush() {
  if (at_ != nullptr) tape_->append({buffer_.data(), at_});
}

void TapeWriter::make_room(std::size_t size) {
  flush();
  const std::size_t wanted = sizeof(Tape::Header) + std::max(size, frame_bytes_);
  if (buffer_.size() != wanted) buffer_ = Buffer<std::byte>(*budget_, wanted);
  at_ = buffer_.data() + sizeof(Tape::Header);
  end_ = buffer_.end();
}

void TapeWriter::finish() {
  flush();
  buffer_ = {};
  at_ = end_ = nullptr;
}

TapeReader::TapeReader(Context& context, Tape& tape, Pass pass) : cursor_(context, tape, pass) {
  if (!cursor_.at_end()) room_ = Buffer<std::byte>(context.budget(), Tape::room_for(tape.largest_frame()));
}

Bytes TapeReader::rest_of_frame() {
  if (at_ == end_) refill();
  return {std::exchange(at_, end_), end_};
}

void TapeReader::refill() {
  if (cursor_.at_end()) throw std::logic_error("read past the end of a tape");
  const Bytes frame = cursor_.next(room_.span());
  at_ = frame.data();
  end_ = at_ + frame.size();
}

}  // namespace graphmill
