// The sketches of a graph's nodes, in id order. With them, more edges can be numbered without a look at the old ones.
#pragma once

#include <cstdint>

#include "import/sketch.hpp"
#include "io/planes.hpp"
#include "store/stored_file.hpp"

namespace graphmill {

class SketchWriter {
 public:
  SketchWriter(Context& context, StagedFolder& folder);

  void add(Sketch sketch) {
    if (count_ == block_.size()) flush();
    block_[count_++] = sketch;
  }
  FileRecord finish();

 private:
  void flush();

  Context* context_;
  RecordedFile file_;
  std::vector<PlaneCodec> codecs_;
  Buffer<Sketch> block_;  // as many as there are threads
  Buffer<std::byte> encoded_;
  std::size_t count_ = 0;
};

// Blocks have no checksums of their own, so trust none until the last has been read, which checks them all. Movable.
class SketchReader {
 public:
  SketchReader(Context& context, const StoredFile& file, std::uint64_t nodes);

  Sketch next() {
    if (at_ == block_.size()) load();
    return block_[at_++];
  }

 private:
  void load();

  Context* context_;
  const StoredFile* file_;
  PlaneCodec codec_;
  Buffer<Sketch> block_;
  Buffer<std::byte> buffer_;
  std::size_t at_ = block_.size();
  std::uint64_t unread_;
  std::uint64_t offset_ = 0;
  RunningChecksum sum_;
};

}  // namespace graphmill
