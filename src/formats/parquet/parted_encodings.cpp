// The encodings that spread a value over several parts of a page. The page is read again where holding it would not
// fit.
#include <algorithm>
#include <optional>

#include "formats/parquet/encodings.hpp"
#include "formats/parquet/packed_integers.hpp"

namespace graphmill::parquet {
namespace {

// Packed lengths that come before the bytes that they measure.
class HeldLengths {
 public:
  HeldLengths(Pages& pages, ByteReader& body)
      : bytes_(body, measure(pages, body), pages.budget()), reader_(bytes_.reader(), pages.header().values) {}
  std::uint64_t next() { return static_cast<std::uint32_t>(reader_.next()); }

 private:
  static std::uint64_t measure(Pages& pages, ByteReader& body) {
    const std::uint64_t start = pages.body_read();
    DeltaReader(body, pages.header().values).skip_all();
    const std::uint64_t end = pages.body_read();
    pages.open_body().skip(start);
    return end - start;
  }

  HeldBytes bytes_;
  DeltaReader reader_;
};

// A value is perhaps a prefix of the one before it, and then bytes of its own.
class DeltaBytes final : public ValueDecoder {
 public:
  DeltaBytes(const Column& column, Pages& pages, ByteReader& body) : in_(body), width_(column.width) {
    if (pages.header().encoding == Encoding::delta_byte_array) prefixes_.emplace(pages, body);
    lengths_.emplace(pages, body);
    last_ = buffer_within<char>(pages.budget(), kLongestValue);
  }

  std::size_t read(StoredValues& values, std::size_t count) override {
    std::size_t i = 0;
    for (; i < count && values.has_space(); ++i) {
      const std::uint64_t prefix = prefixes_ ? prefixes_->next() : 0;
      if (prefix > last_size_) throw damaged("a value shares more than the one before it has");
      last_size_ = prefix + lengths_->next();
      if (width_ != 0 && last_size_ != width_) throw damaged("a value has the wrong length");
      const std::size_t kept = std::min(last_size_, kLongestValue);
      const std::size_t shared = std::min(prefix, kept);
      in_.copy(last_.data() + shared, kept - shared);
      in_.skip(last_size_ - prefix - (kept - shared));
      std::copy_n(last_.data(), kept, values.keep(i, kept));
    }
    return i;
  }

 private:
  ByteReader& in_;
  std::size_t width_;
  std::optional<HeldLengths> prefixes_;
  std::optional<HeldLengths> lengths_;
  Buffer<char> last_;
  std::uint64_t last_size_ = 0;
};

// BYTE_STREAM_SPLIT: the first bytes of all values, then their second bytes, and so on.
class SplitStreams final : public ValueDecoder {
 public:
  SplitStreams(const Column& column, Pages& pages)
      : pages_(pages),
        width_(column.width),
        as_bytes_(column.is_stored_as_bytes()),
        start_(pages.body_read()),
        total_(pages.body_left() / width_) {
    if (pages.body_left() % width_ != 0) throw damaged("a page holds a part of a value");
    // A third, since other columns may need as much. With less than a sixteenth of the page, rereading would crawl.
    constexpr std::uint64_t kMostPasses = 16;
    stretch_ = std::min(total_, std::max(pages.budget().available() / 3 / width_, total_ / kMostPasses + 1));
    held_ = buffer_within<char>(pages.budget(), stretch_ * width_);
  }

  std::size_t read(StoredValues& values, std::size_t count) override {
    if (next_ == end_) hold_next_stretch();
    count = std::min(count, end_ - next_);
    if (as_bytes_) count = std::min(count, kLongestValue / width_);
    char* const out = as_bytes_ ? values.bytes.data() : reinterpret_cast<char*>(values.words.data());
    const std::size_t step = as_bytes_ ? width_ : sizeof(std::uint64_t);
    std::fill_n(values.words.data(), count, 0);
    for (std::size_t byte = 0; byte < width_; ++byte) {
      const char* const stream = held_.data() + byte * stretch_ + (next_ - first_);
      for (std::size_t i = 0; i < count; ++i) out[i * step + byte] = stream[i];
    }
    for (std::size_t i = 0; as_bytes_ && i < count; ++i) values.keep(i, width_);
    next_ += count;
    return count;
  }

 private:
  void hold_next_stretch() {
    if (end_ == total_) throw damaged("a page has too few values");
    first_ = end_;
    end_ = std::min(total_, first_ + stretch_);
    ByteReader& body = pages_.open_body();
    for (std::size_t byte = 0; byte < width_; ++byte) {
      body.skip(start_ + byte * total_ + first_ - pages_.body_read());
      body.copy(held_.data() + byte * stretch_, end_ - first_);
    }
  }

  Pages& pages_;
  std::size_t width_;
  bool as_bytes_;
  std::uint64_t start_;
  std::uint64_t total_;
  std::uint64_t stretch_ = 0;
  Buffer<char> held_;  // of the values from `first_` up to `end_`
  std::uint64_t first_ = 0;
  std::uint64_t next_ = 0;
  std::uint64_t end_ = 0;
};

}  // namespace

std::unique_ptr<ValueDecoder> make_delta_bytes_decoder(const Column& column, Pages& pages, ByteReader& body) {
  return std::make_unique<DeltaBytes>(column, pages, body);
}

std::unique_ptr<ValueDecoder> make_split_decoder(const Column& column, Pages& pages) {
  return std::make_unique<SplitStreams>(column, pages);
}

}  // namespace graphmill::parquet
