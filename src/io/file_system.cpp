#include "io/file_system.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <optional>

namespace graphmill {
namespace {

std::atomic<FileSystem*> replaced_file_system = nullptr;
std::atomic<bool> write_signals_ignored = false;

// Holds back the signals that a failed write raises, since a library may not change how its host handles them.
class WriteSignalsHeld {
 public:
  WriteSignalsHeld() {
    sigemptyset(&held_);
    sigaddset(&held_, SIGPIPE);
    sigaddset(&held_, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &held_, &before_);
  }
  WriteSignalsHeld(const WriteSignalsHeld&) = delete;
  WriteSignalsHeld& operator=(const WriteSignalsHeld&) = delete;
  ~WriteSignalsHeld() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

  void drop_pending() const {
    const int cause = errno;
    const timespec at_once{};
    sigtimedwait(&held_, nullptr, &at_once);
    errno = cause;
  }

 private:
  sigset_t held_{};
  sigset_t before_{};
};

}  // namespace

int FileSystem::open(int folder, const char* name, int flags, mode_t mode) {
  return ::openat(folder, name, flags | O_CLOEXEC | O_NOCTTY, mode);
}

int FileSystem::duplicate(int file) { return ::fcntl(file, F_DUPFD_CLOEXEC, STDERR_FILENO + 1); }

int FileSystem::close(int file) { return ::close(file); }

ssize_t FileSystem::read(int file, void* buffer, std::size_t size, std::uint64_t offset) {
  return offset == kInOrder ? ::read(file, buffer, size) : ::pread(file, buffer, size, static_cast<off_t>(offset));
}

ssize_t FileSystem::write(int file, const void* bytes, std::size_t size, std::uint64_t offset) {
  std::optional<WriteSignalsHeld> signals;
  if (!write_signals_ignored.load(std::memory_order_relaxed)) signals.emplace();
  const ssize_t written =
      offset == kInOrder ? ::write(file, bytes, size) : ::pwrite(file, bytes, size, static_cast<off_t>(offset));
  if (signals && written != static_cast<ssize_t>(size)) signals->drop_pending();
  return written;
}

int FileSystem::sync(int file) { return ::fsync(file); }

int FileSystem::lock(int file) { return ::flock(file, LOCK_EX | LOCK_NB); }

int FileSystem::set_mode(int file, mode_t mode) { return ::fchmod(file, mode); }

int FileSystem::set_group(int file, gid_t group) { return ::fchown(file, static_cast<uid_t>(-1), group); }

int FileSystem::status(int folder, const char* name, int flags, struct stat* found) {
  return ::fstatat(folder, name, found, flags);
}

int FileSystem::space(const char* path, struct statvfs* found) { return ::statvfs(path, found); }

long FileSystem::type(int file) {
  struct statfs found {};
  return ::fstatfs(file, &found) < 0 ? -1 : static_cast<long>(found.f_type);
}

// Linux tells since 6.1, and not for every file system.
long FileSystem::direct_alignment([[maybe_unused]] int file) {
#ifdef STATX_DIOALIGN
  struct statx found {};
  if (::statx(file, "", AT_EMPTY_PATH, STATX_DIOALIGN, &found) == 0 && (found.stx_mask & STATX_DIOALIGN) != 0) {
    return std::max(found.stx_dio_mem_align, found.stx_dio_offset_align);
  }
#endif
  errno = ENOTSUP;
  return -1;
}

int FileSystem::access(const char* path, int wanted) { return ::faccessat(AT_FDCWD, path, wanted, AT_EACCESS); }

ssize_t FileSystem::read_link(const char* path, char* buffer, std::size_t size) {
  return ::readlink(path, buffer, size);
}

ssize_t FileSystem::list(int folder, void* buffer, std::size_t size) { return ::getdents64(folder, buffer, size); }

int FileSystem::make_folder(int folder, const char* name, mode_t mode) { return ::mkdirat(folder, name, mode); }

int FileSystem::rename(int folder, const char* from, const char* to, unsigned flags) {
  return ::renameat2(folder, from, folder, to, flags);
}

int FileSystem::remove(int folder, const char* name, int flags) { return ::unlinkat(folder, name, flags); }

void ignore_write_signals() {
  write_signals_ignored = std::signal(SIGPIPE, SIG_IGN) != SIG_ERR && std::signal(SIGXFSZ, SIG_IGN) != SIG_ERR;
}

FileSystem& file_system() {
  static FileSystem real;
  FileSystem* replacement = replaced_file_system.load(std::memory_order_acquire);
  return replacement != nullptr ? *replacement : real;
}

FileSystem* use_file_system(FileSystem* replacement) { return replaced_file_system.exchange(replacement); }

}  // namespace graphmill
