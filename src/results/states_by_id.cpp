#include "results/states_by_id.hpp"

#include <algorithm>
#include <cstring>

namespace graphmill {

StatesById::StatesById(const Store& store, const NodeFile& file, std::size_t memory)
    : files_(&store.ids()), file_(&file), ids_(file.context(), store) {
  Context& context = file.context();
  while (readers_.size() < context.threads()) readers_.push_back({PageBuffer(file), PageReader(file)});
  window_blocks_ = std::max<std::uint64_t>(memory / file.width() / kMaxBlockIds, context.threads());
  states_ = Buffer<std::byte>(context.budget(), std::min(file.nodes(), window_blocks_ * kMaxBlockIds) * file.width());
}

// For each class, its first node that is in the block or a later one.
std::array<std::uint64_t, kClasses> StatesById::nodes_from(std::uint64_t block) {
  std::array<std::uint64_t, kClasses> nodes = class_starts(files_->record.class_sizes);
  const IdBlock* const ids = block < files_->record.blocks ? &ids_.block(block) : nullptr;
  for (unsigned c = 0; c < kClasses; ++c) nodes[c] += ids != nullptr ? ids->earlier[c] : files_->record.class_sizes[c];
  return nodes;
}

std::uint64_t StatesById::load(std::uint64_t first_block) {
  first_block_ = first_block;
  const std::uint64_t end_block = std::min(first_block + window_blocks_, files_->record.blocks);
  const auto firsts = nodes_from(first_block);
  const auto ends = nodes_from(end_block);
  // Whole pages, in a few parts for each thread.
  const std::uint64_t part_nodes =
      align_up(states_.size() / file_->width() / 4 / readers_.size() + 1, std::uint64_t{1} << file_->page_bits());
  std::vector<Range> parts;
  std::byte* next = states_.data();
  for (unsigned c = kClasses; c-- > 0;) {
    if (ends[c] - firsts[c] > static_cast<std::size_t>(states_.end() - next) / file_->width()) refuse_index();
    ranges_[c] = {static_cast<Node>(firsts[c]), static_cast<Node>(ends[c] - firsts[c]), next};
    for (std::uint64_t first = firsts[c]; first < ends[c]; first += parts.back().size) {
      const std::uint64_t end =
          std::min(align_down(first, std::uint64_t{1} << file_->page_bits()) + part_nodes, ends[c]);
      parts.push_back({static_cast<Node>(first), static_cast<Node>(end - first), next});
      next += (end - first) * file_->width();
    }
  }
  file_->context().for_each(parts.size(),
                            [&](unsigned worker, std::uint64_t part) { read(readers_[worker], parts[part]); });
  return end_block;
}

void StatesById::read(Reader& reader, const Range& range) const {
  const Node end = range.first + range.size;
  const std::uint32_t range_end = ((end - 1) >> file_->page_bits()) + 1;
  Page page = reader.buffer.page();
  for (std::uint32_t number = range.first >> file_->page_bits(); number < range_end; ++number) {
    reader.pages.read(number, page, range_end);
    const Node first = std::max(range.first, page.first);
    std::memcpy(range.states + (first - range.first) * file_->width(),
                page.states + (first - page.first) * file_->width(),
                (std::min(end, page.first + page.size) - first) * file_->width());
  }
}

void StatesById::refuse_index() const { files_->ids.index.fail_row(first_block_); }

}  // namespace graphmill
