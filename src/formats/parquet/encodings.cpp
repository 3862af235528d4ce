// The encodings that are read from front to back. Those in several parts are in parted_encodings.cpp.
#include "formats/parquet/encodings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/parquet/packed_integers.hpp"

namespace graphmill::parquet {
namespace {

class PlainNumbers final : public ValueDecoder {
 public:
  PlainNumbers(ByteReader& in, std::size_t width) : in_(in), width_(width) {}

  std::size_t read(StoredValues& values, std::size_t count) override {
    std::uint64_t* const words = values.words.data();
    if (width_ == sizeof(std::uint64_t)) {
      in_.copy(reinterpret_cast<char*>(words), count * width_);
    } else {
      const char* const bytes = in_.take(count * width_).data();
      for (std::size_t i = 0; i < count; ++i) words[i] = load<std::uint32_t>(bytes + 4 * i);
    }
    return count;
  }

 private:
  ByteReader& in_;
  std::size_t width_;
};

class PlainBooleans final : public ValueDecoder {
 public:
  explicit PlainBooleans(ByteReader& in) : in_(in) {}

  std::size_t read(StoredValues& values, std::size_t count) override {
    for (std::size_t i = 0; i < count; ++i, bits_ >>= 1U) {
      if (bits_ == 1) bits_ = 0x100U | in_.byte();
      values.words[i] = bits_ & 1U;
    }
    return count;
  }

 private:
  ByteReader& in_;
  unsigned bits_ = 1;  // those left of a byte, under a leading one
};

class PlainBytes final : public ValueDecoder {
 public:
  PlainBytes(ByteReader& in, std::size_t width) : in_(in), width_(width) {}

  std::size_t read(StoredValues& values, std::size_t count) override {
    std::size_t i = 0;
    for (; i < count && values.has_space(); ++i) {
      const std::size_t size = width_ != 0 ? width_ : in_.word32();
      const std::string_view kept = in_.take(std::min(size, kLongestValue));
      kept.copy(values.keep(i, kept.size()), kept.size());
      if (size > kept.size()) in_.skip(size - kept.size());
    }
    return i;
  }

 private:
  ByteReader& in_;
  std::size_t width_;
};

// Booleans, or places in a dictionary.
class HybridValues final : public ValueDecoder {
 public:
  HybridValues(ByteReader& in, unsigned width, const Dictionary* dictionary)
      : reader_(in, width), dictionary_(dictionary) {}

  std::size_t read(StoredValues& values, std::size_t count) override {
    reader_.read(values.words.span().first(count));
    if (dictionary_ != nullptr) dictionary_->look_up(values, count);
    return count;
  }

 private:
  HybridReader reader_;
  const Dictionary* dictionary_;
};

class DeltaNumbers final : public ValueDecoder {
 public:
  DeltaNumbers(ByteReader& in, std::uint64_t most, std::size_t width) : reader_(in, most), width_(width) {}

  std::size_t read(StoredValues& values, std::size_t count) override {
    const std::span words = values.words.span().first(count);
    reader_.read(words);
    if (width_ == sizeof(std::uint64_t)) return count;
    for (std::uint64_t& word : words) word = static_cast<std::uint32_t>(word);
    return count;
  }

