// A scratch file is a head in memory, then extents of the scratch space, then, under direct I/O, a tail in memory:
// the bytes after the last whole page. Positions count from the end of the head, so that pages line up with the disk's.
#include "io/scratch_file.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <mutex>
#include <stdexcept>
#include <vector>

#include "io/checkpoint.hpp"
#include "io/scratch_space.hpp"

namespace graphmill {
namespace {

constexpr std::uint64_t kLeastExtent = 64 * kKiB;
// Extents double until each holds so many of the longest transfers, few of which are then cut in two.
constexpr std::uint64_t kTransfersAnExtent = 8;
// Then they grow as the geometric mean of this and the file's size, so that a terabyte takes about 20,000 of them.
constexpr double kExtentGrowth = 16 * kKiB;
constexpr std::uint64_t kMostExtent = 1024 * kMiB;

std::uint64_t next_extent_size(std::uint64_t held, std::uint64_t appending, std::uint64_t transfer) {
  const auto mean = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(held) * kExtentGrowth));
  const std::uint64_t doubled =
      std::clamp(std::max(held, appending), kLeastExtent, std::max(kTransfersAnExtent * transfer, kLeastExtent));
  return std::bit_floor(std::clamp(mean, doubled, kMostExtent));
}

}  // namespace

class ScratchFile::State {
 public:
  State(Context& context, std::size_t memory_bytes)
      : context_(context),
        space_(context.scratch()),
        unit_(context.direct_io() ? kDiskPage : 1),
        head_(context.budget(), memory_bytes) {}
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() { clear(); }

  [[nodiscard]] std::uint64_t size() const { return size_.load(std::memory_order_acquire); }

  std::uint64_t append(Bytes bytes) {
    const std::uint64_t offset = size();
    const std::size_t kept = part_in_head(offset, bytes.size());
    if (kept > 0) std::copy_n(bytes.begin(), kept, &head_[offset]);
    if (kept < bytes.size()) spill(offset + kept - head_.size(), bytes.subspan(kept));
    size_.store(offset + bytes.size(), std::memory_order_release);
    return offset;
  }

  Bytes read(Context& context, std::uint64_t offset, std::size_t size, std::span<std::byte> buffer) const {
    if (offset + size > this->size()) throw std::logic_error("a read past the end of a scratch file");
    if (size == 0) return {};
    const std::size_t kept = part_in_head(offset, size);
    const std::uint64_t begin = kept < size ? offset + kept - head_.size() : 0;
    const std::uint64_t end = begin + (size - kept);
    // What comes from the disk starts at a page of `buffer`, and what comes from the head ends there.
    const std::size_t lead = kept < size ? align_up(kept, unit_) : kept;
    if (lead + align_up(end, unit_) - align_down(begin, unit_) > buffer.size()) {
      throw std::logic_error("too little space for a read of a scratch file");
    }
    std::byte* first = buffer.data() + lead - kept + begin % unit_;
    if (kept > 0) std::copy_n(&head_[offset], kept, first);
    if (begin < end) fetch(context, align_down(begin, unit_), end, buffer.data() + lead);
    return {first, size};
  }

  void read_ahead(std::uint64_t offset, std::size_t size) const {
    if (unit_ > 1 || offset < head_.size()) return;
    const std::uint64_t begin = offset - head_.size();
    for_each_stretch(begin, begin + size, [&](const ScratchExtent& where) { space_.read_ahead(where); });
  }

  void discard(std::uint64_t offset, std::uint64_t size) {
    const std::size_t kept = part_in_head(offset, size);
    if (kept == size) return;
    const std::uint64_t begin = offset + kept - head_.size();
    const std::uint64_t end = offset + size - head_.size();
    const std::lock_guard lock(mutex_);
    for (std::uint64_t position = begin; position < end;) {
      const auto piece = pieces_.begin() + static_cast<std::ptrdiff_t>(index_at(position));
      const std::uint64_t length = std::min(end, piece->end()) - position;
      position += length;
      if (length > piece->wanted) throw std::logic_error("scratch bytes were discarded twice");
      piece->wanted -= length;
      if (piece->wanted > 0) continue;
      held_ -= piece->extent.size;
      let_go(*piece);
      pieces_.erase(piece);
    }
  }

  void clear() {
    const std::lock_guard lock(mutex_);
    for (const Piece& piece : pieces_) let_go(piece);
    pieces_.clear();
    size_ = held_ = allotted_ = written_ = saved_ = 0;
  }

  void save(CheckpointWriter& out) {
    const std::lock_guard lock(mutex_);
    saved_ = allotted_;
    for (const std::uint64_t count : {size(), held_, allotted_, written_, pieces_.size(), tail_.size()}) out.put(count);
    out.write(std::as_bytes(std::span(pieces_)));
    out.write(head_.span().first(part_in_head(0, size())));
    out.write(tail_.span());
  }

  void load(CheckpointReader& in) {
    size_ = in.get<std::uint64_t>();
    for (std::uint64_t* count : {&held_, &allotted_, &written_}) *count = in.get<std::uint64_t>();
    saved_ = allotted_;
    pieces_.resize(in.get<std::uint64_t>());
    table_claim_ = Claim(context_.budget(), pieces_.capacity() * sizeof(Piece));
    tail_ = Buffer<std::byte>(context_.budget(), in.get<std::uint64_t>());
    in.read(std::as_writable_bytes(std::span(pieces_)));
    in.read(head_.span().first(part_in_head(0, size())));
    in.read(tail_.span());
  }

