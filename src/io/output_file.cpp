// OutputFile. A stream is never written in a way that could block, so that a stalled reader cannot hold up
// cancellation.
#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <thread>

#include "io/file_system.hpp"
#include "io/paths.hpp"
#include "io/publish.hpp"
#include "io/staging.hpp"

namespace graphmill {
namespace {

constexpr std::chrono::milliseconds kReaderPause{20};

}  // namespace

OutputFile::OutputFile(const std::filesystem::path& path, const std::atomic<bool>* cancel)
    : path_(path == "-" ? "standard output" : path), cancel_(cancel) {
  if (path.empty()) throw UsageError("the name of the output is empty");
  const std::filesystem::path target = path == "-" ? path : follow_links(path);
  if (const std::optional<int> inherited = path == "-" ? STDOUT_FILENO : descriptor_named(target)) {
    adopt_stream(Descriptor::duplicate(*inherited, path_).or_throw("write"));
    return;
  }
  const PathKind kind = path_status(path).kind;
  if (kind == PathKind::folder || !path.has_filename()) throw SystemError("write", path, EISDIR);
  if (kind == PathKind::other) {
    try_open_stream();
  } else {
    stage(target);
  }
}

OutputFile::OutputFile(OutputFile&& other) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&& other) noexcept = default;
OutputFile::~OutputFile() = default;

void OutputFile::stage(const std::filesystem::path& target) {
  Descriptor folder = Descriptor::open(folder_of(target), O_RDONLY | O_DIRECTORY);
  if (!folder) throw SystemError("write", path_, folder.error());
  name_ = target.filename();
  const std::optional<struct stat> replaced = folder.status_of(name_);
  const mode_t permissions = replaced ? replaced->st_mode & DEFFILEMODE : DEFFILEMODE;
  staged_ = std::make_unique<Staged>(Folder(std::move(folder)), staged_name(name_), S_IFREG | permissions, path_);
  if (replaced) staged_->take_access_of(*replaced);
}

// An inherited descriptor shares its flags with other processes, so O_NONBLOCK cannot simply be set on it.
void OutputFile::adopt_stream(Descriptor stream) {
  const mode_t mode = stream.status().st_mode;
  const bool can_stall = S_ISFIFO(mode) || S_ISSOCK(mode) || isatty(stream.number()) == 1;
  const bool writable = (fcntl(stream.number(), F_GETFL) & O_ACCMODE) != O_RDONLY;
  if (!writable) throw SystemError("write", path_, EBADF);
  if (S_ISFIFO(mode)) stream_ = stream.reopen(O_WRONLY | O_NONBLOCK);
  piece_bytes_ = stream_ || !can_stall ? SIZE_MAX : PIPE_BUF;
  if (!stream_) stream_ = std::move(stream);
}

bool OutputFile::try_open_stream() {
  Descriptor opened = Descriptor::open(path_, O_WRONLY | O_NONBLOCK);
  std::error_code ignored;
  if (!opened && opened.error() == ENXIO && std::filesystem::is_fifo(path_, ignored)) return false;
  stream_ = std::move(opened).or_throw("write");
  piece_bytes_ = SIZE_MAX;
  return true;
}

void OutputFile::await_reader() {
  while (!stream_ && !try_open_stream()) {
    check_cancel();
    std::this_thread::sleep_for(kReaderPause);
  }
}

void OutputFile::check_cancel() const {
  if (cancel_ != nullptr && cancel_->load()) throw Cancelled();
}

void OutputFile::write(Bytes bytes) {
  if (!staged_) {
    write_stream(bytes);
    return;
  }
  try {
    staged_->descriptor().write(size_, bytes);
  } catch (const SystemError& error) {
    if (!error.out_of_space()) throw;
    throw IoError(fmt::format("{} (the result needs at least {})", error.what(), describe_size(size_ + bytes.size())));
  }
  staged_->descriptor().write_back(size_, size_ + bytes.size());
  size_ += bytes.size();
}

void OutputFile::write_stream(Bytes bytes) {
  await_reader();
  while (!bytes.empty()) {
    check_cancel();
    if (!stream_.await(POLLOUT)) continue;
    const ssize_t put =
        file_system().write(stream_.number(), bytes.data(), std::min(bytes.size(), piece_bytes_), kInOrder);
    if (put >= 0) {
      bytes = bytes.subspan(static_cast<std::size_t>(put));
    } else if (errno == EPIPE || errno == ECONNRESET) {
      throw ClosedPipe(fmt::format("the reader of {} has closed it", path_.native()));
    } else if (errno != EINTR && errno != EAGAIN) {
      throw SystemError("write", path_);
    }
  }
}

void OutputFile::commit() {
  if (staged_) {
    staged_->descriptor().sync();
    staged_->rename_to(name_);
  } else {
    await_reader();
    stream_.close();
  }
}

bool OutputFile::is_terminal() const { return stream_ && isatty(stream_.number()) == 1; }

}  // namespace graphmill
