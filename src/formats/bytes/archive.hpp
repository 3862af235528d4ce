// What the readers of zip and tar share. They are our own since Debian's libarchive links libxml2, and with it ICU,
// which every run would then load under its cap.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "formats/bytes/filters.hpp"

namespace graphmill {

class Archive {
 public:
  Archive(std::string head, ByteSource rest);
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  virtual ~Archive() = default;

  // The name of the next file, once the last has been read to its end. Empty at the end of the archive.
  virtual std::optional<std::string> next_file() = 0;
  // Reads some of that file, and returns 0 only at its end.
  virtual std::size_t read(std::span<char> into) = 0;
  // Reads what follows the last file, so that a decompressor underneath checks its checksum.
  void drain();

 protected:
  // The bytes that come next: at least `least`, or else it throws DecodeError. Take them off the front.
  std::string_view& ahead(std::size_t least = 1);
  // The next `size` bytes, which last until the next call.
  std::string_view take(std::size_t size);
  // Copies up to `left` bytes, and counts them off.
  std::size_t copy(std::span<char> into, std::uint64_t& left);

 private:
  ByteSource rest_;
  std::string buffer_;
  std::string_view ahead_;
};

std::unique_ptr<Archive> open_tar(std::string head, ByteSource rest);
std::unique_ptr<Archive> open_zip(std::string head, ByteSource rest);

}  // namespace graphmill
