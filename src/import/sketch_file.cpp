// The file is the planes of one block of sketches after another. Planes tell their own length.
#include "import/sketch_file.hpp"

#include <algorithm>

#include "store/id_files.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kBlockSketches = 32768;
constexpr std::size_t kMostSketchBlockBytes = PlaneCodec::bound(kBlockSketches, sizeof(Sketch));

}  // namespace

SketchWriter::SketchWriter(Context& context, StagedFolder& folder)
    : file_(folder, kSketchesName),
      codec_(context.budget(), kBlockSketches),
      block_(context.budget(), kBlockSketches),
      encoded_(context.budget(), kMostSketchBlockBytes) {}

void SketchWriter::flush() {
  const std::size_t count = std::exchange(count_, 0);
  file_.write(
      {encoded_.data(), codec_.encode(block_.data(), count, sizeof(Sketch), Effort::thorough, encoded_.data())});
}

FileRecord SketchWriter::finish() {
  flush();
  return file_.close();
}

SketchReader::SketchReader(Context& context, const StoredFile& file, std::uint64_t nodes)
    : context_(&context),
      file_(&file),
      codec_(context.budget(), kBlockSketches),
      block_(context.budget(), kBlockSketches),
      room_(context.budget(), kMostSketchBlockBytes + kReadSlack),
      unread_(nodes) {}

void SketchReader::load() {
  const std::size_t size = std::min<std::uint64_t>(kMostSketchBlockBytes, file_->size() - offset_);
  const std::size_t count = std::min<std::uint64_t>(kBlockSketches, unread_);
  const Bytes read = file_->file().read(*context_, offset_, size, room_.span());
  Bytes bytes = read;
  if (!codec_.decode(bytes, count, sizeof(Sketch), block_.data())) file_->fail_at(offset_);
  sum_.add(read.first(size - bytes.size()));
  offset_ += size - bytes.size();
  unread_ -= count;
  at_ = 0;
  if (unread_ == 0 && sum_.value() != file_->whole_checksum()) file_->fail("it fails its checksum");
}

}  // namespace graphmill
