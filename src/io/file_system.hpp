// The one seam between graphmill and the file system, so that tests can fail, shorten or forget any call.
#pragma once

#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/types.h>

#include <cstddef>
#include <cstdint>

namespace graphmill {

// In place of an offset: wherever the descriptor stands.
inline constexpr std::uint64_t kInOrder = ~std::uint64_t{0};

// The real thing, and the base of tests' stand-ins. Each member is one POSIX call: it returns -1 and sets errno on
// failure. `folder` is a descriptor that `name` is relative to, or AT_FDCWD. Hints that cannot fail do not pass here.
class FileSystem {
 public:
  virtual ~FileSystem() = default;

  virtual int open(int folder, const char* name, int flags, mode_t mode);
  virtual int duplicate(int file);
  virtual int close(int file);
  virtual ssize_t read(int file, void* buffer, std::size_t size, std::uint64_t offset);
  // A closed pipe or a file-size limit gives EPIPE or EFBIG, and no signal.
  virtual ssize_t write(int file, const void* bytes, std::size_t size, std::uint64_t offset);
  virtual int sync(int file);
  // Exclusive and without waiting. It lasts until the descriptor and its duplicates are closed.
  virtual int lock(int file);
  virtual int set_mode(int file, mode_t mode);
  virtual int set_group(int file, gid_t group);

  virtual int status(int folder, const char* name, int flags, struct stat* found);
  virtual int space(const char* path, struct statvfs* found);
  // The file system's magic number, as in <linux/magic.h>.
  virtual long type(int file);
  // What direct I/O wants addresses, offsets and sizes to be multiples of.
  virtual long direct_alignment(int file);
  virtual int access(const char* path, int wanted);
  virtual ssize_t read_link(const char* path, char* buffer, std::size_t size);
  // Fills `buffer` with the folder's next dirent64 records.
  virtual ssize_t list(int folder, void* buffer, std::size_t size);
  virtual int make_folder(int folder, const char* name, mode_t mode);
  virtual int rename(int folder, const char* from, const char* to, unsigned flags);
  virtual int remove(int folder, const char* name, int flags);
};

// For a program that owns its process: ignores SIGPIPE and SIGXFSZ for good, which spares each write two system calls.
void ignore_write_signals();

FileSystem& file_system();
// Sends the whole process's calls to `replacement`, or to the real one again if that is null.
// Returns the replacement that was in use.
FileSystem* use_file_system(FileSystem* replacement);

}  // namespace graphmill
