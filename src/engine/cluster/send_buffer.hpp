// One thread's outbox when a call is spread. It folds what it can, as in one process. The rest goes to the owners of
// the targets: in packets to other ranks, and straight to the local shuffle on this one.
#pragma once

#include <vector>

#include "engine/folding_outbox.hpp"
#include "external/cluster/exchange.hpp"
#include "external/cluster/partition_map.hpp"
#include "external/node_file.hpp"
#include "io/planes.hpp"

namespace graphmill {

class SendBuffer final : public FoldingOutbox {
 public:
  // It gathers up to `batch_messages` for each rank before it sends them.
  SendBuffer(const NodeFile& states, const detail::Kernel& kernel, const SlotLayout& slots, unsigned worker,
             std::uint32_t batch_messages);

  // `local` takes this rank's messages, by local numbers if the program has a combiner.
  void begin_round(Exchange& exchange, detail::Outbox& local);
  void approach(const detail::Records& records, std::uint32_t active) override;
  void make_space(detail::Bin& bin) override;
  // Sends all but what the hot prefix holds.
  void flush();
  // Hands another rank's packet to `local`.
  void receive(Bytes packet);

 private:
  // MessageBytes is 0 if it is not known when compiling.
  template <std::size_t MessageBytes>
  void sort_out(const detail::Bin& posted);
  template <std::size_t MessageBytes>
  void keep(Node target, const std::byte* message);
  template <class Work>
  void with_message_bytes(const Work& work) const;
  void send_batch(unsigned to);
  [[nodiscard]] detail::Bin carve_bin(std::size_t& used, std::uint32_t messages) const;

  const PartitionMap* partition_map_;
  Context* context_;
  unsigned worker_;
  std::size_t message_bytes_;
  bool renumbers_;
  PlaneCodec codec_;
  Buffer<std::byte> buffer_;  // of all the bins
  detail::Bin batch_;
  detail::Bin arrived_;
  std::vector<detail::Bin> batches_;
  Buffer<std::byte> coded_;
  Exchange* exchange_ = nullptr;
  detail::Outbox* local_ = nullptr;
};

}  // namespace graphmill
