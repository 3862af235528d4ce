// zip, by the header before each file rather than the directory at the end. zlib inflates here because, unlike ISA-L,
// it stops at the exact byte where a file's data ends.
#include <zlib.h>

#include <new>
#include <utility>

#include "formats/bytes/archive.hpp"
#include "formats/bytes/decoders.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kZipHeaderBytes = 26;  // after the signature
constexpr unsigned kZipEncrypted = 1;
constexpr unsigned kZipSizesFollow = 8;
constexpr unsigned kZipStored = 0;
constexpr unsigned kZipDeflated = 8;
constexpr unsigned kZip64Field = 1;

DecodeError damaged_zip() { return DecodeError{"this zip archive is damaged; download or copy the file again"}; }

std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = bytes.size(); i-- > 0;) value = value << 8U | static_cast<unsigned char>(bytes[i]);
  return value;
}

class ZipArchive final : public Archive {
 public:
  ZipArchive(std::string head, ByteSource rest) : Archive(std::move(head), std::move(rest)) {
    if (inflateInit2(&inflater_, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  ~ZipArchive() override { inflateEnd(&inflater_); }

  std::optional<std::string> next_file() override {
    const std::string_view signature = take(4);
    if (signature == "PK\1\2" || signature == "PK\5\6") return std::nullopt;
    if (signature != "PK\3\4") throw damaged_zip();
    const std::string header(take(kZipHeaderBytes));
    const auto field = [&header](std::size_t at, std::size_t size) { return little_endian(header.substr(at, size)); };
    std::string name(take(field(22, 2)));
    sizes_follow_ = (field(2, 2) & kZipSizesFollow) != 0;
    deflated_ = field(4, 2) == kZipDeflated;
    expected_crc_ = field(10, 4);
    left_ = field(18, 4);
    read_extra_fields(take(field(24, 2)));
    const bool stored = field(4, 2) == kZipStored && (!sizes_follow_ || left_ > 0 || name.ends_with('/'));
    if ((field(2, 2) & kZipEncrypted) != 0 || (!deflated_ && !stored)) {
      throw DecodeError(
          "this zip archive is encrypted, or packed in a way that is not read; unpack it with `unzip FILE`");
    }
    inflateReset(&inflater_);
    crc_ = 0;
    inflated_all_ = false;
    return name;
  }

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = deflated_ ? inflate_some(buffer) : copy(buffer, left_);
    crc_ = crc32_z(crc_, reinterpret_cast<const Bytef*>(buffer.data()), count);
    if (count == 0) finish_file();
    return count;
  }

 private:
  void read_extra_fields(std::string_view extra) {
    zip64_ = false;
    while (extra.size() >= 4) {
      const std::string_view body = extra.substr(4, little_endian(extra.substr(2, 2)));
      if (little_endian(extra.substr(0, 2)) == kZip64Field) {
        zip64_ = true;
        if (left_ == UINT32_MAX) left_ = little_endian(body.substr(0, 8));
      }
      extra.remove_prefix(4 + body.size());
    }
  }

  std::size_t inflate_some(std::span<char> buffer) {
    inflater_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    inflater_.avail_out = static_cast<uInt>(buffer.size());
    while (inflater_.avail_out == buffer.size() && !inflated_all_) {
      std::string_view& in = ahead();
      inflater_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(in.data()));
      inflater_.avail_in = static_cast<uInt>(in.size());
      const int result = inflate(&inflater_, Z_NO_FLUSH);
      if (result != Z_OK && result != Z_STREAM_END) throw damaged_zip();
      inflated_all_ = result == Z_STREAM_END;
      in.remove_prefix(in.size() - inflater_.avail_in);
    }
    return buffer.size() - inflater_.avail_out;
  }

  void finish_file() {
    if (sizes_follow_) {
      take_prefix(ahead(4), "PK\7\10");
      expected_crc_ = little_endian(take(4));
      take(zip64_ || inflater_.total_out >= UINT32_MAX ? 16 : 8);
    }
    if (crc_ != expected_crc_) throw damaged_zip();
  }

  z_stream inflater_{};
  std::uint64_t left_ = 0;
  std::uint64_t expected_crc_ = 0;
  uLong crc_ = 0;
  bool deflated_ = false;
  bool inflated_all_ = false;
  bool sizes_follow_ = false;
  bool zip64_ = false;
};

}  // namespace

std::unique_ptr<Archive> open_zip(std::string head, ByteSource rest) {
  return std::make_unique<ZipArchive>(std::move(head), std::move(rest));
}

}  // namespace graphmill
