#include "io/descriptor.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>
#include <system_error>

#include "io/file_system.hpp"

namespace graphmill {
namespace {

// How long a wait on a pipe may go without a look at the cancel flag.
constexpr int kAwaitMilliseconds = 50;
constexpr std::uint64_t kWriteBackBytes = 8 * kMiB;
// Below this, asking for read-ahead costs about as much as the read.
constexpr std::size_t kLeastReadAhead = 32 * kKiB;

std::string_view remedy_for(int code) {
  switch (code) {
    case EFBIG:
      return "; raise the limit on file size (ulimit -f)";
    case EMFILE:
      return "; raise the limit on open files (ulimit -n)";
    default:
      return "";
  }
}

// EINVAL is how direct I/O refuses an alignment. Another thread may have turned it off already.
template <class Transfer>
ssize_t direct_or_cached(int file, const Transfer& transfer) {
  const ssize_t done = uninterrupted(transfer);
  if (done >= 0 || errno != EINVAL) return done;
  fcntl(file, F_SETFL, fcntl(file, F_GETFL) & ~O_DIRECT);
  return uninterrupted(transfer);
}

std::atomic<std::uint64_t> reads_made = 0;
std::atomic<std::uint64_t> writes_made = 0;
std::atomic<std::uint64_t> seeks_made = 0;

void count_transfer(std::atomic<std::uint64_t>& kind, int file, std::uint64_t offset, std::uint64_t size) {
  constexpr unsigned kOffsetBits = 48;
  static std::atomic<std::uint64_t> head = 0;
  const std::uint64_t position = offset + (static_cast<std::uint64_t>(file) << kOffsetBits);
  kind.fetch_add(1, std::memory_order_relaxed);
  if (head.exchange(position + size, std::memory_order_relaxed) != position)
    seeks_made.fetch_add(1, std::memory_order_relaxed);
}

}  // namespace

Transfers transfers_so_far() { return {reads_made, writes_made, seeks_made}; }

SystemError::SystemError(std::string_view verb, const std::filesystem::path& path, int code)
    : IoError(fmt::format("cannot {} {}: {}{}", verb, path.native(), std::generic_category().message(code),
                          remedy_for(code))),
      code_(code) {}

Descriptor::Descriptor(int result, std::filesystem::path path, int error)
    : number_(result), error_(result < 0 ? error : 0), path_(std::move(path)) {}

Descriptor::Descriptor(Descriptor&& other) noexcept
    : number_(std::exchange(other.number_, -1)), error_(other.error_), path_(std::move(other.path_)) {}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  Descriptor taken(std::move(other));
  std::swap(number_, taken.number_);
  error_ = taken.error_;
  path_ = std::move(taken.path_);
  return *this;
}

Descriptor::~Descriptor() {
  if (number_ >= 0) file_system().close(number_);
}

Descriptor Descriptor::open_at(int folder, const char* name, int flags, mode_t mode, std::filesystem::path path) {
  const int number = uninterrupted([&] { return file_system().open(folder, name, flags, mode); });
  Descriptor opened(number, std::move(path), errno);
  // If the process began with a standard stream closed, what it prints must not land in one of our files.
  if (opened && number <= STDERR_FILENO) return duplicate(number, opened.path_);
  return opened;
}

Descriptor Descriptor::open(const std::filesystem::path& path, int flags, mode_t mode) {
  return open_at(AT_FDCWD, path.c_str(), flags, mode, path);
}

Descriptor Descriptor::duplicate(int number, const std::filesystem::path& path) {
  const int copy = file_system().duplicate(number);
  const int error = errno;
  return {copy, path, error};
}

Descriptor Descriptor::open_inside(const std::string& name, int flags, mode_t mode) const {
  return open_at(number_, name.c_str(), flags, mode, name == "." ? path_ : path_ / name);
}

Descriptor Descriptor::reopen(int flags) const {
  return open_at(AT_FDCWD, fmt::format("/proc/self/fd/{}", number_).c_str(), flags, 0, path_);
}

Descriptor Descriptor::or_throw(std::string_view verb) && {
  if (number_ < 0) throw SystemError(verb, path_, error_);
  return std::move(*this);
}

std::size_t Descriptor::read(std::uint64_t offset, std::span<std::byte> buffer, std::size_t enough) const {
  std::size_t done = 0;
  while (done < std::min(enough, buffer.size())) {
    const ssize_t got = direct_or_cached(number_, [&] {
      return file_system().read(number_, buffer.data() + done, buffer.size() - done, offset + done);
    });
    if (got < 0) throw SystemError("read", path_);
    if (got == 0) break;
    count_transfer(reads_made, number_, offset + done, got);
    done += static_cast<std::size_t>(got);
  }
  return done;
}

