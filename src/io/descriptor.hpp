// An open file or folder, with the calls of the seam turned into ones that finish their work or throw.
#pragma once

#include <sys/stat.h>

#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "graphmill/error.hpp"
#include "io/memory.hpp"

namespace graphmill {

// A refusal by the system: "cannot VERB PATH: CAUSE".
class SystemError : public IoError {
 public:
  SystemError(std::string_view verb, const std::filesystem::path& path, int code = errno);
  [[nodiscard]] int code() const { return code_; }
  // A full disk, a quota or a file-size limit.
  [[nodiscard]] bool out_of_space() const { return code_ == ENOSPC || code_ == EDQUOT || code_ == EFBIG; }

 private:
  int code_;
};

// Repeats a call of the seam for as long as signals interrupt it.
template <class Call>
auto uninterrupted(const Call& call) {
  auto result = call();
  while (result < 0 && errno == EINTR) result = call();
  return result;
}

// Whether a call failed only because there is nothing at its path.
inline bool is_absence(int code) { return code == ENOENT || code == ENOTDIR; }

inline bool same_file(const struct stat& a, const struct stat& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

// The positioned reads and writes of this process, as Stats describes them.
struct Transfers {
  std::uint64_t reads = 0;
  std::uint64_t writes = 0;
  std::uint64_t seeks = 0;
};
Transfers transfers_so_far();

class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(Descriptor&& other) noexcept;
  Descriptor& operator=(Descriptor&& other) noexcept;
  ~Descriptor();

  // On failure these give a closed descriptor, and error() says why. Follow with or_throw() where none is expected.
  static Descriptor open(const std::filesystem::path& path, int flags, mode_t mode = 0);
  static Descriptor duplicate(int number, const std::filesystem::path& path);
  [[nodiscard]] Descriptor open_inside(const std::string& name, int flags, mode_t mode = 0) const;
  // The same file with other flags, even if it has no name any more.
  [[nodiscard]] Descriptor reopen(int flags) const;
  Descriptor or_throw(std::string_view verb) &&;

  explicit operator bool() const { return number_ >= 0; }
  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] int error() const { return error_; }
  // What messages call it.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  void describe_as(std::filesystem::path path) { path_ = std::move(path); }

  // Reads until it has `enough`, `buffer` is full or the file ends, and returns how much it got.
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  std::size_t read(std::uint64_t offset, std::span<std::byte> buffer, std::size_t enough = SIZE_MAX) const;
  void write(std::uint64_t offset, Bytes bytes) const;
  // Turns direct I/O on, unless the file system has none or wants more than kDiskPage alignment. Returns whether it
  // did. Should a transfer be refused all the same, read() and write() go back to the cache.
  bool bypass_cache() const;  // NOLINT(modernize-use-nodiscard)
  // Waits a short while for poll() events, and returns whether any came.
  [[nodiscard]] bool await(short events) const;
  void read_ahead(std::uint64_t offset, std::size_t size) const;
  // Called as a file grows from `before` bytes to `after`, this keeps the disk busy, so that sync() has little to do.
  void write_back(std::uint64_t before, std::uint64_t after) const;
  void sync() const;
  // Unlike the destructor, reports the write errors that network file systems save for last.
  void close();
  [[nodiscard]] struct stat status() const;
  // Returns false if another open descriptor has the lock.
  [[nodiscard]] bool try_lock() const;

  // For folders. Links are not followed.
  [[nodiscard]] std::optional<struct stat> status_of(const std::string& name) const;
  void for_each_name(const std::function<void(const std::string&)>& take) const;
  // Returns false if the name is taken.
  [[nodiscard]] bool make_folder(const std::string& name, mode_t mode) const;
  void rename(const std::string& from, const std::string& to) const;

 private:
  Descriptor(int result, std::filesystem::path path, int error);
  static Descriptor open_at(int folder, const char* name, int flags, mode_t mode, std::filesystem::path path);

  int number_ = -1;
  int error_ = 0;
  std::filesystem::path path_;
};

}  // namespace graphmill
