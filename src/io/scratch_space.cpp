#include "io/scratch_space.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "io/checkpoint.hpp"
#include "io/paths.hpp"
#include "io/staging.hpp"
#include "io/unnamed_file.hpp"
#include "io/write_behind.hpp"

namespace graphmill {
namespace {

// Enough to keep 32 threads from queueing, and few enough for `ulimit -n 64`.
constexpr std::size_t kMostStripes = 8;
// A gap is used if it has this fraction of what was asked for. Smaller ones wait for smaller requests, or to merge.
constexpr std::size_t kGapFraction = 4;
constexpr std::string_view kScratchRemedy = "name a folder with more space with --scratch";

}  // namespace

std::vector<std::filesystem::path> scratch_folders_for(const Settings& settings, const std::filesystem::path& graph) {
  for (const std::filesystem::path& folder : settings.scratch) {
    if (!can_write_in(folder)) {
      const SystemError error("use the scratch folder", folder, folder.empty() ? ENOENT : errno);
      throw IoError(fmt::format("{}; create it, or name another with --scratch", error.what()));
    }
  }
  if (!settings.scratch.empty()) return settings.scratch;
  const char* tmpdir = std::getenv("TMPDIR");  // NOLINT(concurrency-mt-unsafe): the library never sets it
  if (tmpdir != nullptr && can_write_in(tmpdir)) return {tmpdir};
  if (!graph.empty() && can_write_in(folder_of(graph))) return {folder_of(graph)};
  return {"/var/tmp"};
}

ScratchSpace::ScratchSpace(std::vector<std::filesystem::path> folders, Budget& budget, unsigned threads,
                           std::size_t direct_bytes)
    : folders_(std::move(folders)),
      stripes_in_folder_(std::clamp<std::size_t>(kMostStripes / folders_.size(), 1, threads)),
      stripes_(folders_.size() * stripes_in_folder_),
      write_behind_(direct_bytes != 0 ? std::make_unique<WriteBehind>(budget, threads, direct_bytes) : nullptr) {}

ScratchSpace::~ScratchSpace() = default;

std::string ScratchSpace::folder_names() const {
  std::string names;
  for (const std::filesystem::path& folder : folders_) names += (names.empty() ? "" : ", ") + folder.native();
  return names;
}

std::uint64_t ScratchSpace::free_bytes() {
  const std::lock_guard lock(mutex_);
  std::uint64_t total = gap_bytes_;
  std::set<std::uint64_t> disks;
  for (const std::filesystem::path& folder : folders_) {
    const std::optional<std::uint64_t> free = free_space(folder);
    if (!free) return UINT64_MAX;
    if (disks.insert(path_status(folder).device).second) total += *free;
  }
  return total;
}

void ScratchSpace::require_scratch(std::uint64_t bytes) {
  const std::uint64_t free = free_bytes();
  if (free >= bytes) return;
  throw IoError(fmt::format("not enough scratch space in {}: at least {} is wanted and {} is free; {}", folder_names(),
                            describe_size(bytes), describe_size(free), kScratchRemedy));
}

void ScratchSpace::count(std::int64_t bytes) {
  const std::uint64_t used = used_ += static_cast<std::uint64_t>(bytes);
  std::uint64_t peak = peak_;
  while (peak < used && !peak_.compare_exchange_weak(peak, used)) {
  }
}

void ScratchSpace::fail(const SystemError& error) const {
  if (!error.out_of_space()) throw error;
  throw IoError(fmt::format("{} (with {} of scratch in use, and more wanted); {}", error.what(), describe_size(used_),
                            error.code() == EFBIG ? "or spread it over more folders with --scratch" : kScratchRemedy));
}

void ScratchSpace::fail_check() const {
  failed_check_ = true;
  throw IoError(fmt::format("scratch data in {} came back changed; check that disk, or name another with --scratch",
                            folder_names()));
}

ScratchExtent ScratchSpace::allocate(std::size_t size) {
  const std::lock_guard lock(mutex_);
  const std::size_t first = allocations_++ % folders_.size() * stripes_in_folder_;
  const auto stripe = [&](std::size_t i) { return first + (WorkerPool::current_worker() + i) % stripes_in_folder_; };
  for (std::size_t i = 0; i < stripes_in_folder_; ++i) {
    const ScratchExtent extent = reuse(stripe(i), size);
    if (extent.size > 0) return extent;
  }
  return grow(stripe(0), size);
}

ScratchExtent ScratchSpace::reuse(std::size_t stripe, std::size_t size) {
  auto& gaps = stripes_[stripe].gaps;
  const auto gap =
      std::find_if(gaps.begin(), gaps.end(), [&](const auto& each) { return each.second >= size / kGapFraction; });
  if (gap == gaps.end()) return {};
  const auto [offset, length] = *gap;
  const auto taken = static_cast<std::uint32_t>(std::min<std::uint64_t>(size, length));
  if (taken < length) gaps.emplace(offset + taken, length - taken);
  gaps.erase(gap);
  gap_bytes_ -= taken;
  return {.offset = offset, .size = taken, .stripe = static_cast<std::uint32_t>(stripe)};
}

ScratchExtent ScratchSpace::grow(std::size_t stripe, std::size_t size) {
  Stripe& grown = stripes_[stripe];
  try {
    if (!grown.file) {
      const std::filesystem::path& folder = folders_[stripe / stripes_in_folder_];
      if (open_file_) grown.file = open_file_(folder, stripe);
      if (!grown.file) grown.file = create_unnamed_file(folder);
      if (write_behind_) grown.file.bypass_cache();
    }
  } catch (const SystemError& error) {
    fail(error);
  }
  count(static_cast<std::int64_t>(size));
  return {.offset = std::exchange(grown.end, grown.end + size),
          .size = static_cast<std::uint32_t>(size),
          .stripe = static_cast<std::uint32_t>(stripe)};
}

void ScratchSpace::release(const ScratchExtent& extent) {
  const std::lock_guard lock(mutex_);
  auto& gaps = stripes_[extent.stripe].gaps;
  const auto merge_with_next = [&](auto gap) {
    const auto next = std::next(gap);
    if (next == gaps.end() || gap->first + gap->second != next->first) return;
    gap->second += next->second;
    gaps.erase(next);
  };
  const auto added = gaps.emplace(extent.offset, extent.size).first;
  merge_with_next(added);
  if (added != gaps.begin()) merge_with_next(std::prev(added));
  gap_bytes_ += extent.size;
}

void ScratchSpace::write(const ScratchExtent& where, Bytes first, Bytes second) {
  const Descriptor& file = stripes_[where.stripe].file;
  try {
    if (write_behind_) {
      write_behind_->write(file, where.offset, first, second);
    } else {
      file.write(where.offset, first);
      file.write(where.offset + first.size(), second);
    }
  } catch (const SystemError& error) {
    fail(error);
  }
}

void ScratchSpace::read(const ScratchExtent& where, std::byte* buffer) {
  const Descriptor& file = stripes_[where.stripe].file;
  try {
    if (write_behind_) write_behind_->settle(file, where.offset, where.size);
  } catch (const SystemError& error) {
    fail(error);
  }
  if (file.read(where.offset, {buffer, where.size}) < where.size) fail_check();
}

void ScratchSpace::read_ahead(const ScratchExtent& where) const {
  stripes_[where.stripe].file.read_ahead(where.offset, where.size);
}

void ScratchSpace::retire(const ScratchExtent& extent) {
  const std::lock_guard lock(mutex_);
  retired_.push_back(extent);
}

void ScratchSpace::release_retired() {
  for (const ScratchExtent& extent : std::exchange(retired_, {})) release(extent);
}

void ScratchSpace::settle(bool sync) {
  try {
    for (const Stripe& stripe : stripes_) {
      if (stripe.file && write_behind_) write_behind_->settle(stripe.file, 0, stripe.end);
      if (stripe.file && sync) stripe.file.sync();
    }
  } catch (const SystemError& error) {
    fail(error);
  }
}

// Space that is free now is left unused by a run that resumes.
void ScratchSpace::save(CheckpointWriter& out) const {
  for (const Stripe& stripe : stripes_) out.put(stripe.end);
}

void ScratchSpace::load(CheckpointReader& in) {
  for (std::size_t stripe = 0; stripe < stripes_.size(); ++stripe) {
    if (const auto end = in.get<std::uint64_t>()) grow(stripe, end);
  }
}

}  // namespace graphmill
