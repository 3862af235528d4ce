// tar: each file is a 512-byte header and then its bytes, padded to 512. GNU's and pax's extensions are followed as
// far as they give a long name or a large size.
#include <charconv>
#include <numeric>
#include <utility>

#include "formats/bytes/archive.hpp"
#include "formats/bytes/decoders.hpp"
#include "formats/numbers.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kTarBlock = 512;
constexpr std::size_t kLongestTarExtension = 64 * kKiB;

DecodeError damaged_tar() { return DecodeError{"this tar archive is damaged; download or copy the file again"}; }

std::string_view before_nul(std::string_view field) { return field.substr(0, field.find('\0')); }

// Octal, or base 256 if the top bit is set.
std::uint64_t tar_number(std::string_view field) {
  std::uint64_t value = 0;
  if (take_char(field, '\x80')) {
    for (const char byte : field) value = value << 8U | static_cast<unsigned char>(byte);
    return value;
  }
  field = trimmed(field);
  std::from_chars(field.data(), field.data() + field.size(), value, 8);
  return value;
}

// The checksum is the sum of the header's bytes, with its own counted as spaces.
bool has_tar_checksum(std::string_view header) {
  const auto sum = [](std::string_view bytes) {
    return std::accumulate(bytes.begin(), bytes.end(), 0U, [](unsigned total, unsigned char c) { return total + c; });
  };
  const std::string_view field = header.substr(148, 8);
  return sum(header) - sum(field) + field.size() * ' ' == tar_number(field);
}

class TarArchive final : public Archive {
 public:
  using Archive::Archive;

  std::optional<std::string> next_file() override {
    long_name_.clear();
    long_size_.reset();
    for (;;) {
      take(padding_);
      const std::string_view header = take(kTarBlock);
      if (header.find_first_not_of('\0') == std::string_view::npos) return std::nullopt;
      if (!has_tar_checksum(header)) throw damaged_tar();
      const char type = header[156];
      const bool is_file = type == '0' || type == '\0' || type == '7';
      left_ = is_file && long_size_ ? *long_size_ : tar_number(header.substr(124, 12));
      padding_ = (kTarBlock - left_ % kTarBlock) % kTarBlock;
      if (is_file) return long_name_.empty() ? std::string(before_nul(header.substr(0, 100))) : long_name_;
      read_extension(type);
    }
  }

  std::size_t read(std::span<char> buffer) override { return copy(buffer, left_); }

 private:
  // Folders and links have no bytes, and only end the reach of an extension before them.
  void read_extension(char type) {
    if (left_ > kLongestTarExtension || type == 'S') {
      throw DecodeError("this tar archive has an entry of a kind that is not read; unpack it with `tar -xf FILE`");
    }
    std::string_view text = take(std::exchange(left_, 0));
    if (!contains("LKx", type)) long_name_.clear();
    if (type == 'L') long_name_ = before_nul(text);
    while (type == 'x' && !text.empty()) {
      std::string_view record = take_line(text);
      take_digits(record);
      if (take_prefix(record, " path=")) long_name_ = record;
      if (take_prefix(record, " size=")) long_size_ = parse_count(record);
    }
  }

  std::uint64_t left_ = 0;
  std::size_t padding_ = 0;
  std::string long_name_;
  std::optional<std::uint64_t> long_size_;
};

}  // namespace

std::unique_ptr<Archive> open_tar(std::string head, ByteSource rest) {
  return std::make_unique<TarArchive>(std::move(head), std::move(rest));
}

}  // namespace graphmill