 private:
  struct Piece {
    std::uint64_t begin;
    ScratchExtent extent;
    std::uint64_t wanted;  // bytes not yet discarded, counting those not yet appended

    [[nodiscard]] std::uint64_t end() const { return begin + extent.size; }
  };

  void let_go(const Piece& piece) { piece.begin < saved_ ? space_.retire(piece.extent) : space_.release(piece.extent); }

  [[nodiscard]] std::size_t part_in_head(std::uint64_t offset, std::uint64_t size) const {
    return offset < head_.size() ? std::min<std::uint64_t>(size, head_.size() - offset) : 0;
  }

  // Call with the mutex held.
  [[nodiscard]] std::size_t index_at(std::uint64_t position) const {
    const auto piece =
        std::partition_point(pieces_.begin(), pieces_.end(), [&](const Piece& each) { return each.end() <= position; });
    if (piece == pieces_.end() || piece->begin > position) throw std::logic_error("scratch bytes used after discard");
    return static_cast<std::size_t>(piece - pieces_.begin());
  }

  // Calls `take`, without the mutex, on each stretch of disk that holds a part of the range.
  template <class Take>
  void for_each_stretch(std::uint64_t begin, std::uint64_t end, const Take& take) const {
    while (begin < end) {
      std::unique_lock lock(mutex_);
      const Piece piece = pieces_[index_at(begin)];
      lock.unlock();
      const ScratchExtent where = piece.extent.part(begin - piece.begin, std::min(end, piece.end()) - begin);
      take(where);
      begin += where.size;
    }
  }

  void allot(std::uint64_t end) {
    const std::uint64_t ceiling =
        std::max<std::uint64_t>(align_down(context_.tuning().spare_bytes, kDiskPage), kDiskPage);
    const std::lock_guard lock(mutex_);
    while (allotted_ < end) {
      const ScratchExtent extent =
          space_.allocate(std::min(next_extent_size(held_, end - allotted_, context_.extent_bytes()), ceiling));
      pieces_.push_back({.begin = allotted_, .extent = extent, .wanted = extent.size});
      allotted_ += extent.size;
      held_ += extent.size;
      table_claim_ = Claim(context_.budget(), pieces_.capacity() * sizeof(Piece));
    }
  }

  // Writes the tail and as much of `bytes` as makes whole units. What is left over is the new tail.
  void spill(std::uint64_t position, Bytes bytes) {
    context_.check();
    context_.note_written(bytes.size());
    const std::uint64_t end = position + bytes.size();
    const std::uint64_t whole = align_down(end, unit_);
    allot(end);
    Bytes tail = tail_.span().first(position - written_);
    for_each_stretch(written_, whole, [&](const ScratchExtent& where) {
      const std::size_t taken = where.size - tail.size();
      space_.write(where, std::exchange(tail, {}), bytes.first(taken));
      bytes = bytes.subspan(taken);
    });
    const std::lock_guard lock(mutex_);
    written_ = whole;
    if (bytes.empty()) return;
    if (tail_.empty()) tail_ = Buffer<std::byte>(context_.budget(), unit_);
    std::copy(bytes.begin(), bytes.end(), &tail_[tail.size()]);
  }

  // `begin` is a multiple of the unit.
  void fetch(Context& context, std::uint64_t begin, std::uint64_t end, std::byte* buffer) const {
    context.check();
    context.note_read(end - begin);
    std::unique_lock lock(mutex_);
    const std::uint64_t written = written_;
    if (end > written) std::copy_n(tail_.begin(), end - written, buffer + (written - begin));
    lock.unlock();
    for_each_stretch(begin, std::min(written, align_up(end, unit_)), [&](const ScratchExtent& where) {
      space_.read(where, buffer);
      buffer += where.size;
    });
  }

  Context& context_;
  ScratchSpace& space_;
  std::size_t unit_;  // what reads and writes of the disk are multiples of
  Buffer<std::byte> head_;
  std::atomic<std::uint64_t> size_ = 0;

  mutable std::mutex mutex_;
  std::vector<Piece> pieces_;  // in order; those wholly discarded are gone
  Claim table_claim_;
  std::uint64_t held_ = 0;      // the size of the pieces together
  std::uint64_t allotted_ = 0;  // where the last piece ends
  std::uint64_t written_ = 0;   // where the tail begins
  std::uint64_t saved_ = 0;     // a checkpoint refers to the pieces before this
  Buffer<std::byte> tail_;
};

ScratchFile::ScratchFile(Context& context, std::size_t memory_bytes)
    : state_(std::make_unique<State>(context, memory_bytes)) {}
ScratchFile::ScratchFile(ScratchFile&& other) noexcept = default;
ScratchFile& ScratchFile::operator=(ScratchFile&& other) noexcept = default;
ScratchFile::~ScratchFile() = default;

std::uint64_t ScratchFile::append(Bytes bytes) { return state_->append(bytes); }

Bytes ScratchFile::read(Context& context, std::uint64_t offset, std::size_t size, std::span<std::byte> buffer) const {
  return state_->read(context, offset, size, buffer);
}

void ScratchFile::read_ahead(std::uint64_t offset, std::size_t size) const { state_->read_ahead(offset, size); }
std::uint64_t ScratchFile::size() const { return state_->size(); }
void ScratchFile::discard(std::uint64_t offset, std::uint64_t size) { state_->discard(offset, size); }
void ScratchFile::clear() { state_->clear(); }
void ScratchFile::save(CheckpointWriter& out) { state_->save(out); }
void ScratchFile::load(CheckpointReader& in) { state_->load(in); }

}  // namespace graphmill
