// Text on its way to a user's file: buffered, compressed as the file's ending says, and published whole.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string_view>
#include <vector>

#include "formats/numbers.hpp"

namespace graphmill {

// With its compressor it stays within the 2 MiB that a Context sets aside for one result.
class TextOutput {
 public:
  // "-" is standard output. Throws LockedError if a run is writing `path`. `cancel` ends a wait on a pipe.
  TextOutput(const std::filesystem::path& path, const std::atomic<bool>* cancel);
  TextOutput(const TextOutput&) = delete;
  TextOutput& operator=(const TextOutput&) = delete;
  ~TextOutput();

  void put(char c) {
    make_room(1);
    *next_++ = c;
  }
  void put(std::string_view text);
  template <class Number>
  void put_number(Number value) {
    make_room(kLongestNumber);
    next_ = write_number(next_, value);
  }
  // Between double quotes, with each of its own doubled. On a terminal, control characters are escaped too.
  void put_quoted(std::string_view text);

  void commit();

 private:
  class Chain;

  void make_room(std::size_t bytes) {
    if (static_cast<std::size_t>(buffer_.data() + buffer_.size() - next_) < bytes) flush();
  }
  void flush();

  std::unique_ptr<Chain> chain_;
  std::vector<char> buffer_;
  char* next_;
};

}  // namespace graphmill