 private:
  DeltaReader reader_;
  std::size_t width_;
};

std::unique_ptr<ValueDecoder> make_plain_decoder(const Column& column, ByteReader& body) {
  if (column.physical == Physical::boolean) return std::make_unique<PlainBooleans>(body);
  if (column.is_stored_as_bytes()) return std::make_unique<PlainBytes>(body, column.width);
  return std::make_unique<PlainNumbers>(body, column.width);
}

}  // namespace

StoredValues::StoredValues(const Column& column, Budget& budget)
    : words(buffer_within<std::uint64_t>(budget, kBatchRows)) {
  if (!column.is_stored_as_bytes()) return;
  texts = buffer_within<std::string_view>(budget, kBatchRows);
  bytes = buffer_within<char>(budget, 2 * kLongestValue);
}

Dictionary::Dictionary(const Column& column, Pages& pages)
    : size_(pages.header().values), number_width_(column.is_stored_as_bytes() ? 0 : column.width) {
  const Encoding encoding = pages.header().encoding;
  ByteReader& body = pages.open_body();
  if (column.physical == Physical::boolean || (encoding != Encoding::plain && encoding != Encoding::plain_dictionary) ||
      size_ * (column.width != 0 ? column.width : 4) > pages.body_left()) {
    throw damaged("its dictionary is malformed");
  }
  if (number_width_ != 0) {
    bytes_ = buffer_within<char>(pages.budget(), size_ * number_width_);
    body.copy(bytes_.data(), size_ * number_width_);
    return;
  }
  const std::uint64_t capacity = pages.body_left() - (column.width != 0 ? 0 : 4 * size_);
  if (capacity + 4 * size_ > pages.budget().available()) throw OverBudget(capacity + 4 * size_);
  bytes_ = buffer_within<char>(pages.budget(), capacity);
  ends_ = buffer_within<std::uint32_t>(pages.budget(), size_ + 1);
  for (std::uint64_t i = 0; i < size_; ++i) {
    const std::uint64_t size = column.width != 0 ? column.width : body.word32();
    if (size > capacity - ends_[i]) throw damaged("its dictionary is malformed");
    body.copy(bytes_.data() + ends_[i], size);
    ends_[i + 1] = static_cast<std::uint32_t>(ends_[i] + size);
  }
}

void Dictionary::look_up(StoredValues& values, std::size_t count) const {
  const std::span words = values.words.span().first(count);
  const char* const bytes = bytes_.data();
  // Places have 32 bits, so one that is too large leaves the highest bit set.
  std::uint64_t beyond = 0;
  for (const std::uint64_t place : words) beyond |= size_ - 1 - place;
  if (static_cast<std::int64_t>(beyond) < 0) throw damaged("a value is not in its dictionary");
  if (number_width_ == sizeof(std::uint64_t)) {
    for (std::uint64_t& word : words) word = load<std::uint64_t>(bytes + 8 * word);
  } else if (number_width_ != 0) {
    for (std::uint64_t& word : words) word = load<std::uint32_t>(bytes + 4 * word);
  } else {
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t start = ends_[words[i]];
      values.texts[i] = {bytes + start, std::min<std::size_t>(ends_[words[i] + 1] - start, kLongestValue)};
    }
  }
}

std::unique_ptr<ValueDecoder> make_value_decoder(const Column& column, Pages& pages, ByteReader& body,
                                                 const Dictionary* dictionary) {
  const Encoding encoding = pages.header().encoding;
  const Physical physical = column.physical;
  if (encoding == Encoding::plain) return make_plain_decoder(column, body);
  if (encoding == Encoding::plain_dictionary || encoding == Encoding::rle_dictionary) {
    if (dictionary == nullptr) throw damaged("its dictionary is missing");
    return std::make_unique<HybridValues>(body, body.byte(), dictionary);
  }
  if (encoding == Encoding::rle && physical == Physical::boolean) {
    body.word32();  // their length
    return std::make_unique<HybridValues>(body, 1, nullptr);
  }
  if (encoding == Encoding::delta_binary_packed && (physical == Physical::int32 || physical == Physical::int64)) {
    return std::make_unique<DeltaNumbers>(body, pages.header().values, column.width);
  }
  const bool delta_bytes = encoding == Encoding::delta_length_byte_array || encoding == Encoding::delta_byte_array;
  if (delta_bytes && physical >= Physical::byte_array) return make_delta_bytes_decoder(column, pages, body);
  if (encoding == Encoding::byte_stream_split && column.width != 0) return make_split_decoder(column, pages);
  throw DecodeError(fmt::format("it has Parquet's encoding {}, which is not read for this type; save it as PLAIN",
                                static_cast<std::int64_t>(encoding)));
}

}  // namespace graphmill::parquet
