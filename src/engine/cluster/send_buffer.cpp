// A packet is a count, and then that many targets and messages as planes.
#include "engine/cluster/send_buffer.hpp"

#include <cstring>
#include <stdexcept>

#include "external/shuffle/segments.hpp"

namespace graphmill {
namespace {

std::size_t bin_bytes(std::uint32_t messages, std::size_t message_bytes) {
  return align_up(messages * sizeof(Node), kCacheLine) + align_up(messages * message_bytes, kCacheLine);
}

}  // namespace

SendBuffer::SendBuffer(const NodeFile& states, const detail::Kernel& kernel, const SlotLayout& slots, unsigned worker,
                       std::uint32_t batch_messages)
    : FoldingOutbox(states, kernel, slots),
      partition_map_(states.partition_map()),
      context_(&states.context()),
      worker_(worker),
      message_bytes_(kernel.shape().message_bytes),
      renumbers_(kernel.shape().combines),
      codec_(context_->budget(), max_frame_messages(message_bytes_)),
      coded_(context_->budget(), max_frame_bytes(message_bytes_, max_frame_messages(message_bytes_))) {
  const std::uint32_t most = max_frame_messages(message_bytes_);
  const unsigned ranks = partition_map_->ranks().count();
  buffer_ = {context_->budget(),
             2 * bin_bytes(most, message_bytes_) + ranks * bin_bytes(batch_messages, message_bytes_)};
  std::size_t used = 0;
  batch_ = carve_bin(used, most);
  arrived_ = carve_bin(used, most);
  while (batches_.size() < ranks) batches_.push_back(carve_bin(used, batch_messages));
  bins = &batch_;
}

detail::Bin SendBuffer::carve_bin(std::size_t& used, std::uint32_t messages) const {
  std::byte* const start = &buffer_[std::exchange(used, used + bin_bytes(messages, message_bytes_))];
  return {.targets = reinterpret_cast<Node*>(start),
          .messages = start + align_up(messages * sizeof(Node), kCacheLine),
          .capacity = messages};
}

void SendBuffer::begin_round(Exchange& exchange, detail::Outbox& local) {
  begin_folding();
  exchange_ = &exchange;
  local_ = &local;
}

// Other ranks may be waiting for credit, though this one has nothing to send.
void SendBuffer::approach(const detail::Records& records, std::uint32_t active) {
  exchange_->poll(worker_);
  FoldingOutbox::approach(records, active);
}

template <class Work>
void SendBuffer::with_message_bytes(const Work& work) const {
  if (message_bytes_ == 4) return work(std::integral_constant<std::size_t, 4>{});
  if (message_bytes_ == 8) return work(std::integral_constant<std::size_t, 8>{});
  work(std::integral_constant<std::size_t, 0>{});
}

template <std::size_t MessageBytes>
[[gnu::always_inline]] inline void SendBuffer::keep(Node target, const std::byte* message) {
  detail::Bin& bin = local_->bins[std::uint64_t{target} >> local_->window_bits];
  if (bin.size == bin.capacity) local_->make_space(bin);
  const std::size_t bytes = MessageBytes == 0 ? message_bytes_ : MessageBytes;
  std::memcpy(bin.add(target, bytes), message, bytes);
}

template <std::size_t MessageBytes>
void SendBuffer::sort_out(const detail::Bin& posted) {
  const std::size_t bytes = MessageBytes == 0 ? message_bytes_ : MessageBytes;
  const unsigned rank = partition_map_->ranks().rank();
  for (std::size_t i = 0; i < posted.size; ++i) {
    const Shard& shard = partition_map_->shard_of(posted.targets[i]);
    const Node target = posted.targets[i] - (renumbers_ ? shard.first - shard.local_first : 0);
    if (shard.owner == rank) {
      keep<MessageBytes>(target, posted.messages + i * bytes);
      continue;
    }
    detail::Bin& batch = batches_[shard.owner];
    std::memcpy(batch.add(target, bytes), posted.messages + i * bytes, bytes);
    if (batch.size == batch.capacity) send_batch(shard.owner);
  }
}

void SendBuffer::make_space(detail::Bin& bin) {
  with_message_bytes([&](auto bytes) { sort_out<bytes>(detail::Bin(bin)); });
  bin.size = 0;
  exchange_->poll(worker_);
}

void SendBuffer::flush() {
  empty_ring();
  make_space(batch_);
  for (unsigned to = 0; to < batches_.size(); ++to) {
    if (batches_[to].size != 0) send_batch(to);
  }
}

void SendBuffer::send_batch(unsigned to) {
  detail::Bin& batch = batches_[to];
  std::memcpy(coded_.data(), &batch.size, sizeof batch.size);
  std::byte* end = codec_.encode(batch.targets, batch.size, sizeof(Node), Effort::quick, &coded_[sizeof batch.size]);
  end = codec_.encode(batch.messages, batch.size, message_bytes_, Effort::quick, end);
  batch.size = 0;
  Packet packet;
  packet.reserve(end - coded_.data() + kPacketTrailerBytes);
  packet.assign(coded_.data(), end);
  exchange_->send(worker_, to, std::move(packet));
}

void SendBuffer::receive(Bytes packet) {
  const auto count = load_from<std::uint32_t>(packet.data());
  packet = packet.subspan(sizeof count);
  if (!codec_.decode(packet, count, sizeof(Node), arrived_.targets) ||
      !codec_.decode(packet, count, message_bytes_, arrived_.messages)) {
    throw std::logic_error("ranks are out of step");
  }
  with_message_bytes([&, arrived = arrived_](auto bytes) {
    const std::size_t size = bytes == 0 ? message_bytes_ : bytes;
    for (std::size_t i = 0; i < count; ++i) keep<bytes>(arrived.targets[i], arrived.messages + i * size);
  });
}

}  // namespace graphmill
