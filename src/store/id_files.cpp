#include "store/id_files.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <numeric>

#include "formats/ids_text.hpp"

namespace graphmill {
namespace {

bool id_counts_agree(const IdRecord& record, bool bipartite) {
  const auto& sizes = record.class_sizes;
  return record.nodes <= kMaxNodes && *std::max_element(sizes.begin(), sizes.end()) <= record.nodes &&
         std::accumulate(sizes.begin(), sizes.end(), std::uint64_t{0}) == record.nodes &&
         (bipartite ? record.left_nodes <= record.nodes : record.left_nodes == record.nodes) &&
         record.nodes <= std::min(record.blocks, record.ordinal_blocks) * kMaxBlockIds;
}

// Returns false if the block has more nodes of a class than the graph does.
bool number_nodes(const IdRecord& record, IdBlock& block) {
  const std::array<std::uint64_t, kClasses> starts = class_starts(record.class_sizes);
  std::array<std::uint64_t, kClasses> next = starts;
  for (unsigned c = 0; c < kClasses; ++c) next[c] += block.earlier[c];
  for (std::uint32_t i = 0; i < block.count; ++i) {
    if (block.classes[i] >= kClasses) return false;
    block.nodes[i] = static_cast<Node>(next[block.classes[i]]++);
  }
  for (unsigned c = 0; c < kClasses; ++c) {
    if (next[c] - starts[c] > record.class_sizes[c]) return false;
  }
  return true;
}

// A block is a kilobyte or two, which is too short a read where no page cache reads ahead.
std::size_t read_ahead_bytes(const Context& context) {
  return context.direct_io() ? std::min(context.extent_bytes() / 2, 256 * kKiB) : 0;
}

}  // namespace

IdFiles::IdFiles(const StoredFolder& folder, const Manifest& manifest)
    : named(manifest.reading.named),
      bipartite(manifest.reading.bipartite),
      record(manifest.ids),
      ids{{folder, record.files, kIdsName},
          {{folder, record.files, kIdsIndexName}, sizeof(IdRow), record.blocks, record.id_seal}},
      ordinals{
          {folder, record.files, kOrdinalsName},
          {{folder, record.files, kOrdinalsIndexName}, sizeof(IdRow), record.ordinal_blocks, record.ordinal_seal}} {
  if (std::ranges::count(record.files, kSketchesName, &FileRecord::name) != 0) {
    sketches.emplace(folder, record.files, kSketchesName);
  }
  if (!id_counts_agree(record, bipartite)) folder.fail(kManifestName, "its counts of nodes disagree");
}

std::string_view IdFiles::id_with_side(const IdBlock& block, std::uint32_t i, std::string& text) const {
  text = block.first < record.left_nodes ? kLeftPrefix : kRightPrefix;
  if (named) return text += block.name(i);
  std::array<char, std::numeric_limits<std::uint64_t>::digits10 + 1> digits{};
  return text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), block.words[i]).ptr);
}

IdFileReader::IdFileReader(Context& context, const IdFiles& files, const IdFiles::Pair& pair, bool named)
    : context_(&context),
      files_(&files),
      pair_(&pair),
      codec_(context.budget(), named),
      most_block_bytes_(IdCodec::max_bytes(named)),
      buffer_(context, std::max(most_block_bytes_, read_ahead_bytes(context))) {}

Bytes IdFileReader::fetch(std::uint64_t number, const IdRow& row) {
  const auto lies_within = [](std::uint64_t start, std::uint64_t size, std::uint64_t total) {
    return start <= total && size <= total - start;
  };
  if (row.count == 0 || row.count > kMaxBlockIds || !lies_within(row.first, row.count, files_->record.nodes) ||
      row.size > most_block_bytes_ || !lies_within(row.offset, row.size, pair_->blocks.size())) {
    pair_->index.fail_row(number);
  }
  if (row.offset < held_from_ || !lies_within(row.offset - held_from_, row.size, held_.size())) {
    const std::size_t capacity = buffer_.capacity();
    const bool goes_on = row.offset - held_from_ < std::exchange(held_, {}).size() + capacity / 4;
    const std::size_t size = goes_on ? std::min<std::uint64_t>(capacity, pair_->blocks.size() - row.offset) : row.size;
    held_from_ = row.offset;
    held_ = pair_->blocks.file().read(*context_, row.offset, size, buffer_.span());
  }
  const Bytes bytes = held_.subspan(row.offset - held_from_, row.size);
  pair_->blocks.check(bytes, row.offset, row.checksum);
  return bytes;
}

void IdBlockReader::read(std::uint64_t number, const IdRow& row, IdBlock& block) {
  const std::uint64_t left = files_->record.left_nodes;
  const bool on_both_sides = row.first < left && row.first + row.count > left;
  if (on_both_sides || !codec_.decode_ids(fetch(number, row), row, block) || !number_nodes(files_->record, block)) {
    pair_->blocks.fail_at(row.offset);
  }
}

void OrdinalBlockReader::read(std::uint64_t number, const IdRow& row, Ordinal* ordinals) {
  if (!codec_.decode_ordinals(fetch(number, row), row, files_->record.nodes, ordinals)) {
    pair_->blocks.fail_at(row.offset);
  }
}

}  // namespace graphmill
