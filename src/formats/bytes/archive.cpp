#include "formats/bytes/archive.hpp"

#include <algorithm>
#include <utility>

#include "formats/bytes/decoders.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kArchiveReadBytes = 64 * kKiB;

}  // namespace

Archive::Archive(std::string head, ByteSource rest)
    : rest_(std::move(rest)), buffer_(std::move(head)), ahead_(buffer_) {}

std::string_view& Archive::ahead(std::size_t least) {
  if (ahead_.size() >= least) return ahead_;
  const std::size_t kept = ahead_.size();
  buffer_.erase(0, buffer_.size() - kept);
  buffer_.resize(std::max(least, kArchiveReadBytes));
  buffer_.resize(kept + rest_(std::span(buffer_).subspan(kept)));
  ahead_ = buffer_;
  if (ahead_.size() < least) throw DecodeError("the archive is cut off; download or copy the file again");
  return ahead_;
}

std::string_view Archive::take(std::size_t size) {
  const std::string_view taken = ahead(size).substr(0, size);
  ahead_.remove_prefix(size);
  return taken;
}

std::size_t Archive::copy(std::span<char> into, std::uint64_t& left) {
  if (left == 0) return 0;
  const std::size_t count = ahead().copy(into.data(), std::min<std::uint64_t>(into.size(), left));
  ahead_.remove_prefix(count);
  left -= count;
  return count;
}

void Archive::drain() {
  ahead_ = {};
  buffer_.resize(kArchiveReadBytes);
  while (rest_(buffer_) == buffer_.size()) {
  }
}

}  // namespace graphmill
