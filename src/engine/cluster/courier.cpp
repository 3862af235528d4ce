// A packet is a count, and then that many targets and messages as planes.
#include "engine/cluster/courier.hpp"

#include <cstring>
#include <stdexcept>

#include "engine/message_runs.hpp"

namespace graphmill {
namespace {

// Programs store messages as their own types, which may ask for this much.
constexpr std::size_t kBinAlignment = 64;

std::size_t bin_bytes(std::uint32_t messages, std::size_t message_bytes) {
  return align_up(messages * sizeof(Node), kBinAlignment) + align_up(messages * message_bytes, kBinAlignment);
}

void append(detail::Bin& bin, Node target, const std::byte* message, std::size_t message_bytes) {
  const std::size_t at = bin.size++;
  bin.targets[at] = target;
  std::memcpy(bin.messages + at * message_bytes, message, message_bytes);
}

}  // namespace

Courier::Courier(const NodeFile& states, const detail::Kernel& kernel, const SlotLayout& slots, unsigned worker,
                 std::uint32_t parcel_messages)
    : FoldingOutbox(states, kernel, slots),
      spread_(states.spread()),
      context_(&states.context()),
      worker_(worker),
      message_bytes_(kernel.shape().message_bytes),
      renumbers_(kernel.shape().combines),
      codec_(context_->budget(), max_frame_messages(message_bytes_)),
      coded_(context_->budget(), max_frame_bytes(message_bytes_)) {
  const std::uint32_t most = max_frame_messages(message_bytes_);
  const unsigned ranks = spread_->ranks().count();
  room_ = {context_->budget(),
           2 * bin_bytes(most, message_bytes_) + ranks * bin_bytes(parcel_messages, message_bytes_)};
  std::size_t used = 0;
  batch_ = carve_bin(used, most);
  arrived_ = carve_bin(used, most);
  while (parcels_.size() < ranks) parcels_.push_back(carve_bin(used, parcel_messages));
  bins = &batch_;
}

detail::Bin Courier::carve_bin(std::size_t& used, std::uint32_t messages) const {
  std::byte* const start = &room_[std::exchange(used, used + bin_bytes(messages, message_bytes_))];
  return {.targets = reinterpret_cast<Node*>(start),
          .messages = start + align_up(messages * sizeof(Node), kBinAlignment),
          .capacity = messages};
}

void Courier::begin_round(Exchange& exchange, detail::Outbox& local) {
  begin_folding();
  exchange_ = &exchange;
  local_ = &local;
}

// Other ranks may be waiting for credit, though this one has nothing to send.
void Courier::approach(const detail::Records& records, std::uint32_t active) {
  exchange_->poll(worker_);
  FoldingOutbox::approach(records, active);
}

template <class Work>
void Courier::with_message_bytes(const Work& work) const {
  if (message_bytes_ == 4) return work(std::integral_constant<std::size_t, 4>{});
  if (message_bytes_ == 8) return work(std::integral_constant<std::size_t, 8>{});
  work(std::integral_constant<std::size_t, 0>{});
}

template <std::size_t MessageBytes>
[[gnu::always_inline]] inline void Courier::keep(Node target, const std::byte* message) {
  detail::Bin& bin = local_->bins[std::uint64_t{target} >> local_->window_bits];
  if (bin.size == bin.capacity) local_->make_room(bin);
  append(bin, target, message, MessageBytes == 0 ? message_bytes_ : MessageBytes);
}

template <std::size_t MessageBytes>
void Courier::sort_out(const detail::Bin& batch) {
  const std::size_t bytes = MessageBytes == 0 ? message_bytes_ : MessageBytes;
  const unsigned rank = spread_->ranks().rank();
  for (std::size_t i = 0; i < batch.size; ++i) {
    const Stripe& stripe = spread_->stripe_of(batch.targets[i]);
    const Node target = batch.targets[i] - (renumbers_ ? stripe.first - stripe.local_first : 0);
    if (stripe.owner == rank) {
      keep<MessageBytes>(target, batch.messages + i * bytes);
      continue;
    }
    detail::Bin& parcel = parcels_[stripe.owner];
    append(parcel, target, batch.messages + i * bytes, bytes);
    if (parcel.size == parcel.capacity) send_parcel(stripe.owner);
  }
}

void Courier::make_room(detail::Bin& bin) {
  with_message_bytes([&](auto bytes) { sort_out<bytes>(detail::Bin(bin)); });
  bin.size = 0;
  exchange_->poll(worker_);
}

void Courier::flush() {
  empty_ring();
  make_room(batch_);
  for (unsigned to = 0; to < parcels_.size(); ++to) {
    if (parcels_[to].size != 0) send_parcel(to);
  }
}

void Courier::send_parcel(unsigned to) {
  detail::Bin& parcel = parcels_[to];
  std::memcpy(coded_.data(), &parcel.size, sizeof parcel.size);
  std::byte* end = codec_.encode(parcel.targets, parcel.size, sizeof(Node), Effort::quick, &coded_[sizeof parcel.size]);
  end = codec_.encode(parcel.messages, parcel.size, message_bytes_, Effort::quick, end);
  parcel.size = 0;
  Packet packet;
  packet.reserve(end - coded_.data() + kPacketTrailerBytes);
  packet.assign(coded_.data(), end);
  exchange_->send(worker_, to, std::move(packet));
}

void Courier::receive(Bytes packet) {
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
