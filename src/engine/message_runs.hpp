// One thread's spilled messages. A run is sorted by bin, a range of destinations, and is a sequence of frames,
// each with the targets and the messages as planes. A frame's place is its bin.
//
// Reducers fold a whole range into an array, so order within a bin would buy nothing; that is why these runs are not
// a general sorter's.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "graphmill/detail/kernel.hpp"
#include "io/planes.hpp"
#include "io/scratch_file.hpp"
#include "sort/frame.hpp"

namespace graphmill {

// Frames of wide messages hold fewer, and so no more bytes.
constexpr std::uint32_t max_frame_messages(std::size_t message_bytes) {
  return static_cast<std::uint32_t>(std::min<std::size_t>(std::bit_floor(64 * kKiB / message_bytes), 4096));
}

constexpr std::size_t max_frame_bytes(std::size_t message_bytes) {
  return kFrameHeaderBytes + PlaneCodec::bound(max_frame_messages(message_bytes), sizeof(Node) + message_bytes);
}

struct MessageRun {
  std::vector<std::uint64_t> starts;  // bin b lies from starts[b] up to starts[b + 1]
  unsigned level = 0;                 // how many merges its messages have been through
};

class MessageRuns {
 public:
  MessageRuns(Context& context, std::size_t message_bytes, std::size_t piece_bytes);

  // A run is written as the frames of bin 0, end_bin(), those of bin 1, and so on; then end_run().
  void add_frame(const detail::Bin& messages);
  void end_bin();
  // Merges runs through `room` if they have become too many to list, or too thinly spread to read in large pieces.
  void end_run(std::span<std::byte> room);
  void clear();

  [[nodiscard]] const std::vector<MessageRun>& runs() const { return runs_; }
  [[nodiscard]] const ScratchFile& file() const { return file_; }

 private:
  [[nodiscard]] std::uint64_t position() const { return file_.size() + used_; }
  void write(Bytes bytes);
  void flush();
  void list_run(unsigned level);
  [[nodiscard]] bool is_crowded(std::span<const MessageRun> level, std::size_t fan_in) const;
  void merge(std::size_t first, std::size_t count, std::span<std::byte> room);

  Context* context_;
  std::size_t message_bytes_;
  std::size_t piece_bytes_;
  ScratchFile file_;
  PlaneCodec codec_;
  Buffer<std::byte> pending_;
  std::size_t used_ = 0;
  Claim list_claim_;
  std::vector<MessageRun> runs_;  // by falling level
  std::vector<std::uint64_t> starts_{0};
};

}  // namespace graphmill
