// A stand-in for the file system that lets a test refuse, shorten or corrupt calls. It is in use while it lives.
#pragma once

#include <cstddef>
#include <functional>
#include <mutex>
#include <span>
#include <string_view>

#include "io/file_system.hpp"

namespace graphmill::test {

struct DiskCall {
  std::string_view operation;  // the name of the member of FileSystem
  int file = -1;
  std::string_view name = {};
  unsigned flags = 0;
};

// The hooks are called one at a time. Set them before the code under test runs.
class FaultyDisk final : public FileSystem {
 public:
  FaultyDisk() : outer_(use_file_system(this)) {}
  FaultyDisk(const FaultyDisk&) = delete;
  FaultyDisk& operator=(const FaultyDisk&) = delete;
  ~FaultyDisk() override { use_file_system(outer_); }

  // Returns the errno to fail the call with, or 0 to let it through.
  std::function<int(const DiskCall&)> before;
  // Returns how much of a transfer of this size to carry out.
  std::function<std::size_t(std::size_t)> shorten;
  std::function<void(int file, std::span<std::byte> got)> after_read;

  int open(int folder, const char* name, int flags, mode_t mode) override;
  int duplicate(int file) override;
  int close(int file) override;
  ssize_t read(int file, void* buffer, std::size_t size, std::uint64_t offset) override;
  ssize_t write(int file, const void* bytes, std::size_t size, std::uint64_t offset) override;
  // Never reaches the disk: real syncs are slow, and nothing short of a real power cut could tell.
  int sync(int file) override;
  int lock(int file) override;
  int set_mode(int file, mode_t mode) override;
  int set_group(int file, gid_t group) override;
  int status(int folder, const char* name, int flags, struct stat* found) override;
  int space(const char* path, struct statvfs* found) override;
  int access(const char* path, int wanted) override;
  ssize_t read_link(const char* path, char* buffer, std::size_t size) override;
  ssize_t list(int folder, void* buffer, std::size_t size) override;
  int make_folder(int folder, const char* name, mode_t mode) override;
  int rename(int folder, const char* from, const char* to, unsigned flags) override;
  int remove(int folder, const char* name, int flags) override;

 private:
  bool refused(const DiskCall& call);
  std::size_t shortened(std::size_t size);

  std::mutex mutex_;
  FileSystem* outer_;
};

}  // namespace graphmill::test
