#include "engine/read_rooms.hpp"

#include <algorithm>

#include "engine/message_run_reader.hpp"
#include "io/async_read.hpp"

namespace graphmill {
namespace {

// A thread has about five buffers of this size, which should leave most of its memory for messages. The page cache
// gathers small transfers into large ones; without it, they have to be large enough for a spinning disk themselves.
// At 64M, two threads' direct rooms then fill about two huge pages.
constexpr std::size_t kPiecesInDirectShare = 42;
constexpr std::size_t kPiecesInCachedShare = 96;

std::size_t choose_piece_bytes(const Context& context) {
  const std::size_t share = context.spare() / context.threads();
  if (context.direct_io()) return std::min(share / kPiecesInDirectShare, 4 * kMiB);
  return std::min(share / kPiecesInCachedShare, 512 * kKiB);
}

}  // namespace

ReadRooms::ReadRooms(Context& context)
    : threads_(context.threads()),
      piece_bytes_(choose_piece_bytes(context)),
      page_bytes_(2 * AsyncRead::room_for(piece_bytes_ / 2)) {
  const std::size_t all = threads_ * (page_bytes_ + MessageRunReader::room_for(context, piece_bytes_));
  memory_ = {context.budget(), context.direct_io() ? align_up(all, kHugePageBytes) : all};
}

std::span<std::byte> ReadRooms::of(unsigned worker) const {
  const std::size_t each = align_down(memory_.size() / threads_, kDiskPage);
  return memory_.span().subspan(worker * each, each);
}

}  // namespace graphmill
