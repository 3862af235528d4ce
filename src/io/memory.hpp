// The memory budget, and the buffers that draw on it. Anything over a few kilobytes lives in a Buffer or under a Claim.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <type_traits>
#include <utility>

namespace graphmill {

using Bytes = std::span<const std::byte>;

inline constexpr std::size_t kKiB = 1024;
inline constexpr std::size_t kMiB = 1024 * kKiB;
// What direct I/O wants addresses, offsets and sizes to be multiples of.
inline constexpr std::size_t kDiskPage = 4 * kKiB;
inline constexpr std::size_t kHugePageBytes = 2 * kMiB;
inline constexpr std::size_t kCacheLine = 64;

constexpr std::uint64_t align_down(std::uint64_t value, std::uint64_t unit) { return value - value % unit; }
constexpr std::uint64_t align_up(std::uint64_t value, std::uint64_t unit) { return align_down(value + unit - 1, unit); }

// For messages: "512 bytes", "1.5 GiB".
std::string describe_size(std::uint64_t bytes);

// Counts what is in use. It refuses nothing: a stage takes its fixed buffers first, then sizes the rest by what is
// left.
class Budget {
 public:
  explicit Budget(std::size_t total) : total_(total) {}
  void take(std::size_t bytes);
  void give_back(std::size_t bytes);
  [[nodiscard]] std::size_t total() const { return total_; }
  [[nodiscard]] std::size_t available() const;
  [[nodiscard]] std::size_t peak() const { return peak_; }

 private:
  std::size_t total_;
  std::atomic<std::size_t> used_ = 0;
  std::atomic<std::size_t> peak_ = 0;
};

// A share of the budget, for memory that a library or a standard container allocates.
class Claim {
 public:
  Claim() = default;
  Claim(Budget& budget, std::size_t bytes) : budget_(&budget), bytes_(bytes) { budget.take(bytes); }
  Claim(Claim&& other) noexcept : budget_(std::exchange(other.budget_, nullptr)), bytes_(other.bytes_) {}
  Claim& operator=(Claim&& other) noexcept {
    std::swap(budget_, other.budget_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~Claim() {
    if (budget_ != nullptr) budget_->give_back(bytes_);
  }

 private:
  Budget* budget_ = nullptr;
  std::size_t bytes_ = 0;
};

// Zeroed memory that goes back to the system when it is dropped. It is aligned to 64 bytes; from 4 KiB, for direct I/O.
// Untouched pages cost no time, and large allocations ask for huge pages.
class Allocation {
 public:
  Allocation() = default;
  Allocation(Budget& budget, std::size_t bytes);
  Allocation(Allocation&& other) noexcept;
  Allocation& operator=(Allocation&& other) noexcept;
  ~Allocation();
  [[nodiscard]] void* data() const { return data_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  Claim claim_;
  void* data_ = nullptr;
  std::size_t bytes_ = 0;
};

// A zeroed array of fixed size. Like a span, a const one still has writable items.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  Buffer(Budget& budget, std::size_t count) : memory_(budget, count * sizeof(T)) {}

  [[nodiscard]] T* data() const { return static_cast<T*>(memory_.data()); }
  [[nodiscard]] std::size_t size() const { return memory_.bytes() / sizeof(T); }
  [[nodiscard]] bool empty() const { return size() == 0; }
  [[nodiscard]] T* begin() const { return data(); }
  [[nodiscard]] T* end() const { return data() + size(); }
  [[nodiscard]] std::span<T> span() const { return {data(), size()}; }
  T& operator[](std::size_t i) const { return data()[i]; }

 private:
  Allocation memory_;
};

}  // namespace graphmill
