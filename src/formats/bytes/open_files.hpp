// The input files that are open at once, each with its own window and decoder.
#pragma once

#include <algorithm>
#include <deque>
#include <filesystem>
#include <optional>

#include "formats/bytes/input_stream.hpp"

namespace graphmill {

class OpenFiles {
 public:
  explicit OpenFiles(Context& context) : context_(context) { places_.emplace_back(context.budget()); }

  // In place of the current one.
  InputStream& open(const std::filesystem::path& path) {
    Place& place = places_[current_];
    return place.stream.emplace(context_, path, place.memory);
  }
  void close() { places_[current_].stream.reset(); }
  std::optional<InputStream>& current() { return places_[current_].stream; }

  // From now on a decoder's share cannot grow.
  void settle() { places_[0].memory.decoder.settle(); }
  // Makes space for up to `files` at once, as far as a quarter of the spare memory goes.
  void widen(std::size_t files) {
    const std::size_t share = places_[0].memory.decoder.share();
    files = std::min(files, 1 + context_.spare() / 4 / (kWindowBytes + kFilterBytes + share));
    while (places_.size() < files) {
      DecoderMemory& decoder = places_.emplace_back(context_.budget()).memory.decoder;
      decoder.use(share, 0);
      decoder.settle();
    }
  }

  // Leaves the current file open, and moves on. False if there is no space for another.
  bool keep() {
    if (current_ + 1 == places_.size()) return false;
    ++current_;
    return true;
  }
  // Those that were kept are no longer needed.
  void rewind() { current_ = 0; }

 private:
  struct Place {
    explicit Place(Budget& budget) : memory(budget) {}
    StreamMemory memory;
    std::optional<InputStream> stream;
  };

  Context& context_;
  std::deque<Place> places_;
  std::size_t current_ = 0;
};

}  // namespace graphmill
