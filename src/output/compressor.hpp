// Compresses text as a file's ending says, or passes it on as it is.
#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

#include "output/text_buffer.hpp"

namespace graphmill {

enum class TextKind { any, integer_pairs };

// It takes under 1 MiB. If it is dropped in the middle of a member, that is left without an end.
class Compressor {
 public:
  // Throws UsageError for a compression that is not written.
  Compressor(const std::filesystem::path& path, TextTaker take, TextKind kind = TextKind::any);
  Compressor(const Compressor&) = delete;
  Compressor& operator=(const Compressor&) = delete;
  ~Compressor();

  void write(std::string_view text);
  // Ends a gzip member or a zstd frame. Any number of them in a row are a valid file.
  void end_member();

 private:
  struct Filter;

  TextTaker take_;
  std::unique_ptr<Filter> filter_;  // null without compression
};

}  // namespace graphmill
