// InputFile. A stream is polled before each read, so that a writer who has stalled cannot hold up cancellation.
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "io/file.hpp"
#include "io/file_system.hpp"
#include "io/paths.hpp"

namespace graphmill {
namespace {

// The most that Linux grants by default. The usual 64 KiB has reader and writer waking each other all the time.
constexpr int kInputPipeBytes = kMiB;

// Whether the fault lies with what the user named, and not with the machine.
bool is_users_fault(int code) {
  return is_absence(code) || code == EACCES || code == EPERM || code == EISDIR || code == ELOOP ||
         code == ENAMETOOLONG || code == ENXIO || code == EBADF;
}

}  // namespace

InputFile::InputFile(Context& context, const std::filesystem::path& path) : context_(&context) {
  try {
    const std::optional<int> inherited = path == "-" ? STDIN_FILENO : descriptor_named(follow_links(path));
    // Without O_NONBLOCK, opening a FIFO would wait for its writer beyond the reach of cancellation.
    file_ = (inherited ? Descriptor::duplicate(*inherited, path == "-" ? "standard input" : path)
                       : Descriptor::open(path, O_RDONLY | O_NONBLOCK))
                .or_throw("read");
    const struct stat status = file_.status();
    if (S_ISDIR(status.st_mode)) throw SystemError("read", file_.path(), EISDIR);
    if (S_ISFIFO(status.st_mode)) fcntl(file_.number(), F_SETPIPE_SZ, kInputPipeBytes);
    if (S_ISREG(status.st_mode)) posix_fadvise(file_.number(), 0, 0, POSIX_FADV_SEQUENTIAL);
    if (S_ISREG(status.st_mode) && !inherited) size_ = status.st_size;
  } catch (const SystemError& error) {
    if (is_users_fault(error.code())) throw InputError(SystemError("read", path, error.code()).what());
    throw;
  }
}

std::size_t InputFile::read(std::span<std::byte> into) {
  const std::size_t got = size_ ? read_at(position_, into) : read_stream(into);
  position_ += got;
  return got;
}

std::size_t InputFile::read_at(std::uint64_t offset, std::span<std::byte> into) const {
  context_->check();
  const std::size_t got = file_.read(offset, into);
  context_->note_read(got);
  return got;
}

std::size_t InputFile::read_stream(std::span<std::byte> into) {
  std::size_t done = 0;
  while (done < into.size() && !ended_) {
    context_->check();
    if (!file_.await(POLLIN)) continue;
    const ssize_t got = file_system().read(file_.number(), into.data() + done, into.size() - done, kInOrder);
    if (got < 0 && errno != EINTR && errno != EAGAIN) throw SystemError("read", file_.path());
    if (got > 0) done += static_cast<std::size_t>(got);
    ended_ = got == 0;
  }
  // Ctrl-C also ends the writer of a pipe, and that end must not pass for the end of the input.
  context_->check();
  context_->note_read(done);
  return done;
}

}  // namespace graphmill
