#include "sort/spool.hpp"

#include <algorithm>
#include <stdexcept>

#include "io/planes.hpp"
#include "io/scratch_space.hpp"
#include "sort/frame_stream.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kSpoolFrameBytes = 128 * kKiB;
// The codec's memory goes by records, not bytes.
constexpr std::size_t kSpoolFrameRecords = 32 * kKiB;
// A finished spool of up to this size stays in memory.
constexpr std::size_t kSpoolResidentBytes = 4 * kKiB;

std::size_t spool_frame_records(const Context& context, std::size_t width) {
  // Tests' ceiling, not spare(): in a real run that may be nothing, once an elastic stage has taken its share.
  const std::size_t bytes = std::min(kSpoolFrameBytes, context.tuning().spare_bytes / 4);
  return std::clamp<std::size_t>(bytes / width, 1, kSpoolFrameRecords);
}

}  // namespace

struct RawSpool::Frames {
  Frames(Context& owner, std::size_t record_width) : context(owner), width(record_width), stream(owner) {}

  Context& context;
  std::size_t width;
  std::uint64_t records = 0;
  FrameStream stream;
};

struct RawSpool::Writer {
  Writer(Budget& budget, std::size_t count, std::size_t width)
      : records(budget, count * width),
        frame(budget, kFrameHeaderBytes + PlaneCodec::bound(count, width)),
        codec(budget, count) {}

  Buffer<std::byte> records;
  Buffer<std::byte> frame;
  PlaneCodec codec;
};

RawSpool::RawSpool(Context& context, std::size_t width)
    : frames_(std::make_shared<Frames>(context, width)),
      writer_(std::make_unique<Writer>(context.budget(), spool_frame_records(context, width), width)),
      next_(writer_->records.begin()),
      end_(writer_->records.end()) {}

RawSpool::RawSpool(RawSpool&& other) noexcept = default;
RawSpool& RawSpool::operator=(RawSpool&& other) noexcept = default;
RawSpool::~RawSpool() = default;

std::uint64_t RawSpool::size() const {
  return frames_->records + (writer_ ? static_cast<std::size_t>(next_ - writer_->records.begin()) / frames_->width : 0);
}

void RawSpool::flush() {
  if (!writer_) throw std::logic_error("a record was added to a finished spool");
  const std::size_t count = size() - frames_->records;
  std::byte* const frame = writer_->frame.data();
  std::byte* const end =
      writer_->codec.encode(writer_->records.data(), count, frames_->width, Effort::quick, frame + kFrameHeaderBytes);
  frames_->stream.append({frame, end}, count);
  frames_->records += count;
  next_ = writer_->records.begin();
}

std::span<std::byte> RawSpool::extend_by_up_to(std::uint64_t bytes) {
  if (next_ == end_) flush();
  const auto size = std::min(bytes, static_cast<std::uint64_t>(end_ - next_));
  return {std::exchange(next_, next_ + size), size};
}

void RawSpool::append(Bytes records) {
  while (!records.empty()) {
    const std::span<std::byte> space = extend_by_up_to(records.size());
    std::copy_n(records.begin(), space.size(), space.begin());
    records = records.subspan(space.size());
  }
}

void RawSpool::finish() {
  if (!writer_) return;
  const std::uint64_t waiting = size() - frames_->records;
  if (frames_->records == 0 && waiting * frames_->width <= kSpoolResidentBytes) {
    frames_->stream = FrameStream(frames_->context, kFrameHeaderBytes + PlaneCodec::bound(waiting, frames_->width));
  }
  if (waiting > 0) flush();
  writer_.reset();
  next_ = end_ = nullptr;
}

RawSpool::Reader RawSpool::read() const {
  if (writer_) throw std::logic_error("a spool was read before it was finished");
  return Reader(frames_);
}

void RawSpool::save(CheckpointWriter& out) const {
  out.put(size());
  Reader reader = read();
  for (Bytes records = reader.next(); !records.empty(); records = reader.next()) out.write(records);
}

void RawSpool::load(CheckpointReader& in) {
  for (std::uint64_t left = in.get<std::uint64_t>() * frames_->width; left > 0;) {
    const std::span<std::byte> space = extend_by_up_to(left);
    in.read(space);
    left -= space.size();
  }
  finish();
}

struct RawSpool::Reader::State {
  explicit State(std::shared_ptr<Frames> shared)
      : frames(std::move(shared)),
        most(std::min<std::uint64_t>(frames->records, spool_frame_records(frames->context, frames->width))),
        records(frames->context.budget(), most * frames->width),
        codec(frames->context.budget(), most),
        cursor(frames->stream, Pass::keep),
        read(frames->context, frames->stream.largest_body() + 2 * kFrameHeaderBytes) {
    cursor.request(read);
  }

  std::shared_ptr<Frames> frames;
  std::size_t most;  // records in a frame
  Buffer<std::byte> records;
  PlaneCodec codec;
  FrameStream::Cursor cursor;
  AsyncRead read;
};

RawSpool::Reader::Reader(std::shared_ptr<Frames> frames)
    : state_(frames->records == 0 ? nullptr : std::make_unique<State>(std::move(frames))) {}
RawSpool::Reader::Reader(Reader&& other) noexcept = default;
RawSpool::Reader& RawSpool::Reader::operator=(Reader&& other) noexcept = default;
RawSpool::Reader::~Reader() = default;

Bytes RawSpool::Reader::next() {
  if (!state_ || state_->cursor.at_end()) return {};
  auto& [frames, most, records, codec, cursor, read] = *state_;
  Frame frame = cursor.receive(read);
  if (!codec.decode(frame.body, frame.count, frames->width, records.data())) frames->context.scratch().fail_check();
  if (!cursor.at_end()) cursor.request(read);
  return records.span().first(frame.count * frames->width);
}

}  // namespace graphmill
