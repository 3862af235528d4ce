#include "formats/parquet/pages.hpp"

#include <isa-l/crc.h>

#include <algorithm>
#include <limits>

namespace graphmill::parquet {
namespace {

// All of a header's sizes have 31 bits.
std::uint64_t page_count(ThriftValue& value) {
  const std::uint64_t count = value.count();
  if (count > std::numeric_limits<std::int32_t>::max()) throw damaged("a page's header is malformed");
  return count;
}

// The headers of dictionaries and of version 1 begin alike.
void read_plain_details(ThriftValue& details, PageHeader& header, bool has_levels) {
  details.fields([&](std::int64_t id, ThriftValue& value) {
    if (id == 1) header.values = page_count(value);
    if (id == 2) header.encoding = value.code<Encoding>();
    if (id == 3 && has_levels) header.level_encoding = value.code<Encoding>();
  });
}

void read_v2_details(ThriftValue& details, PageHeader& header) {
  details.fields([&](std::int64_t id, ThriftValue& value) {
    if (id == 1) header.values = page_count(value);
    if (id == 4) header.encoding = value.code<Encoding>();
    if (id == 5) header.definition_bytes = page_count(value);
    if (id == 6) header.repetition_bytes = page_count(value);
    if (id == 7) header.compressed = value.flag();
  });
}

}  // namespace

Pages::Pages(const Footer& footer, const ColumnChunk& chunk, Budget& budget)
    : budget_(budget),
      codec_(chunk.codec),
      limit_(footer.pages_end),  // old writers understate a chunk's size
      in_(footer.file, budget),
      offset_(chunk.offset),
      start_(chunk.offset) {}

const PageHeader& Pages::next() {
  offset_ = start_ + header_.stored_size;
  in_.select(offset_, limit_);
  header_ = {};
  body_ = nullptr;
  ThriftValue(in_, Wire::record).fields([this](std::int64_t id, ThriftValue& value) {
    if (id == 1) header_.type = value.code<PageType>();
    if (id == 2) header_.size = page_count(value);
    if (id == 3) header_.stored_size = page_count(value);
    if (id == 4) header_.crc = static_cast<std::uint32_t>(value.integer());
    if (id == 5 || id == 7) read_plain_details(value, header_, id == 5);
    if (id == 8) read_v2_details(value, header_);
  });
  start_ = in_.position();
  if (header_.stored_size > in_.left()) throw damaged("a page is longer than the file");
  if (level_bytes() > std::min(header_.size, header_.stored_size)) throw damaged("a page's header is malformed");
  return header_;
}

void Pages::verify_checksum() {
  if (!header_.crc) return;
  std::uint32_t crc = 0;
  for (in_.select(start_, start_ + header_.stored_size); in_.left() > 0;) {
    const std::string_view bytes = in_.require(1);
    crc = crc32_gzip_refl(crc, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    in_.drop(bytes.size());
  }
  if (crc != header_.crc) throw damaged("the page's checksum is wrong");
}

ByteReader& Pages::open_levels() {
  in_.select(start_, start_ + level_bytes());
  return in_;
}

ByteReader& Pages::open_body() {
  in_.select(start_ + level_bytes(), start_ + header_.stored_size);
  if (codec_ == Codec::none || !header_.compressed || in_.left() == 0) {
    if (in_.left() != body_size()) throw damaged("a page's two sizes differ");
    body_ = &in_;
  } else {
    if (!decompressor_) decompressor_ = make_decompressor(codec_, in_, budget_);
    decompressor_->start(body_size());
    body_ = decompressor_.get();
  }
  body_zero_ = body_->position();
  return *body_;
}

void Pages::close_body() {
  if (body_ != nullptr) body_->skip(body_left());
  body_ = nullptr;
}

}  // namespace graphmill::parquet
