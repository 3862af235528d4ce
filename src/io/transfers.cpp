#include "io/transfers.hpp"

namespace graphmill {

ExtentPool::ExtentPool(Budget& budget, std::size_t extents, std::size_t extent_bytes) {
  const std::size_t each = align_up(extent_bytes, kDiskPage) + kReadSlack;
  memory_ = {budget, extents * each};
  for (std::size_t i = extents; i-- > 0;) free_.push_back(memory_.span().subspan(i * each, each));
}

std::span<std::byte> ExtentPool::borrow(std::size_t least) {
  const std::lock_guard lock(mutex_);
  if (free_.empty() || free_.back().size() < least) return {};
  const std::span<std::byte> extent = free_.back();
  free_.pop_back();
  return extent;
}

void ExtentPool::give_back(std::span<std::byte> extent) {
  const std::lock_guard lock(mutex_);
  free_.push_back(extent);
}

TransferBuffer::TransferBuffer(Context& context, std::size_t least, Length length) {
  if (length == Length::extent) span_ = context.extents().borrow(least + kReadSlack);
  if (span_.empty()) {
    own_ = {context.budget(), least + kReadSlack};
    span_ = own_.span();
  } else {
    borrowed_ = {span_.data(), {span_.size(), &context.extents()}};
  }
}

}  // namespace graphmill
