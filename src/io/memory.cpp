// Large allocations are mapped one by one, because the heap would keep them after they are freed, unseen by the budget.
#include "io/memory.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>

#include "graphmill/error.hpp"

namespace graphmill {
namespace {

#ifdef __SANITIZE_ADDRESS__
// The sanitizer guards only the heap. Under the tests' small budgets that is every buffer.
constexpr std::size_t kLeastMapped = kMiB;
#else
// A merge has hundreds of read buffers of 24 KiB, which the heap would keep.
constexpr std::size_t kLeastMapped = 16 * kKiB;
#endif

void* allocate_on_heap(std::size_t bytes) {
  void* memory = nullptr;
  if (posix_memalign(&memory, bytes >= kDiskPage ? kDiskPage : kCacheLine, bytes) != 0) return nullptr;
  return std::memset(memory, 0, bytes);
}

void* map_pages(std::size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return memory == MAP_FAILED ? nullptr : memory;
}

// Maps too much and trims both ends. The last, partial huge page stays small pages, so RSS never passes `bytes`.
void* map_huge_pages(std::size_t bytes) {
  const std::size_t kept = align_up(bytes, static_cast<std::size_t>(getpagesize()));
  auto* wide = static_cast<std::byte*>(map_pages(kept + kHugePageBytes));
  if (wide == nullptr) return nullptr;
  const auto address = reinterpret_cast<std::uintptr_t>(wide);
  const std::size_t lead = align_up(address, kHugePageBytes) - address;
  if (lead > 0) munmap(wide, lead);
  munmap(wide + lead + kept, kHugePageBytes - lead);
  madvise(wide + lead, kept, MADV_HUGEPAGE);
  return wide + lead;
}

}  // namespace

void Budget::take(std::size_t bytes) {
  const std::size_t used = used_.fetch_add(bytes, std::memory_order_relaxed) + bytes;
  std::size_t peak = peak_.load(std::memory_order_relaxed);
  while (peak < used && !peak_.compare_exchange_weak(peak, used, std::memory_order_relaxed)) {
  }
}

void Budget::give_back(std::size_t bytes) { used_.fetch_sub(bytes, std::memory_order_relaxed); }

std::size_t Budget::available() const {
  const std::size_t used = used_.load(std::memory_order_relaxed);
  return used < total_ ? total_ - used : 0;
}

Allocation::Allocation(Budget& budget, std::size_t bytes) : claim_(budget, bytes), bytes_(bytes) {
  if (bytes == 0) return;
  if (bytes < kLeastMapped) {
    data_ = allocate_on_heap(bytes);
  } else {
    data_ = bytes < kHugePageBytes ? map_pages(bytes) : map_huge_pages(bytes);
  }
  if (data_ == nullptr) {
    throw IoError(fmt::format("the system refused {} more memory; lower --memory", describe_size(bytes)));
  }
}

Allocation::Allocation(Allocation&& other) noexcept
    : claim_(std::move(other.claim_)),
      data_(std::exchange(other.data_, nullptr)),
      bytes_(std::exchange(other.bytes_, 0)) {}

Allocation& Allocation::operator=(Allocation&& other) noexcept {
  Allocation taken(std::move(other));
  claim_ = std::move(taken.claim_);
  std::swap(data_, taken.data_);
  std::swap(bytes_, taken.bytes_);
  return *this;
}

Allocation::~Allocation() {
  if (bytes_ < kLeastMapped) {
    std::free(data_);
  } else {
    munmap(data_, bytes_);
  }
}

std::string describe_size(std::uint64_t bytes) {
  if (bytes < kKiB) return fmt::format("{} bytes", bytes);
  const char* unit = "KMGTPE";
  double amount = static_cast<double>(bytes) / kKiB;
  while (amount >= kKiB) {
    amount /= kKiB;
    ++unit;
  }
  return fmt::format("{:.1f} {}iB", amount, *unit);
}

}  // namespace graphmill
