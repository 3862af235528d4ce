// A call's temporary disk space: a few unnamed files in each scratch folder, handed out in extents.
// Unnamed files are private and vanish in any crash. Freed extents are used again before a file grows, so that a round
// overwrites the cached pages of the last one instead of making the kernel find new ones.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "graphmill/settings.hpp"
#include "io/descriptor.hpp"

namespace graphmill {

class CheckpointReader;
class CheckpointWriter;
class WriteBehind;

// The folders that `settings` name, or the default for `graph`. Throws IoError if a named one cannot be used.
std::vector<std::filesystem::path> scratch_folders_for(const Settings& settings, const std::filesystem::path& graph);

// A stretch of one of the unnamed files.
struct ScratchExtent {
  std::uint64_t offset = 0;
  std::uint32_t size = 0;
  std::uint32_t stripe = 0;

  [[nodiscard]] ScratchExtent part(std::uint64_t skipped, std::uint64_t length) const {
    return {.offset = offset + skipped, .size = static_cast<std::uint32_t>(length), .stripe = stripe};
  }
};

// For any number of threads.
class ScratchSpace {
 public:
  // `direct_bytes` is the length of a write under direct I/O, and else 0.
  ScratchSpace(std::vector<std::filesystem::path> folders, Budget& budget, unsigned threads, std::size_t direct_bytes);
  ~ScratchSpace();

  [[nodiscard]] const std::vector<std::filesystem::path>& folders() const { return folders_; }
  void require_scratch(std::uint64_t bytes);
  bool has_space_for(std::uint64_t bytes) { return free_bytes() >= bytes; }
  // Counts bytes that are put in the scratch folders, or taken out, by other means than extents.
  void count(std::int64_t bytes);
  [[nodiscard]] std::uint64_t peak_bytes() const { return peak_; }
  // Without what has been released.
  [[nodiscard]] std::uint64_t held_bytes() const {
    const std::uint64_t gaps = gap_bytes_;  // first, since these never exceed what is used later
    return used_ - gaps;
  }
  // Throws what a user should hear when a write to a scratch folder has failed.
  [[noreturn]] void fail(const SystemError& error) const;
  // The same for scratch data that fails its checksum.
  [[noreturn]] void fail_check() const;
  [[nodiscard]] bool failed_check() const { return failed_check_; }

  // `size` is whole pages. The extent is too, but may be smaller.
  ScratchExtent allocate(std::size_t size);
  void release(const ScratchExtent& extent);

  // Under direct I/O, places and buffers must be whole, aligned pages. The bytes to write are `first` and then
  // `second`.
  void write(const ScratchExtent& where, Bytes first, Bytes second);
  void read(const ScratchExtent& where, std::byte* buffer);
  void read_ahead(const ScratchExtent& where) const;

  // The rest is for ScratchCheckpoints. Files come from `open` unless it is empty or gives a closed one.
  using OpenFile = std::function<Descriptor(const std::filesystem::path& folder, std::size_t stripe)>;
  void open_files_with(OpenFile open) { open_file_ = std::move(open); }
  // Releases an extent that the last checkpoint refers to, once there is another.
  void retire(const ScratchExtent& extent);
  void release_retired();
  // Waits until the system has all that was written, or with `sync` the disk.
  void settle(bool sync);
  void save(CheckpointWriter& out) const;
  void load(CheckpointReader& in);

 private:
  // One unnamed file. A folder has several because file systems let one thread at a time write to each.
  struct Stripe {
    Descriptor file;
    std::uint64_t end = 0;
    std::map<std::uint64_t, std::uint64_t> gaps;  // offset to size; no two touch
  };

  [[nodiscard]] std::string folder_names() const;
  std::uint64_t free_bytes();
  ScratchExtent reuse(std::size_t stripe, std::size_t size);
  ScratchExtent grow(std::size_t stripe, std::size_t size);

  std::vector<std::filesystem::path> folders_;
  std::size_t stripes_in_folder_;
  std::mutex mutex_;
  std::vector<Stripe> stripes_;
  std::uint64_t allocations_ = 0;
  std::atomic<std::uint64_t> gap_bytes_ = 0;
  std::atomic<std::uint64_t> used_ = 0;
  std::atomic<std::uint64_t> peak_ = 0;
  mutable std::atomic<bool> failed_check_ = false;
  OpenFile open_file_;
  std::vector<ScratchExtent> retired_;
  std::unique_ptr<WriteBehind> write_behind_;  // under direct I/O only
};

}  // namespace graphmill
