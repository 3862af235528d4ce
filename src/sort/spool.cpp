// A frame is a header and the byte planes of its records. Each read takes one frame's planes and the next frame's
// header, so a spool of any length needs no index.
#include "sort/spool.hpp"

#include <algorithm>
#include <stdexcept>

#include "io/async_read.hpp"
#include "io/planes.hpp"
#include "io/scratch_space.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kSpoolFrameBytes = 128 * kKiB;
// The codec's memory goes by records, not bytes.
constexpr std::size_t kSpoolFrameRecords = 32 * kKiB;
// A finished spool of up to this size stays in memory.
constexpr std::size_t kSpoolResidentBytes = 4 * kKiB;

struct SpoolHeader {
  std::uint64_t size = 0;
  std::uint64_t checksum = 0;  // seeded with the frame's offset, so that a misplaced frame fails too
};

std::size_t spool_frame_records(const Context& context, std::size_t width) {
  // Tests' ceiling, not spare(): in a real run that may be nothing, once an elastic stage has taken its share.
  const std::size_t bytes = std::min(kSpoolFrameBytes, context.tuning().spare_bytes / 4);
  return std::clamp<std::size_t>(bytes / width, 1, kSpoolFrameRecords);
}

}  // namespace

struct RawSpool::Frames {
  Frames(Context& owner, std::size_t record_width)
      : context(owner), width(record_width), frame_records(spool_frame_records(owner, width)), file(owner) {}

  Context& context;
  std::size_t width;
  std::size_t frame_records;  // in every frame but the last
  std::uint64_t records = 0;
  ScratchFile file;
  Buffer<std::byte> resident;  // all the records, if the file is empty
};

struct RawSpool::Writer {
  Writer(Budget& budget, std::size_t count, std::size_t width)
      : records(budget, count * width),
        frame(budget, sizeof(SpoolHeader) + PlaneCodec::bound(count, width)),
        codec(budget, count) {}

  Buffer<std::byte> records;
  Buffer<std::byte> frame;
  PlaneCodec codec;
};

RawSpool::RawSpool(Context& context, std::size_t width)
    : frames_(std::make_shared<Frames>(context, width)),
      writer_(std::make_unique<Writer>(context.budget(), frames_->frame_records, width)),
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
  std::byte* planes = writer_->frame.data() + sizeof(SpoolHeader);
  const Bytes coded(planes,
                    writer_->codec.encode(writer_->records.data(), count, frames_->width, Effort::quick, planes));
  const SpoolHeader header{.size = coded.size(), .checksum = checksum(coded, frames_->file.size())};
  std::memcpy(writer_->frame.data(), &header, sizeof header);
  frames_->file.append(writer_->frame.span().first(sizeof header + coded.size()));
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
    const std::span<std::byte> room = extend_by_up_to(records.size());
    std::copy_n(records.begin(), room.size(), room.begin());
    records = records.subspan(room.size());
  }
}

void RawSpool::finish() {
  if (!writer_) return;
  const Bytes waiting(writer_->records.begin(), next_);
  if (frames_->records == 0 && waiting.size() <= kSpoolResidentBytes) {
    frames_->resident = Buffer<std::byte>(frames_->context.budget(), waiting.size());
    std::copy(waiting.begin(), waiting.end(), frames_->resident.begin());
    frames_->records = waiting.size() / frames_->width;
  } else if (!waiting.empty()) {
    flush();
  }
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
    const std::span<std::byte> room = extend_by_up_to(left);
    in.read(room);
    left -= room.size();
  }
  finish();
}

struct RawSpool::Reader::State {
  // What it takes to read from the disk.
  struct Decoder {
    Decoder(Context& context, std::size_t count, std::size_t width)
        : most_coded(PlaneCodec::bound(count, width)),
          records(context.budget(), count * width),
          codec(context.budget(), count),
          ahead(context, most_coded + sizeof(SpoolHeader)) {}

    std::size_t most_coded;
    Buffer<std::byte> records;
    PlaneCodec codec;
    AsyncRead ahead;
  };

  explicit State(std::shared_ptr<const Frames> shared) : frames(std::move(shared)), left(frames->records) {
    if (frames->file.size() == 0) return;
    decoder = std::make_unique<Decoder>(frames->context, frame_count(), frames->width);
    decoder->ahead.start(frames->file, 0, sizeof header);
    start_frame(decoder->ahead.finish());
  }

  [[nodiscard]] std::size_t frame_count() const { return std::min<std::uint64_t>(left, frames->frame_records); }

  void start_frame(Bytes header_bytes) {
    std::memcpy(&header, header_bytes.data(), sizeof header);
    const std::uint64_t planes = offset + sizeof header;
    const std::uint64_t size = header.size + (left > frames->frame_records ? sizeof header : 0);
    if (header.size > decoder->most_coded || size > frames->file.size() - planes)
      frames->context.scratch().fail_check();
    decoder->ahead.start(frames->file, planes, size);
  }

  Bytes decode_frame() {
    const Bytes bytes = decoder->ahead.finish();
    const std::size_t count = frame_count();
    Bytes coded = bytes.first(header.size);
    if (checksum(coded, offset) != header.checksum ||
        !decoder->codec.decode(coded, count, frames->width, decoder->records.data())) {
      frames->context.scratch().fail_check();
    }
    offset += sizeof header + header.size;
    left -= count;
    if (left > 0) start_frame(bytes.subspan(header.size));
    return decoder->records.span().first(count * frames->width);
  }

  std::shared_ptr<const Frames> frames;
  std::uint64_t left;        // records
  std::uint64_t offset = 0;  // of the frame being read
  SpoolHeader header;
  std::unique_ptr<Decoder> decoder;  // null if the records are resident
};

RawSpool::Reader::Reader(std::shared_ptr<const Frames> frames) : state_(std::make_unique<State>(std::move(frames))) {}
RawSpool::Reader::Reader(Reader&& other) noexcept = default;
RawSpool::Reader& RawSpool::Reader::operator=(Reader&& other) noexcept = default;
RawSpool::Reader::~Reader() = default;

Bytes RawSpool::Reader::next() {
  if (state_->left == 0) return {};
  if (state_->decoder) return state_->decode_frame();
  state_->left = 0;
  return state_->frames->resident.span();
}

}  // namespace graphmill
