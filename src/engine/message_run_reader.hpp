// The last pass of the merge: it reads one bin out of every run, later pieces while it decodes earlier ones.
#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "engine/message_runs.hpp"
#include "io/async_read.hpp"

namespace graphmill {

// For one thread.
class MessageRunReader {
 public:
  // The messages last for the call.
  using Take = std::function<void(const detail::Bin& messages)>;

  // It reads into `lent`, as far as that goes, and only during read_bin().
  MessageRunReader(Context& context, std::size_t message_bytes, std::size_t piece_bytes,
                   std::span<std::byte> lent = {});
  // Enough to lend: two pieces and a little more.
  static std::size_t room_for(const Context& context, std::size_t piece_bytes);

  void read_bin(const std::deque<MessageRuns>& files, std::size_t bin, const Take& take);

 private:
  void split_frames(Bytes piece, std::size_t bin, const Take& take);
  [[nodiscard]] std::size_t frame_size(Bytes start) const;
  void decode(Bytes frame, std::size_t bin, const Take& take);

  Context* context_;
  std::size_t message_bytes_;
  std::size_t piece_bytes_;
  std::vector<AsyncRead> reads_;
  PlaneCodec codec_;
  Buffer<Node> targets_;
  Buffer<std::byte> messages_;
  Buffer<std::byte> straddler_;  // the start of a frame that the last piece ended in
  std::size_t straddling_ = 0;
};

}  // namespace graphmill
