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
      room_(context.budget(), IdCodec::max_bytes(named) + kReadSlack) {}

Bytes IdFileReader::fetch(std::uint64_t number, const IdRow& row) {
  const auto lies_within = [](std::uint64_t start, std::uint64_t size, std::uint64_t total) {
    return start <= total && size <= total - start;
  };
  if (row.count == 0 || row.count > kMaxBlockIds || !lies_within(row.first, row.count, files_->record.nodes) ||
      row.size > room_.size() - kReadSlack || !lies_within(row.offset, row.size, pair_->blocks.size())) {
    pair_->index.fail_row(number);
  }
  const Bytes bytes = pair_->blocks.file().read(*context_, row.offset, row.size, room_.span());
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
