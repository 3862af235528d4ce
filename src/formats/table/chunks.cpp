#include "formats/table/chunks.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>

#include "formats/text.hpp"

namespace graphmill {
namespace {

// How far past a chunk's nominal end its last row is first looked for.
constexpr std::size_t kUsualOverhang = 4 * kKiB;

// Where the first line to end at or after `from` has ended. Empty if `text` shows too little to tell.
std::optional<std::size_t> line_boundary(std::string_view text, std::size_t from, bool whole) {
  std::string_view rest = text.substr(std::min(from, text.size()));
  take_while(rest, [](char c) { return !is_line_end(c); });
  if (rest.size() < kLongestLineEnd && !whole) return std::nullopt;
  take_line_end(rest);
  return text.size() - rest.size();
}

// The rows before the one that line_boundary() found no end of.
std::size_t before_long_row(std::string_view text) { return text.substr(0, kChunkBytes).find_last_of("\r\n") + 1; }

class PositionedChunks final : public ChunkSource {
 public:
  PositionedChunks(Context& context, const InputStream& stream, bool cuts)
      : context_(context),
        cuts_(cuts),
        file_(stream.file()),
        start_(*stream.position()),
        counted_(stream.bytes_read()) {}

  Chunk next(std::span<char> buffer, std::uint64_t& index) override {
    index = next_index_++;
    const std::uint64_t offset = start_ + index * kChunkBytes;
    std::string_view text = read(offset, buffer.first(kChunkBytes + kUsualOverhang));
    if (text.empty()) return {.last = true};
    const std::uint64_t nominal_end = offset + std::min(text.size(), kChunkBytes);
    context_.advance(nominal_end - std::clamp(counted_, offset, nominal_end));

    std::optional<std::size_t> end = line_boundary(text, kChunkBytes, text.size() < kChunkBytes + kUsualOverhang);
    if (!end) {
      text = read(offset, buffer.first(kWindowBytes));
      end = line_boundary(text, kChunkBytes, text.size() < kWindowBytes);
    }
    // The chunk before has read on to the first boundary here.
    if (!end && cuts_) end = text.size() - kLongestLineEnd;
    const std::size_t stop = end.value_or(before_long_row(text));
    const std::size_t begin = index == 0 ? 0 : line_boundary(text.substr(0, stop), 0, true).value_or(stop);
    return {.rows = buffer.subspan(begin, stop - begin), .long_row_follows = !end};
  }

 private:
  [[nodiscard]] std::string_view read(std::uint64_t offset, std::span<char> buffer) const {
    return {buffer.data(), file_.read_at(offset, std::as_writable_bytes(buffer))};
  }

  Context& context_;
  bool cuts_;
  const InputFile& file_;
  std::uint64_t start_;
  std::uint64_t counted_;
  std::atomic<std::uint64_t> next_index_ = 0;
};

class StreamedChunks final : public ChunkSource {
 public:
  StreamedChunks(InputStream& stream, const Delimiter& delimiter, bool rows_span_lines, bool cuts)
      : stream_(stream), splitter_(delimiter), rows_span_lines_(rows_span_lines), cuts_(cuts) {}

  Chunk next(std::span<char> buffer, std::uint64_t& index) override {
    const std::scoped_lock lock(turn_);
    index = next_index_++;
    if (done_) return {.last = true};
    done_ = true;  // and so it stays if the stream throws

    std::string_view text = stream_.peek_sparingly(kChunkBytes + kUsualOverhang);
    std::optional<std::size_t> end = line_boundary(text, kChunkBytes, stream_.ended());
    if (!end) {
      text = stream_.peek();
      end = line_boundary(text, kChunkBytes, stream_.ended());
    }
    if (!end && cuts_) {
      const std::size_t kept = text.copy(buffer.data(), text.size() - kLongestLineEnd);
      stream_.skip(kept);
      stream_.skip_line();
      done_ = false;
      return {.rows = buffer.first(kept)};
    }
    std::size_t size = end.value_or(before_long_row(text));
    bool too_long = !end;
    if (rows_span_lines_ && contains(text.substr(0, size), '"')) {
      text = stream_.peek();
      too_long = !walk_rows(text, size);
    }
    text.copy(buffer.data(), size);
    stream_.skip(size);
    done_ = too_long || (size == text.size() && stream_.ended());
    return {.rows = buffer.first(size), .long_row_follows = too_long, .last = done_};
  }

 private:
  // Only splitting the rows tells a line end inside quotes from one between rows. False at a row that is too long.
  bool walk_rows(std::string_view text, std::size_t& size) {
    std::string_view rest = text;
    for (size = 0; size < kChunkBytes && !rest.empty(); size = text.size() - rest.size()) {
      splitter_.take_row(rest);
      if (rest.size() < kLongestLineEnd && !stream_.ended()) return false;
    }
    return true;
  }

  InputStream& stream_;
  RowSplitter splitter_;
  bool rows_span_lines_;
  bool cuts_;
  std::mutex turn_;
  std::uint64_t next_index_ = 0;
  bool done_ = false;
};

}  // namespace

std::unique_ptr<ChunkSource> make_chunk_source(Context& context, InputStream& stream, const TableLayout& layout) {
  const std::size_t used_columns = 2U + (layout.weight ? 1U : 0U) + (layout.time ? 1U : 0U);
  const bool has_free_text = layout.named || layout.ragged || !layout.keys.empty() || layout.width > used_columns;
  const bool rows_span_lines = has_free_text && !layout.delimiter.is_gap() && layout.delimiter.quotes != false;
  if (!rows_span_lines && !stream.ended() && stream.position()) {
    return std::make_unique<PositionedChunks>(context, stream, layout.cuts_long_lines);
  }
  return std::make_unique<StreamedChunks>(stream, layout.delimiter, rows_span_lines, layout.cuts_long_lines);
}

}  // namespace graphmill
