#include "support/faulty_disk.hpp"

#include <cerrno>

namespace graphmill::test {

bool FaultyDisk::refused(const DiskCall& call) {
  const std::lock_guard held(mutex_);
  const int error = before ? before(call) : 0;
  if (error != 0) errno = error;
  return error != 0;
}

std::size_t FaultyDisk::shortened(std::size_t size) {
  const std::lock_guard held(mutex_);
  return shorten ? shorten(size) : size;
}

int FaultyDisk::open(int folder, const char* name, int flags, mode_t mode) {
  return refused({"open", folder, name, static_cast<unsigned>(flags)}) ? -1
                                                                       : FileSystem::open(folder, name, flags, mode);
}

int FaultyDisk::duplicate(int file) { return refused({"duplicate", file}) ? -1 : FileSystem::duplicate(file); }

int FaultyDisk::close(int file) {
  // Linux frees the descriptor even when it reports a failure.
  const int error = refused({"close", file}) ? errno : 0;
  const int result = FileSystem::close(file);
  if (error == 0) return result;
  errno = error;
  return -1;
}

ssize_t FaultyDisk::read(int file, void* buffer, std::size_t size, std::uint64_t offset) {
  if (refused({"read", file})) return -1;
  const ssize_t got = FileSystem::read(file, buffer, shortened(size), offset);
  if (got > 0 && after_read) {
    const std::lock_guard held(mutex_);
    after_read(file, {static_cast<std::byte*>(buffer), static_cast<std::size_t>(got)});
  }
  return got;
}

ssize_t FaultyDisk::write(int file, const void* bytes, std::size_t size, std::uint64_t offset) {
  return refused({"write", file}) ? -1 : FileSystem::write(file, bytes, shortened(size), offset);
}

int FaultyDisk::sync(int file) { return refused({"sync", file}) ? -1 : 0; }

int FaultyDisk::lock(int file) { return refused({"lock", file}) ? -1 : FileSystem::lock(file); }

int FaultyDisk::set_mode(int file, mode_t mode) {
  return refused({"set_mode", file}) ? -1 : FileSystem::set_mode(file, mode);
}

int FaultyDisk::set_group(int file, gid_t group) {
  return refused({"set_group", file}) ? -1 : FileSystem::set_group(file, group);
}

int FaultyDisk::status(int folder, const char* name, int flags, struct stat* found) {
  return refused({"status", folder, name}) ? -1 : FileSystem::status(folder, name, flags, found);
}

int FaultyDisk::space(const char* path, struct statvfs* found) {
  return refused({"space", -1, path}) ? -1 : FileSystem::space(path, found);
}

int FaultyDisk::access(const char* path, int wanted) {
  return refused({"access", -1, path}) ? -1 : FileSystem::access(path, wanted);
}

ssize_t FaultyDisk::read_link(const char* path, char* buffer, std::size_t size) {
  return refused({"read_link", -1, path}) ? -1 : FileSystem::read_link(path, buffer, size);
}

ssize_t FaultyDisk::list(int folder, void* buffer, std::size_t size) {
  return refused({"list", folder}) ? -1 : FileSystem::list(folder, buffer, size);
}

int FaultyDisk::make_folder(int folder, const char* name, mode_t mode) {
  return refused({"make_folder", folder, name}) ? -1 : FileSystem::make_folder(folder, name, mode);
}

int FaultyDisk::rename(int folder, const char* from, const char* to, unsigned flags) {
  return refused({"rename", folder, to, flags}) ? -1 : FileSystem::rename(folder, from, to, flags);
}

int FaultyDisk::remove(int folder, const char* name, int flags) {
  return refused({"remove", folder, name}) ? -1 : FileSystem::remove(folder, name, flags);
}

}  // namespace graphmill::test
