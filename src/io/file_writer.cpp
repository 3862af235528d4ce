// FileWriter. It writes through the page cache even under direct I/O, and then gives the cached pages back.
#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>

#include "io/file.hpp"
#include "io/scratch_space.hpp"

namespace graphmill {

FileWriter::FileWriter(Context& context, Descriptor file, Buffer<std::byte> buffer, Home home)
    : context_(&context), file_(std::move(file)), buffer_(std::move(buffer)), home_(home) {}

void FileWriter::write(Bytes bytes) {
  if (bytes.size() > buffer_.size() - buffered_) put(buffer_.span().first(std::exchange(buffered_, 0)));
  if (bytes.size() > buffer_.size()) {
    put(bytes);
  } else {
    std::copy(bytes.begin(), bytes.end(), buffer_.begin() + buffered_);
    buffered_ += bytes.size();
  }
}

void FileWriter::put(Bytes bytes) {
  if (bytes.empty()) return;
  context_->check();
  checksum_.add(bytes);
  try {
    file_.write(flushed_, bytes);
  } catch (const SystemError& error) {
    if (home_ != Home::lasting) context_->scratch().fail(error);
    if (!error.out_of_space()) throw;
    throw IoError(fmt::format("{} (the file needs more than {})", error.what(), describe_size(flushed_)));
  }
  if (home_ != Home::scratch) file_.write_back(flushed_, flushed_ + bytes.size());
  if (home_ != Home::lasting) context_->scratch().count(static_cast<std::int64_t>(bytes.size()));
  context_->note_written(bytes.size());
  flushed_ += bytes.size();
}

std::uint64_t FileWriter::flush() {
  put(buffer_.span().first(std::exchange(buffered_, 0)));
  return checksum_.value();
}

std::uint64_t FileWriter::close() {
  const std::uint64_t sum = flush();
  buffer_ = {};
  if (home_ != Home::scratch) file_.sync();
  if (context_->direct_io()) posix_fadvise(file_.number(), 0, 0, POSIX_FADV_DONTNEED);
  file_.close();
  return sum;
}

}  // namespace graphmill