void Descriptor::write(std::uint64_t offset, Bytes bytes) const {
  while (!bytes.empty()) {
    const ssize_t put =
        direct_or_cached(number_, [&] { return file_system().write(number_, bytes.data(), bytes.size(), offset); });
    if (put <= 0) throw SystemError("write", path_, put == 0 ? ENOSPC : errno);
    count_transfer(writes_made, number_, offset, put);
    bytes = bytes.subspan(static_cast<std::size_t>(put));
    offset += static_cast<std::size_t>(put);
  }
}

bool Descriptor::bypass_cache() const {
  if (file_system().direct_alignment(number_) > static_cast<long>(kDiskPage)) return false;
  return fcntl(number_, F_SETFL, fcntl(number_, F_GETFL) | O_DIRECT) == 0;
}

bool Descriptor::await(short events) const {
  pollfd wanted{.fd = number_, .events = events, .revents = 0};
  return poll(&wanted, 1, kAwaitMilliseconds) > 0;
}

void Descriptor::read_ahead(std::uint64_t offset, std::size_t size) const {
  if (size < kLeastReadAhead) return;
  posix_fadvise(number_, static_cast<off_t>(offset), static_cast<off_t>(size), POSIX_FADV_WILLNEED);
}

void Descriptor::write_back(std::uint64_t before, std::uint64_t after) const {
  const auto begin = static_cast<off_t>(align_down(before, kWriteBackBytes));
  const auto end = static_cast<off_t>(align_down(after, kWriteBackBytes));
  // Without the flags that wait, this call leaves any error for sync() to find.
  if (begin < end) sync_file_range(number_, begin, end - begin, SYNC_FILE_RANGE_WRITE);
}

void Descriptor::sync() const {
  // EINVAL is how a file system says that it has no such operation, as some have none for folders.
  if (uninterrupted([&] { return file_system().sync(number_); }) < 0 && errno != EINVAL) {
    throw SystemError("sync", path_);
  }
}

void Descriptor::close() {
  if (file_system().close(std::exchange(number_, -1)) < 0 && errno != EINTR) throw SystemError("write", path_);
}

struct stat Descriptor::status() const {
  struct stat found {};
  if (uninterrupted([&] { return file_system().status(number_, "", AT_EMPTY_PATH, &found); }) < 0) {
    throw SystemError("examine", path_);
  }
  return found;
}

bool Descriptor::try_lock() const {
  if (uninterrupted([&] { return file_system().lock(number_); }) == 0) return true;
  if (errno == EWOULDBLOCK) return false;
  // On a file system without locks, going unguarded is better than not running.
  if (errno == ENOLCK || errno == ENOSYS || errno == EOPNOTSUPP || errno == EBADF) return true;
  throw SystemError("lock", path_);
}

std::optional<struct stat> Descriptor::status_of(const std::string& name) const {
  struct stat found {};
  if (uninterrupted([&] { return file_system().status(number_, name.c_str(), AT_SYMLINK_NOFOLLOW, &found); }) == 0) {
    return found;
  }
  const int error = errno;
  if (is_absence(error)) return std::nullopt;
  throw SystemError("examine", path_ / name, error);
}

void Descriptor::for_each_name(const std::function<void(const std::string&)>& take) const {
  // A descriptor of its own starts at the first entry, whoever else is listing.
  const Descriptor listed = open_inside(".", O_RDONLY | O_DIRECTORY).or_throw("list");
  std::array<char, 4 * kKiB> records{};
  while (true) {
    const ssize_t size =
        uninterrupted([&] { return file_system().list(listed.number_, records.data(), records.size()); });
    // ENOENT says that the folder has been removed since it was opened, so it is empty.
    if (size < 0 && errno != ENOENT) throw SystemError("list", path_);
    if (size <= 0) return;
    for (const char* record = records.data(); record < records.data() + size;) {
      const std::string name = record + offsetof(dirent64, d_name);
      if (name != "." && name != "..") take(name);
      decltype(dirent64::d_reclen) length = 0;
      std::memcpy(&length, record + offsetof(dirent64, d_reclen), sizeof length);
      record += length;
    }
  }
}

bool Descriptor::make_folder(const std::string& name, mode_t mode) const {
  if (uninterrupted([&] { return file_system().make_folder(number_, name.c_str(), mode); }) == 0) return true;
  const int error = errno;
  if (error == EEXIST) return false;
  throw SystemError("create a folder in", path_, error);
}

void Descriptor::rename(const std::string& from, const std::string& to) const {
  if (uninterrupted([&] { return file_system().rename(number_, from.c_str(), to.c_str(), 0); }) == 0) return;
  const int error = errno;
  throw SystemError("replace", path_ / to, error);
}

}  // namespace graphmill
