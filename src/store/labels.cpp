#include "store/labels.hpp"

#include <algorithm>
#include <unordered_map>

#include "io/checksum.hpp"

namespace graphmill {

LabelWriter::LabelWriter(Context& context, StagedFolder& folder)
    : folder_(&folder),
      block_labels_(std::clamp(context.tuning().block_nodes, 1U, kMaxBlockIds)),
      codec_(context.budget(), true),
      encoded_(context.budget(), IdCodec::max_bytes(true)),
      buffer_(context.budget(), IdBlock::bytes(true)),
      block_(IdBlock::make(buffer_.data())),
      file_(folder, kLabelsName),
      rows_(context) {
  block_->earlier.fill(0);
  block_->classes.fill(0);
}

void LabelWriter::add(std::string_view label) {
  if (block_->count == block_labels_ || block_->text_before(block_->count) + label.size() > kMaxBlockText) end_block();
  const std::size_t start = block_->text_before(block_->count);
  std::ranges::copy(label, block_->text + start);
  block_->words[block_->count++] = start + label.size();
}

void LabelWriter::end_block() {
  if (block_->count == 0) return;
  const Bytes bytes(encoded_.data(), codec_.encode_ids(*block_, encoded_.data()));
  rows_.push({.first = block_->first,
              .key = search_key(block_->name(0)),
              .offset = file_.size(),
              .checksum = checksum(bytes),
              .size = static_cast<std::uint32_t>(bytes.size()),
              .count = block_->count});
  file_.write(bytes);
  block_->first += std::exchange(block_->count, 0);
}

LabelRecord LabelWriter::finish() {
  end_block();
  rows_.finish();
  const TableRecord index = write_table(*folder_, kLabelsIndexName, [this](const RowTaker& take) {
    for (auto rows = rows_.read(); !rows.empty(); rows.pop()) take(row_bytes(rows.front()));
  });
  return {rows_.size(), index.seal, {file_.close(), index.file}};
}

LabelLookup::LabelLookup(Context& context, const Store& store, std::size_t cache_bytes)
    : context_(&context),
      files_(store.labels()),
      rows_(context, files_->index, 0),
      codec_(context.budget(), true),
      buffer_(context.budget(), IdCodec::max_bytes(true) + kReadSlack),
      blocks_(context.budget(), cache_bytes, IdBlock::bytes(true), files_->index.rows()) {}

std::string_view LabelLookup::label(Ordinal ordinal) {
  const auto wanted = static_cast<std::uint32_t>(ordinal);
  if (last_ == nullptr || wanted - last_->first >= last_->count) {
    last_ = nullptr;
    const std::uint64_t count =
        rows_.count_while([wanted](std::uint64_t /*number*/, const IdRow& row) { return row.first <= wanted; });
    if (count == 0) files_->index.fail_row(0);
    const IdRow row = rows_[count - 1];
    if (wanted - row.first >= row.count) files_->index.fail_row(count - 1);
    const auto load = [&](std::byte* slot) { read(count - 1, row, *IdBlock::make(slot)); };
    last_ = reinterpret_cast<const IdBlock*>(blocks_.get(count - 1, load));
  }
  return last_->name(wanted - last_->first);
}

void LabelLookup::read(std::uint64_t number, const IdRow& row, IdBlock& block) {
  const StoredFile& file = files_->blocks;
  if (row.count > kMaxBlockIds || row.size > buffer_.size() - kReadSlack || row.offset > file.size() ||
      row.size > file.size() - row.offset) {
    files_->index.fail_row(number);
  }
  const Bytes bytes = file.file().read(*context_, row.offset, row.size, buffer_.span());
  file.check(bytes, row.offset, row.checksum);
  if (!codec_.decode_ids(bytes, row, block)) file.fail_at(row.offset);
  ++blocks_read_;
}

std::vector<LabelOwners> find_label_owners(Context& context, const Store& store, std::span<const std::string> labels) {
  std::unordered_map<std::string_view, LabelOwners> owners;
  for (const std::string& label : labels) owners[label];
  if (store.info().labelled && !labels.empty()) {
    LabelLookup lookup(context, store);
    for (std::uint32_t ordinal = 0; ordinal < store.info().nodes; ++ordinal) {
      const std::string_view label = lookup.label(Ordinal{ordinal});
      const auto found = label.empty() ? owners.end() : owners.find(label);
      if (found == owners.end() || found->second.second) continue;
      (found->second.first ? found->second.second : found->second.first) = Ordinal{ordinal};
    }
  }
  std::vector<LabelOwners> each;
  each.reserve(labels.size());
  for (const std::string& label : labels) each.push_back(owners[label]);
  return each;
}

}  // namespace graphmill
