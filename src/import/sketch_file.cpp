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
    : context_(&context),
      file_(folder, kSketchesName),
      block_(context.budget(), context.threads() * kBlockSketches),
      encoded_(context.budget(), context.threads() * kMostSketchBlockBytes) {
  while (codecs_.size() < context.threads()) codecs_.emplace_back(context.budget(), kBlockSketches);
}

void SketchWriter::flush() {
  const std::size_t count = std::exchange(count_, 0);
  std::vector<Bytes> coded((std::max<std::size_t>(count, 1) - 1) / kBlockSketches + 1);
  context_->for_each(coded.size(), [&](unsigned worker, std::uint64_t i) {
    std::byte* const out = &encoded_[i * kMostSketchBlockBytes];
    const std::size_t first = i * kBlockSketches;
    coded[i] = {out, codecs_[worker].encode(&block_[first], std::min(kBlockSketches, count - first), sizeof(Sketch),
                                            Effort::thorough, out)};
  });
  for (const Bytes bytes : coded) file_.write(bytes);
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
      buffer_(context.budget(), kMostSketchBlockBytes + kReadSlack),
      unread_(nodes) {}

void SketchReader::load() {
  const std::size_t size = std::min<std::uint64_t>(kMostSketchBlockBytes, file_->size() - offset_);
  const std::size_t count = std::min<std::uint64_t>(kBlockSketches, unread_);
  const Bytes read = file_->file().read(*context_, offset_, size, buffer_.span());
  Bytes bytes = read;
  if (!codec_.decode(bytes, count, sizeof(Sketch), block_.data())) file_->fail_at(offset_);
  sum_.add(read.first(size - bytes.size()));
  offset_ += size - bytes.size();
  unread_ -= count;
  at_ = 0;
  if (unread_ == 0 && sum_.value() != file_->whole_checksum()) file_->fail("it fails its checksum");
}

}  // namespace graphmill
