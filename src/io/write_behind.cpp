#include "io/write_behind.hpp"

#include <algorithm>
#include <cstring>

namespace graphmill {
namespace {

constexpr std::size_t kLeastSlots = 4;
constexpr std::size_t kMostWriters = 8;

std::size_t slots_for(unsigned threads) { return std::max(kLeastSlots, std::size_t{2} * threads); }

// Moves bytes off the front of `from` until it is empty or `buffer` is full, and returns the space left.
std::span<std::byte> move_front(Bytes& from, std::span<std::byte> buffer) {
  const std::size_t size = std::min(from.size(), buffer.size());
  std::copy_n(from.begin(), size, buffer.begin());
  from = from.subspan(size);
  return buffer.subspan(size);
}

}  // namespace

WriteBehind::WriteBehind(Budget& budget, unsigned threads, std::size_t extent_bytes)
    : slot_bytes_(extent_bytes + kDiskPage),
      slots_(slots_for(threads)),
      memory_(budget, slots_.size() * slot_bytes_),
      writers_(std::min(slots_.size() / 2, kMostWriters)) {
  for (std::size_t i = 0; i < slots_.size(); ++i)
    slots_[i].buffer = memory_.span().subspan(i * slot_bytes_, slot_bytes_);
}

void WriteBehind::write(const Descriptor& file, std::uint64_t offset, Bytes first, Bytes second) {
  while (!first.empty() || !second.empty()) {
    const std::size_t size = std::min(first.size() + second.size(), slot_bytes_);
    Slot& slot = take_slot(file, offset, size);
    move_front(second, move_front(first, slot.buffer.first(size)));
    try {
      writers_.submit([this, &slot] { drain(slot); });
    } catch (...) {
      release(slot, std::current_exception());
      throw;
    }
    offset += size;
  }
}

void WriteBehind::settle(const Descriptor& file, std::uint64_t offset, std::size_t size) {
  std::unique_lock lock(mutex_);
  released_.wait(lock, [&] { return !pending(file, offset, size); });
  if (failure_) std::rethrow_exception(failure_);
}

bool WriteBehind::pending(const Descriptor& file, std::uint64_t offset, std::size_t size) const {
  return std::any_of(slots_.begin(), slots_.end(), [&](const Slot& slot) {
    return slot.file == &file && slot.offset < offset + size && offset < slot.offset + slot.size;
  });
}

WriteBehind::Slot& WriteBehind::take_slot(const Descriptor& file, std::uint64_t offset, std::size_t size) {
  std::unique_lock lock(mutex_);
  auto slot = slots_.end();
  // Space can be given back and taken again while its last write is in flight, and that write must not land second.
  released_.wait(lock, [&] {
    slot = std::find_if(slots_.begin(), slots_.end(), [](const Slot& each) { return each.file == nullptr; });
    return slot != slots_.end() && !pending(file, offset, size);
  });
  if (failure_) std::rethrow_exception(failure_);
  slot->file = &file;
  slot->offset = offset;
  slot->size = size;
  return *slot;
}

void WriteBehind::drain(Slot& slot) {
  std::exception_ptr failure;
  try {
    slot.file->write(slot.offset, slot.buffer.first(slot.size));
  } catch (...) {
    failure = std::current_exception();
  }
  release(slot, failure);
}

void WriteBehind::release(Slot& slot, const std::exception_ptr& failure) {
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = failure;
  slot.file = nullptr;
  released_.notify_all();
}

}  // namespace graphmill
