// The part of an outbox that combines messages as they are sent. Those to the hot prefix fold into an array, since hubs
// come first; and those to nodes near their sender fold into a ring that slides along with the map, since ids often
// have locality.
#pragma once

#include "engine/shuffle_layout.hpp"
#include "graphmill/detail/kernel.hpp"

namespace graphmill {

class FoldingOutbox : public detail::Outbox {
 public:
  void approach(const detail::Records& records, std::uint32_t active) override;

 protected:
  FoldingOutbox(const Paging& paging, const detail::Kernel& kernel, const SlotLayout& layout);

  void begin_folding();
  void empty_ring() { slide_ring(0, 0); }
  // Whether the bins are so full that the hot array should be used, however few messages have come.
  [[nodiscard]] virtual bool is_crowded() const { return false; }
  // Takes the slots of a page that leaves the ring, and clears them. This one posts a message for each that has any.
  virtual void leave_ring(std::uint32_t page, std::byte* slots);

 private:
  void warm_up();
  void slide_ring(Node first, Node size);

  const Paging* paging_;
  const detail::Kernel* kernel_;
  SlotLayout layout_;
  std::size_t slot_bytes_;
  Buffer<std::byte> slots_;  // the ring, the spare ones and the hot prefix
  bool hot_is_clear_ = false;
  bool ring_is_clear_ = false;
};

}  // namespace graphmill
