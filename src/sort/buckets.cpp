// A frame holds a link to the bucket's frame before it, and its records in byte planes.
#include "sort/buckets.hpp"

#include <algorithm>

#include "io/scratch_space.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kLeastBucketFrame = 256;
constexpr std::size_t kLargestBucketFrame = 64 * kKiB;
constexpr std::uint64_t kShortestWindow = 64;

}  // namespace

Windows::Windows(std::uint64_t nodes, std::uint64_t most_nodes) : nodes_(static_cast<Node>(nodes)) {
  const std::uint64_t windows = (nodes - 1) / std::max(most_nodes, kShortestWindow) + 1;
  length_ = static_cast<std::uint32_t>((nodes - 1) / windows + 1);
}

Node Windows::end(std::uint32_t window) const { return first(window) + std::min(length_, nodes_ - first(window)); }

ByteBuckets::ByteBuckets(Context& context, std::uint32_t buckets, std::size_t width, std::size_t memory)
    : context_(&context),
      width_(static_cast<std::uint32_t>(width)),
      stream_(context),
      last_(context.budget(), buckets) {
  const std::size_t records =
      std::clamp(memory / buckets / context.threads(), kLeastBucketFrame, kLargestBucketFrame) / width;
  frame_bytes_ = records * width;
  const std::size_t coded_bytes = FrameStream::buffer_bytes(sizeof(Link) + PlaneCodec::bound(records, width));
  Budget& budget = context.budget();
  for (unsigned worker = 0; worker < context.threads(); ++worker) {
    lanes_.push_back({{budget, buckets * frame_bytes_},
                      {budget, buckets},
                      {budget, coded_bytes},
                      {budget, frame_bytes_},
                      {budget, records}});
  }
}

void ByteBuckets::flush(Lane& lane, std::uint32_t bucket) {
  const std::uint32_t records = std::exchange(lane.filled[bucket], 0) / width_;
  std::byte* const link = lane.coded.data() + kFrameHeaderBytes;
  const std::span<std::byte> frame(
      lane.coded.data(),
      lane.codec.encode(lane.open.data() + bucket * frame_bytes_, records, width_, Effort::quick, link + sizeof(Link)));
  const std::scoped_lock lock(writing_);
  std::memcpy(link, &last_[bucket], sizeof(Link));
  last_[bucket] = {stream_.append(frame, records), frame.size()};
}

Bytes ByteBuckets::decode(const Lane& lane, const Frame& frame) const {
  Bytes coded = frame.body.subspan(sizeof(Link));
  if (!lane.codec.decode(coded, frame.count, width_, lane.decoded.data())) context_->scratch().fail_check();
  return lane.decoded.span().first(std::size_t{frame.count} * width_);
}

std::uint64_t ByteBuckets::drain(std::uint32_t bucket, const Taker& take) {
  std::mutex reading;
  Link next = std::exchange(last_[bucket], {});
  std::uint64_t records = 0;
  for (const Lane& lane : lanes_) records += lane.filled[bucket] / width_;
  context_->parallel([&](unsigned worker) {
    const Lane& lane = lanes_[worker];
    take(worker, lane.open.span().subspan(bucket * frame_bytes_, std::exchange(lane.filled[bucket], 0)));
    for (std::unique_lock lock(reading); next.bytes != 0; lock.lock()) {
      const Frame frame = stream_.take(next.offset, next.bytes, lane.coded.span());
      next = load_from<Link>(frame.body.data());
      records += frame.count;
      lock.unlock();
      take(worker, decode(lane, frame));
      context_->advance(frame.count);
    }
  });
  return records;
}

void ByteBuckets::visit(const std::function<void(Bytes records)>& take) const {
  for (std::size_t bucket = 0; bucket < last_.size(); ++bucket) {
    for (const Lane& lane : lanes_) {
      if (lane.filled[bucket] != 0) take(lane.open.span().subspan(bucket * frame_bytes_, lane.filled[bucket]));
    }
    for (Link next = last_[bucket]; next.bytes != 0;) {
      const Frame frame = stream_.read(next.offset, next.bytes, lanes_[0].coded.span());
      next = load_from<Link>(frame.body.data());
      take(decode(lanes_[0], frame));
    }
  }
}

}  // namespace graphmill
