// Text on its way to a user's file: buffered, compressed as the file's ending says, and published whole.
#pragma once

#include <atomic>
#include <filesystem>

#include "io/publish.hpp"
#include "output/compressor.hpp"

namespace graphmill {

// With its compressor it stays within the 2 MiB that a Context sets aside for one result.
class TextOutput {
 public:
  // "-" is standard output. Throws LockedError if a run is writing `path`. `cancel` ends a wait on a pipe.
  TextOutput(const std::filesystem::path& path, const std::atomic<bool>* cancel)
      : compressor_(path, [this](std::string_view bytes) { file_.write(std::as_bytes(std::span(bytes))); }),
        file_(path, cancel),
        text_([this](std::string_view text) { compressor_.write(text); }, file_.is_terminal()) {}

  TextBuffer& text() { return text_; }
  void put(std::string_view text) { text_.put(text); }

  void commit() {
    text_.flush();
    compressor_.end_member();
    file_.commit();
  }

 private:
  Compressor compressor_;
  OutputFile file_;
  TextBuffer text_;
};

}  // namespace graphmill
