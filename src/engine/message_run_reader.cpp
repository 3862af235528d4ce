#include "engine/message_run_reader.hpp"

#include <algorithm>
#include <cstring>

#include "io/scratch_space.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kLeastRunPieceBytes = 64;

// A bin's part of a run is often far smaller than a piece, and a disk is kept busy only by several reads at once.
std::size_t run_reads_in_flight(const Context& context) { return context.direct_io() ? 8 : 2; }

std::size_t run_read_bytes(const Context& context, std::size_t piece_bytes) {
  return std::max(2 * piece_bytes / run_reads_in_flight(context), kLeastRunPieceBytes);
}

}  // namespace

MessageRunReader::MessageRunReader(Context& context, std::size_t message_bytes, std::size_t piece_bytes,
                                   std::span<std::byte> lent)
    : context_(&context),
      message_bytes_(message_bytes),
      piece_bytes_(run_read_bytes(context, piece_bytes)),
      codec_(context.budget(), max_frame_messages(message_bytes)),
      targets_(context.budget(), max_frame_messages(message_bytes)),
      messages_(context.budget(), max_frame_messages(message_bytes) * message_bytes),
      straddler_(context.budget(), max_frame_bytes(message_bytes)) {
  while (reads_.size() < run_reads_in_flight(context)) reads_.emplace_back(context, piece_bytes_, lent);
}

std::size_t MessageRunReader::room_for(const Context& context, std::size_t piece_bytes) {
  return run_reads_in_flight(context) * AsyncRead::room_for(run_read_bytes(context, piece_bytes));
}

void MessageRunReader::read_bin(const std::deque<MessageRuns>& files, std::size_t bin, const Take& take) {
  std::size_t started = 0;
  std::size_t finished = 0;
  const auto finish_oldest = [&] { split_frames(reads_[finished++ % reads_.size()].finish(), bin, take); };
  for (const MessageRuns& file : files) {
    for (const MessageRun& run : file.runs()) {
      for (std::uint64_t at = run.starts[bin]; at < run.starts[bin + 1]; at += piece_bytes_) {
        reads_[started++ % reads_.size()].start(file.file(), at,
                                                std::min<std::uint64_t>(piece_bytes_, run.starts[bin + 1] - at));
        if (started - finished == reads_.size()) finish_oldest();
      }
    }
  }
  while (finished < started) finish_oldest();
  if (straddling_ != 0) context_->scratch().fail_check();
}

void MessageRunReader::split_frames(Bytes piece, std::size_t bin, const Take& take) {
  while (!piece.empty()) {
    if (straddling_ == 0 && frame_size(piece) <= piece.size()) {
      const std::size_t size = frame_size(piece);
      decode(piece.first(size), bin, take);
      piece = piece.subspan(size);
      continue;
    }
    const auto so_far = [&] { return Bytes(straddler_.data(), straddling_); };
    const std::size_t size = std::min(piece.size(), frame_size(so_far()) - straddling_);
    std::memcpy(straddler_.data() + straddling_, piece.data(), size);
    straddling_ += size;
    piece = piece.subspan(size);
    if (straddling_ == frame_size(so_far())) {
      decode(so_far(), bin, take);
      straddling_ = 0;
    }
  }
}

// The size of the frame that begins with these bytes, or that of a header while they are too few to tell.
std::size_t MessageRunReader::frame_size(Bytes start) const {
  FrameHeader header;
  if (start.size() < sizeof header) return sizeof header;
  std::memcpy(&header, start.data(), sizeof header);
  if (header.size <= sizeof header || header.size > straddler_.size()) context_->scratch().fail_check();
  return header.size;
}

void MessageRunReader::decode(Bytes frame, std::size_t bin, const Take& take) {
  auto [body, count] = open_frame(*context_, frame, bin);
  if (!codec_.decode(body, count, sizeof(Node), targets_.data()) ||
      !codec_.decode(body, count, message_bytes_, messages_.data())) {
    context_->scratch().fail_check();
  }
  take({.targets = targets_.data(), .messages = messages_.data(), .size = count});
}

}  // namespace graphmill
