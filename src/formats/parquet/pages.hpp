// The pages of a column chunk, one after another.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "formats/parquet/decompressor.hpp"
#include "formats/parquet/footer.hpp"

namespace graphmill::parquet {

struct PageHeader {
  PageType type = PageType::index;
  std::uint64_t size = 0;  // decompressed
  std::uint64_t stored_size = 0;
  std::optional<std::uint32_t> crc;
  std::uint64_t values = 0;  // nulls included
  Encoding encoding = Encoding::plain;
  Encoding level_encoding = Encoding::rle;
  // In version 2, levels come before the part that is compressed.
  std::uint64_t repetition_bytes = 0;
  std::uint64_t definition_bytes = 0;
  bool compressed = true;
};

// Bytes of a page, copied so that they can be read beside a later part of it.
class HeldBytes {
 public:
  HeldBytes(ByteReader& from, std::uint64_t size, Budget& budget)
      : bytes_(buffer_within<char>(budget, size)), reader_({bytes_.data(), size}) {
    from.copy(bytes_.data(), size);
  }
  ByteReader& reader() { return reader_; }

 private:
  Buffer<char> bytes_;
  ByteReader reader_;
};

class Pages {
 public:
  Pages(const Footer& footer, const ColumnChunk& chunk, Budget& budget);

  // Reads the next header, and none of its page.
  const PageHeader& next();
  [[nodiscard]] const PageHeader& header() const { return header_; }
  // Where that header is in the file.
  [[nodiscard]] std::uint64_t offset() const { return offset_; }
  [[nodiscard]] Budget& budget() const { return budget_; }

  void verify_checksum();
  // The repetition and then the definition levels of a page of version 2.
  ByteReader& open_levels();
  // Starts on the body, which is all but the levels of version 2, or starts on it again.
  ByteReader& open_body();
  [[nodiscard]] std::uint64_t body_read() const { return body_->position() - body_zero_; }
  [[nodiscard]] std::uint64_t body_left() const { return body_size() - body_read(); }
  // Reads what is left of the body, so that its decompressor's checks are made.
  void close_body();

 private:
  [[nodiscard]] std::uint64_t level_bytes() const { return header_.repetition_bytes + header_.definition_bytes; }
  [[nodiscard]] std::uint64_t body_size() const { return header_.size - level_bytes(); }

  Budget& budget_;
  Codec codec_;
  std::uint64_t limit_;
  FileRange in_;
  std::unique_ptr<Decompressor> decompressor_;
  PageHeader header_;
  std::uint64_t offset_;
  std::uint64_t start_;  // of the page after its header
  ByteReader* body_ = nullptr;
  std::uint64_t body_zero_ = 0;
};

}  // namespace graphmill::parquet
