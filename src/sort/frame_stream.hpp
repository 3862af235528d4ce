// Temporary bytes in checksummed frames, written once and read in order. Unlike a Spool, a stream gives its space back
// as it is read and needs only one small buffer, so an import can have hundreds open at once.
#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "io/scratch_file.hpp"

namespace graphmill {

// A processor follows only a few streams by itself, so with many streams open each must fetch its own next lines.
inline constexpr std::ptrdiff_t kRecordBytesAhead = 128;

// Whether a reader leaves the stream for another, or frees what it has read.
enum class Pass { keep, last };

class FrameStream {
 public:
  struct Header {
    std::uint64_t size = 0;
    std::uint64_t checksum = 0;
  };

  // A place on a stream that is no longer being written.
  class Cursor {
   public:
    Cursor(Context& context, FrameStream& stream, Pass pass) : context_(&context), stream_(&stream), pass_(pass) {}
    [[nodiscard]] bool at_end() const { return offset_ == stream_->size(); }
    // The next frame, somewhere in `room`, which is a Buffer of buffer_bytes() its size. Empty at the end.
    Bytes next(std::span<std::byte> room);

   private:
    void read_ahead();

    Context* context_;
    FrameStream* stream_;
    Pass pass_;
    std::uint64_t offset_ = 0;
    std::uint64_t hinted_ = 0;  // the system has been asked to read this far
    Header header_;             // of the frame at offset_: it came with the frame before, to save a read
  };

  explicit FrameStream(Context& context) : file_(context) {}

  static constexpr std::size_t buffer_bytes(std::size_t frame_bytes) {
    return frame_bytes + sizeof(Header) + kReadSlack;
  }
  // `frame` is room for a Header, then the bytes. An empty frame is left out.
  void append(std::span<std::byte> frame);
  [[nodiscard]] std::uint64_t size() const { return file_.size(); }
  [[nodiscard]] std::size_t largest_frame() const { return largest_frame_; }

 private:
  ScratchFile file_;
  std::size_t largest_frame_ = 0;
};

template <class T>
T load_from(const std::byte* at) {
  T value;
  std::memcpy(&value, at, sizeof value);
  return value;
}

inline Bytes bytes_of(std::string_view text) { return std::as_bytes(std::span(text)); }
inline std::string_view text_of(Bytes bytes) { return {reinterpret_cast<const char*>(bytes.data()), bytes.size()}; }

// Gathers records into frames. A record is never split: one larger than a frame gets a frame to itself.
class RecordWriter {
 public:
  // The buffer is taken with the first record.
  RecordWriter(Budget& budget, FrameStream& stream, std::size_t frame_bytes)
      : budget_(&budget), stream_(&stream), frame_bytes_(frame_bytes) {}

  // `head` and then `tail`, as one record.
  template <class T>
  void put(const T& head, Bytes tail = {}) {
    const std::size_t size = sizeof head + tail.size();
    if (static_cast<std::size_t>(end_ - at_) < size) make_room(size);
    std::byte* const record = std::exchange(at_, at_ + size);
    __builtin_prefetch(record + kRecordBytesAhead, 1);
    std::memcpy(record, &head, sizeof head);
    if (!tail.empty()) std::memcpy(record + sizeof head, tail.data(), tail.size());
    if (size > frame_bytes_) finish();
  }
  // Writes what is left, and frees the buffer.
  void finish();

 private:
  void flush();
  void make_room(std::size_t size);

  std::byte* at_ = nullptr;
  std::byte* end_ = nullptr;
  Budget* budget_;
  FrameStream* stream_;
  std::size_t frame_bytes_;
  Buffer<std::byte> buffer_;
};

// Reads what a RecordWriter wrote. The bytes that it returns last until it moves to another frame.
class RecordReader {
 public:
  RecordReader(Context& context, FrameStream& stream, Pass pass);

  [[nodiscard]] bool empty() const { return at_ == end_ && cursor_.at_end(); }
  template <class T>
  T get() {
    if (at_ == end_) refill();
    __builtin_prefetch(at_ + kRecordBytesAhead);
    return load_from<T>(std::exchange(at_, at_ + sizeof(T)));
  }
  // The tail of the record whose head was the last get().
  Bytes tail(std::size_t size) { return {std::exchange(at_, at_ + size), size}; }
  // All the records up to the end of a frame.
  Bytes rest_of_frame();

 private:
  void refill();

  const std::byte* at_ = nullptr;
  const std::byte* end_ = nullptr;
  FrameStream::Cursor cursor_;
  Buffer<std::byte> room_;
};

std::vector<FrameStream> make_streams(Context& context, std::size_t count);

// A frame size for a stream that may have `memory` bytes to be read with.
std::size_t frame_bytes_within(std::size_t memory);

}  // namespace graphmill
