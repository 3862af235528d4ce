#include "engine/node_file.hpp"

#include <algorithm>
#include <bit>

#include "io/planes.hpp"
#include "sort/frame.hpp"

namespace graphmill {
namespace {

// Pages grow with the largest graphs, so that neither they nor their table pass a few megabytes. Those of wide states
// hold fewer nodes, and so no more bytes.
unsigned choose_page_bits(const Context& context, std::uint64_t nodes, std::size_t width) {
  constexpr unsigned kMostTableBits = 17;
  constexpr unsigned kFewestPageBits = 6;
  constexpr std::size_t kMostPageBytes = 256 * kKiB;
  unsigned bits = context.tuning().page_bits;
  while (bits > kFewestPageBits && width << bits > kMostPageBytes) --bits;
  return std::max(bits + kMostTableBits, static_cast<unsigned>(std::bit_width(nodes))) - kMostTableBits;
}

}  // namespace

NodeFile::NodeFile(Context& context, std::uint64_t nodes, std::size_t width)
    : context_(&context),
      nodes_(nodes),
      width_(width),
      page_bits_(choose_page_bits(context, nodes, width)),
      table_(context.budget(), (nodes + (std::uint64_t{1} << page_bits_) - 1) >> page_bits_) {
  // A node file that is small beside the budget stays in memory. Any one writer may get twice its share of the pages.
  const std::size_t files = 2 * std::size_t{context.threads()};
  const std::size_t share = std::min<std::size_t>(pages(), 4 * pages() / files + 1) * max_page_bytes();
  const std::size_t memory = share * files <= context.spare() / 8 ? share : 0;
  for (std::size_t i = 0; i < files; ++i) files_.emplace_back(context, memory);
}

std::uint64_t NodeFile::active() const {
  std::uint64_t total = 0;
  for (const Entry& entry : table_) total += entry.active;
  return total;
}

std::uint32_t NodeFile::page_size(std::uint32_t page) const {
  return static_cast<std::uint32_t>(
      std::min(std::uint64_t{1} << page_bits_, nodes_ - (std::uint64_t{page} << page_bits_)));
}

bool NodeFile::may_be_active(Node first, Node end) const {
  const unsigned part_bits = page_bits_ - 6;
  for (std::uint64_t part = first >> part_bits; part <= (end - 1) >> part_bits; ++part) {
    if (((table_[part / 64].busy >> (part % 64)) & 1) != 0) return true;
  }
  return false;
}

void NodeFile::deactivate(std::uint32_t page) {
  table_[page].active = 0;
  table_[page].busy = 0;
}

std::size_t NodeFile::max_page_bytes() const {
  return kFrameHeaderBytes + PlaneCodec::bound(page_capacity() / 32 + 2, 4) +
         PlaneCodec::bound(page_capacity(), width_);
}

Bytes NodeFile::read_page(const Entry& entry, const Buffer<std::byte>& room) const {
  return files_[entry.file].read(*context_, entry.offset, entry.size, room.span());
}

void NodeFile::append_page(Entry& entry, Bytes bytes, unsigned writer) {
  entry.file = young_file(writer);
  entry.offset = files_[entry.file].append(bytes);
}

void NodeFile::tidy() {
  const auto is_old = [&](const Entry& entry) { return entry.size != 0 && entry.file % 2 != young_; };
  if (std::any_of(table_.begin(), table_.end(), is_old)) {
    std::uint64_t live = 0;
    std::uint64_t written = 0;
    for (const Entry& entry : table_) live += entry.size;
    for (std::size_t file = young_; file < files_.size(); file += 2) written += files_[file].size();
    // Moving the old pages costs at most `live`, so wait until more than that has been written.
    if (written < 2 * live) return;
    const Buffer<std::byte> room(context_->budget(), max_page_bytes() + kReadSlack);
    for (Entry& entry : table_) {
      if (is_old(entry)) append_page(entry, read_page(entry, room));
    }
  }
  young_ = 1 - young_;
  for (std::size_t file = young_; file < files_.size(); file += 2) files_[file].clear();
}

NodeFile NodeFile::copy() const {
  NodeFile twin(*context_, nodes_, width_);
  const std::uint64_t threads = context_->threads();
  context_->parallel([&](unsigned worker) {
    const Buffer<std::byte> room(context_->budget(), max_page_bytes() + kReadSlack);
    for (std::uint64_t page = pages() * std::uint64_t{worker} / threads; page < pages() * (worker + 1ULL) / threads;
         ++page) {
      twin.table_[page] = table_[page];
      if (table_[page].size != 0) twin.append_page(twin.table_[page], read_page(table_[page], room), worker);
    }
  });
  return twin;
}

void NodeFile::save(CheckpointWriter& out) const {
  out.put(clustered_);
  const Buffer<std::byte> room(context_->budget(), max_page_bytes() + kReadSlack);
  for (const Entry& entry : table_) {
    out.put(entry);
    if (entry.size != 0) out.write(read_page(entry, room));
  }
}

void NodeFile::load(CheckpointReader& in) {
  clustered_ = in.get<bool>();
  for (ScratchFile& file : files_) file.clear();
  const Buffer<std::byte> room(context_->budget(), max_page_bytes());
  for (Entry& entry : table_) {
    entry = in.get<Entry>();
    if (entry.size == 0) continue;
    const std::span<std::byte> bytes = room.span().first(std::min<std::size_t>(entry.size, room.size()));
    in.read(bytes);
    append_page(entry, bytes);
  }
  tidy();
}

}  // namespace graphmill
