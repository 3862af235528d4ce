#include "sort/frame_stream.hpp"

#include <algorithm>
#include <stdexcept>

#include "io/checksum.hpp"
#include "io/scratch_space.hpp"

namespace graphmill {

std::vector<FrameStream> make_streams(Context& context, std::size_t count) {
  std::vector<FrameStream> streams;
  streams.reserve(count);
  while (streams.size() < count) streams.emplace_back(context);
  return streams;
}

std::size_t frame_bytes_within(std::size_t memory) {
  constexpr std::size_t kSmallest = kKiB;
  constexpr std::size_t kLargest = 256 * kKiB;  // still in the cache when it is summed and written
  return std::clamp(memory - std::min(memory, FrameStream::buffer_bytes(0)), kSmallest, kLargest);
}

// A frame's checksum is seeded with its offset, so that one which turns up in another's place is caught too.
void FrameStream::append(std::span<std::byte> frame) {
  const Bytes body = frame.subspan(sizeof(Header));
  if (body.empty()) return;
  const Header header{.size = body.size(), .checksum = checksum(body, size())};
  std::memcpy(frame.data(), &header, sizeof header);
  file_.append(frame);
  largest_frame_ = std::max(largest_frame_, body.size());
}

// Streams are interleaved on the disk, which defeats the system's own guess at what will be read next.
void FrameStream::Cursor::read_ahead() {
  constexpr std::uint64_t kStep = kMiB;
  if (context_->direct_io() || hinted_ == stream_->size() || hinted_ > offset_ + kStep) return;
  const std::uint64_t size = std::min(kStep, stream_->size() - hinted_);
  stream_->file_.read_ahead(std::exchange(hinted_, hinted_ + size), size);
}

Bytes FrameStream::Cursor::next(std::span<std::byte> room) {
  if (at_end()) return {};
  read_ahead();
  ScratchFile& file = stream_->file_;
  if (offset_ == 0) header_ = load_from<Header>(file.read(*context_, 0, sizeof(Header), room).data());
  const std::uint64_t start = offset_ + sizeof(Header);
  const std::uint64_t left = file.size() - start;
  if (header_.size > std::min<std::uint64_t>(left, stream_->largest_frame_)) context_->scratch().fail_check();

  const Bytes bytes = file.read(*context_, start, std::min(left, header_.size + sizeof(Header)), room);
  const Bytes body = bytes.first(header_.size);
  if (checksum(body, offset_) != header_.checksum) context_->scratch().fail_check();
  if (bytes.size() > body.size()) header_ = load_from<Header>(&bytes[body.size()]);
  if (pass_ == Pass::last) file.discard(offset_, sizeof(Header) + body.size());
  offset_ = start + body.size();
  return body;
}

void RecordWriter::flush() {
  if (at_ != nullptr) stream_->append({buffer_.data(), at_});
}

void RecordWriter::make_room(std::size_t size) {
  flush();
  const std::size_t wanted = sizeof(FrameStream::Header) + std::max(size, frame_bytes_);
  if (buffer_.size() != wanted) buffer_ = Buffer<std::byte>(*budget_, wanted);
  at_ = buffer_.data() + sizeof(FrameStream::Header);
  end_ = buffer_.end();
}

void RecordWriter::finish() {
  flush();
  buffer_ = {};
  at_ = end_ = nullptr;
}

RecordReader::RecordReader(Context& context, FrameStream& stream, Pass pass) : cursor_(context, stream, pass) {
  if (!cursor_.at_end()) room_ = Buffer<std::byte>(context.budget(), FrameStream::buffer_bytes(stream.largest_frame()));
}

Bytes RecordReader::rest_of_frame() {
  if (at_ == end_) refill();
  return {std::exchange(at_, end_), end_};
}

void RecordReader::refill() {
  if (cursor_.at_end()) throw std::logic_error("read past the end of a stream");
  const Bytes frame = cursor_.next(room_.span());
  at_ = frame.data();
  end_ = at_ + frame.size();
}

}  // namespace graphmill
