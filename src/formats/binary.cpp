// Little-endian uint32 pairs, with no header. With --weight-column 3, a float32 follows each pair.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <mutex>

#include "formats/faults.hpp"
#include "formats/format_reader.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

template <class T>
T load_binary(const char* at) {
  T value;
  std::memcpy(&value, at, sizeof value);
  return value;
}

// Ids whose every byte is a printable character would all lie between 150 million and 2.2 billion.
bool is_surely_text(std::string_view head) {
  const auto is_text = [](char c) { return (c >= ' ' && c <= '~') || c == '\t' || is_line_end(c); };
  return contains(head, '\n') && std::ranges::all_of(head, is_text);
}

class BinaryReader final : public FormatReader {
 public:
  explicit BinaryReader(const ImportOptions& options)
      : named_(options.ids == IdKind::string), weighted_(options.weight_column == "3"), record_(weighted_ ? 12 : 8) {
    ImportOptions others = options;
    if (weighted_) others.weight_column.clear();
    wants_fixed_weights(others, "binary");
  }

  std::optional<FileKind> start(InputStream& stream, const Preamble& /*preamble*/) override {
    if (is_surely_text(stream.peek())) throw file_error(stream.name(), "this is text; leave out --format binary");
    if (stream.position()) check_whole_records(stream, *stream.file().size());
    FileKind kind;
    kind.reading.format = "binary";
    kind.reading.columns = weighted_ ? "uint32 source, uint32 target, float32 weight" : "uint32 source, uint32 target";
    kind.reading.named = named_;
    kind.reading.weighted = weighted_;
    return kind;
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    offset_ = 0;
    failed_ = false;
    intake.context().parallel([&](unsigned worker) {
      const std::span<char> buffer = intake.chunk_buffer(worker).first(kChunkBytes / record_ * record_);
      for (std::size_t size = 0; (size = take_chunk(stream, buffer)) > 0;) {
        send({buffer.data(), size}, intake.batcher(worker));
      }
    });
    return offset_ / record_;
  }

 private:
  void check_whole_records(const InputStream& stream, std::uint64_t bytes) const {
    if (bytes % record_ == 0) return;
    throw file_error(stream.name(), fmt::format("the last edge is cut off at offset {}: {} of its {} bytes are there",
                                                bytes - bytes % record_, bytes % record_, record_));
  }

  // Checks are made here, in turn, so that an error is the first in the file.
  std::size_t take_chunk(InputStream& stream, std::span<char> buffer) {
    const std::scoped_lock lock(turn_);
    if (failed_) return 0;
    failed_ = true;
    const std::size_t size = stream.peek(buffer.size()).copy(buffer.data(), buffer.size());
    check_whole_records(stream, offset_ + size);
    for (std::size_t at = 8; weighted_ && at < size; at += record_) {
      if (std::isfinite(load_binary<float>(&buffer[at]))) continue;
      throw file_error(stream.name(), fmt::format("the weight at offset {} is not a finite number", offset_ + at));
    }
    stream.skip(size);
    offset_ += size;
    failed_ = false;
    return size;
  }

  void send(std::string_view records, Batcher& batcher) const {
    const auto source = [&](std::size_t i) { return load_binary<std::uint32_t>(&records[i * record_]); };
    const auto target = [&](std::size_t i) { return load_binary<std::uint32_t>(&records[i * record_ + 4]); };
    const auto weight = [&](std::size_t i) {
      return weighted_ ? load_binary<float>(&records[i * record_ + 8]) + 0.0 : 1;
    };
    if (named_ || weighted_) {
      for (std::size_t i = 0; i < records.size() / record_; ++i) batcher.add_edge({source(i)}, {target(i)}, weight(i));
      return;
    }
    while (!records.empty()) {
      const EdgeBuffer buffer = batcher.free_space();
      const std::size_t count = std::min(buffer.capacity, records.size() / record_);
      for (std::size_t i = 0; i < count; ++i) {
        buffer.sources[i] = source(i);
        buffer.targets[i] = target(i);
      }
      batcher.added(count);
      records.remove_prefix(count * record_);
    }
  }

  bool named_;
  bool weighted_;
  std::size_t record_;
  std::mutex turn_;
  std::uint64_t offset_ = 0;
  bool failed_ = false;
};

}  // namespace

std::unique_ptr<FormatReader> make_binary_reader(const ImportOptions& options) {
  return std::make_unique<BinaryReader>(options);
}

}  // namespace graphmill
