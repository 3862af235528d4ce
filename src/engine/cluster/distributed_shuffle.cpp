// The shuffle of a call that is spread. send buffers take the mappers' messages to the ranks that own their targets,
// where the shuffle of one process takes them in.
//
//   map -> send buffer (folds) -> exchange -> local shuffle (folds, spills, merges) -> reduce
//
// With a combiner the local shuffle sees only its rank's nodes, so more ranks have more slots and spill less.
#include <deque>
#include <optional>

#include "engine/cluster/send_buffer.hpp"
#include "engine/round_shuffle.hpp"
#include "external/shuffle/segments.hpp"

namespace graphmill {
namespace {

// The batches of all send buffers take at most this share of the spare memory.
constexpr std::size_t kBatchesShare = 16;
constexpr std::size_t kFewestBatchMessages = 16;
// What each thread of the local shuffle wants besides slots.
constexpr std::size_t kLocalThreadBytes = 8 * kMiB;

class DistributedShuffle final : public RoundShuffle {
 public:
  DistributedShuffle(const NodeFile& states, const detail::Kernel& kernel, std::uint64_t arcs)
      : states_(&states),
        partition_map_(states.partition_map()),
        kernel_(&kernel),
        shape_(kernel.shape()),
        local_pages_(context(), std::max<std::uint64_t>(partition_map_->own_nodes(), 1), states.page_bits()) {
    const unsigned ranks = partition_map_->ranks().count();
    const std::size_t fitting =
        context().spare() / kBatchesShare / context().threads() / ranks / (sizeof(Node) + shape_.message_bytes);
    const std::size_t batch_messages =
        std::clamp<std::size_t>(fitting, kFewestBatchMessages, max_frame_messages(shape_.message_bytes));
    const SlotLayout slots = shape_.combines ? sender_slots(arcs / ranks) : SlotLayout{};
    for (unsigned worker = 0; worker < context().threads(); ++worker) {
      send_buffers_.emplace_back(states, kernel, slots, worker, batch_messages);
    }
    local_ = shape_.combines ? make_combining_shuffle(local_pages_, kernel, arcs, Folding::done_already)
                             : make_sorting_shuffle(states, kernel);
  }

  void begin_round() override {
    local_->begin_round();
    exchange_.emplace(context(), partition_map_->ranks().links(),
                      [this](unsigned worker, Bytes packet) { send_buffers_[worker].receive(packet); });
    for (unsigned worker = 0; worker < send_buffers_.size(); ++worker) {
      send_buffers_[worker].begin_round(*exchange_, local_->outbox(worker));
    }
  }

  detail::Outbox& outbox(unsigned worker) override { return send_buffers_[worker]; }
  void close_outbox(unsigned /*worker*/) override {}

  void end_map() override {
    send_hot_prefix();
    context().parallel([&](unsigned worker) { send_buffers_[worker].flush(); });
    exchange_->finish();
    context().parallel([&](unsigned worker) { local_->close_outbox(worker); });
  }

  void deliver(const ReducePage& reduce) override {
    local_->deliver([&](unsigned worker, std::uint32_t page, std::uint32_t end, std::byte* inbox, detail::Feed* feed) {
      if (!shape_.combines) {
        if (states_->owns(page)) reduce(worker, page, end, inbox, feed);
      } else if (partition_map_->own_nodes() != 0) {
        reduce(worker, page_of_local(page), end == 0 ? 0 : page_of_local(end - 1) + 1, inbox, feed);
      }
    });
  }

  [[nodiscard]] RoundStats traffic() const override {
    RoundStats stats = local_->traffic();
    for (const SendBuffer& send_buffer : send_buffers_) stats.messages += send_buffer.sent;
    return stats;
  }

 private:
  [[nodiscard]] Context& context() const { return states_->context(); }

  [[nodiscard]] std::uint32_t page_of_local(std::uint32_t page) const {
    return partition_map_->node_of_local(page << states_->page_bits()) >> states_->page_bits();
  }

  // A slot on the owner's side saves a spill for every rank, so those come first.
  [[nodiscard]] SlotLayout sender_slots(std::uint64_t arcs) const {
    const std::size_t memory = context().spare();
    const std::uint64_t local =
        partition_map_->own_nodes() * shape_.message_bytes + context().threads() * kLocalThreadBytes;
    const std::size_t left = memory - std::min<std::uint64_t>(local, memory / 4 * 3);
    return {*states_, shape_.message_bytes, left / context().threads(), arcs};
  }

  // The threads' prefixes are folded into one first. Each rank starts at another page, so that not all send to one.
  void send_hot_prefix() {
    std::vector<SendBuffer*> warm;
    for (SendBuffer& send_buffer : send_buffers_) {
      if (send_buffer.hot_nodes != 0) warm.push_back(&send_buffer);
    }
    if (warm.empty()) return;
    const std::uint64_t pages = ((warm[0]->hot_nodes - 1) >> states_->page_bits()) + 1;
    const std::uint64_t start = pages * partition_map_->ranks().rank() / partition_map_->ranks().count();
    context().for_each(pages, [&](unsigned worker, std::uint64_t task) {
      const auto page = static_cast<std::uint32_t>((start + task) % pages);
      const Node first = page << states_->page_bits();
      const std::size_t at = first * shape_.message_bytes;
      for (std::size_t i = 1; i < warm.size(); ++i) {
        kernel_->absorb(warm[0]->hot + at, warm[i]->hot + at, states_->page_size(page));
      }
      kernel_->post(warm[0]->hot + at, first, states_->page_size(page), send_buffers_[worker]);
    });
  }

  const NodeFile* states_;
  const PartitionMap* partition_map_;
  const detail::Kernel* kernel_;
  detail::Shape shape_;
  Paging local_pages_;
  std::deque<SendBuffer> send_buffers_;
  std::unique_ptr<RoundShuffle> local_;
  std::optional<Exchange> exchange_;
};

}  // namespace

std::unique_ptr<RoundShuffle> make_distributed_shuffle(const NodeFile& states, const detail::Kernel& kernel,
                                                       std::uint64_t arcs) {
  return std::make_unique<DistributedShuffle>(states, kernel, arcs);
}

}  // namespace graphmill
