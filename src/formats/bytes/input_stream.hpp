// One of the user's files, unpacked and in UTF-8, seen through a window that slides along it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "formats/bytes/decoder_memory.hpp"
#include "formats/bytes/filters.hpp"
#include "io/file.hpp"

namespace graphmill {

// What a thread parses at a time, and the longest row of a table. The window holds one of each.
inline constexpr std::size_t kChunkBytes = 256 * kKiB;
inline constexpr std::size_t kMaxRowBytes = 512 * kKiB;
inline constexpr std::size_t kWindowBytes = kChunkBytes + kMaxRowBytes;

// What one stream after another reads with.
struct StreamMemory {
  explicit StreamMemory(Budget& budget)
      : window(budget, kWindowBytes), filters(budget, kFilterBytes), decoder(budget) {}

  Buffer<char> window;
  Claim filters;
  DecoderMemory decoder;
};

// Every failure is an InputError that names the file.
class InputStream {
 public:
  // Refuses other programs' files by name.
  InputStream(Context& context, const std::filesystem::path& path, StreamMemory& memory);
  InputStream(const InputStream&) = delete;
  InputStream& operator=(const InputStream&) = delete;

  // Call before reading text. A byte-order mark beats `encoding`, and UTF-8 is the default. Refuses what is not text.
  void decode_text(const std::string& encoding);
  // From now on, counts the file's bytes as the current phase's progress.
  void report_progress();

  // All that the window holds: at least `bytes`, up to kWindowBytes, unless the file ends first.
  std::string_view peek(std::size_t bytes = kWindowBytes) {
    if (text_.size() < bytes && !ended_) refill(memory_.window.size());
    return text_;
  }
  // The same, but reads no more than it must. What is left over after a skip() then costs little to move.
  std::string_view peek_sparingly(std::size_t bytes) {
    if (text_.size() < bytes && !ended_) refill(bytes);
    return text_;
  }
  // Whether the window reaches the end of the file.
  [[nodiscard]] bool ended() const { return ended_; }
  // Moves past `bytes` of the window, which held `lines` line ends.
  void skip(std::size_t bytes, std::uint64_t lines = 0);
  // The next line, or as much of it as fits. It lasts until the stream is next used.
  std::string_view peek_line();
  // Skips it, however long. False if there was none.
  bool skip_line();
  // The number of the line at the front of the window, from 1.
  [[nodiscard]] std::uint64_t line() const { return line_; }

  // Where the window's front is in file(), if the rest can be read there by position, as it is.
  [[nodiscard]] std::optional<std::uint64_t> position() const;
  [[nodiscard]] const InputFile& file() const { return file_; }
  // Where the bytes already in the window, and already counted as progress, end in file().
  [[nodiscard]] std::uint64_t bytes_read() const { return bytes_read_; }

  // What a reader that decompresses for itself may use.
  [[nodiscard]] std::size_t decoder_bytes() const { return memory_.decoder.share(); }
  [[nodiscard]] Context& context() const { return context_; }
  // The member's, in an archive.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  // For messages.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& compression() const { return compression_; }
  [[nodiscard]] const std::string& encoding() const { return encoding_; }

 private:
  void decompress();
  void unpack();
  std::size_t read_file(std::span<char> buffer);
  void refill(std::size_t up_to);
  // Empties the window into a string, for a filter to read again.
  std::string take_head();
  void refuse_if(const std::optional<std::string>& cause) const;

  Context& context_;
  StreamMemory& memory_;
  std::filesystem::path path_;
  std::string name_;
  InputFile file_;
  ByteSource source_;
  std::string_view text_;
  std::string compression_ = "none";
  std::string encoding_;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t line_ = 1;
  bool filtered_ = false;
  bool ended_ = false;
  bool reporting_ = false;
};

}  // namespace graphmill
