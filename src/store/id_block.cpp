#include "store/id_block.hpp"

#include <algorithm>
#include <cstring>
#include <new>

namespace graphmill {

static_assert(sizeof(IdRow) == 40, "the stored format fixes this");

std::uint64_t search_key(std::string_view name) {
  std::uint64_t key = 0;
  for (std::size_t i = 0; i < sizeof key; ++i) {
    key = key << 8 | (i < name.size() ? static_cast<unsigned char>(name[i]) : 0U);
  }
  return key;
}

IdBlock* IdBlock::make(std::byte* buffer) {
  auto* const block = new (buffer) IdBlock;
  block->first = 0;
  block->count = 0;
  block->text = reinterpret_cast<char*>(buffer + sizeof(IdBlock));
  return block;
}

IdCodec::IdCodec(Budget& budget, bool named)
    : named_(named), planes_(budget, named ? kMaxBlockText : kMaxBlockIds), gaps_(budget, kMaxBlockIds) {
  if (named) {
    sizes_ = {budget, kMaxBlockIds};
    added_ = {budget, kMaxBlockText};
  }
}

std::byte* IdCodec::encode_ids(const IdBlock& block, std::byte* out) {
  std::memcpy(out, block.earlier.data(), sizeof block.earlier);
  out = planes_.encode(block.classes.data(), block.count, 1, Effort::thorough, out + sizeof block.earlier);
  return named_ ? encode_names(block, out) : encode_integers(block, out);
}

bool IdCodec::decode_ids(Bytes in, const IdRow& row, IdBlock& block) {
  if (in.size() < sizeof block.earlier) return false;
  block.first = static_cast<std::uint32_t>(row.first);
  block.count = row.count;
  std::memcpy(block.earlier.data(), in.data(), sizeof block.earlier);
  in = in.subspan(sizeof block.earlier);
  if (!planes_.decode(in, block.count, 1, block.classes.data())) return false;
  if (named_) return decode_names(in, block) && in.empty() && search_key(block.name(0)) == row.key;
  return decode_integers(in, row.key, block) && in.empty();
}

std::byte* IdCodec::encode_integers(const IdBlock& block, std::byte* out) {
  for (std::uint32_t i = 1; i < block.count; ++i) gaps_[i - 1] = block.words[i] - block.words[i - 1];
  return planes_.encode(gaps_.data(), block.count - 1, sizeof(std::uint64_t), Effort::thorough, out);
}

bool IdCodec::decode_integers(Bytes& in, std::uint64_t first_id, IdBlock& block) {
  if (!planes_.decode(in, block.count - 1, sizeof(std::uint64_t), block.words.data() + 1)) return false;
  std::uint64_t id = block.words[0] = first_id;
  for (std::uint32_t i = 1; i < block.count; ++i) block.words[i] = id += block.words[i];
  return true;
}

std::byte* IdCodec::encode_names(const IdBlock& block, std::byte* out) {
  std::string_view previous;
  std::size_t added = 0;
  for (std::uint32_t i = 0; i < block.count; ++i) {
    const std::string_view name = block.name(i);
    const auto* const differs = std::mismatch(name.begin(), name.end(), previous.begin(), previous.end()).first;
    sizes_[i] = {static_cast<std::uint32_t>(differs - name.begin()), static_cast<std::uint32_t>(name.end() - differs)};
    std::copy(differs, name.end(), added_.data() + added);
    added += sizes_[i].added;
    previous = name;
  }
  out = planes_.encode(sizes_.data(), block.count, sizeof(NameSizes), Effort::thorough, out);
  return planes_.encode(added_.data(), added, 1, Effort::thorough, out);
}

bool IdCodec::decode_names(Bytes& in, IdBlock& block) {
  if (!planes_.decode(in, block.count, sizeof(NameSizes), sizes_.data())) return false;
  const std::span sizes = sizes_.span().first(block.count);
  std::uint64_t added = 0;
  for (const NameSizes& name : sizes) added += name.added;
  if (added > kMaxBlockText || !planes_.decode(in, added, 1, added_.data())) return false;

  const char* next = added_.data();
  std::size_t previous = 0;
  std::size_t end = 0;
  for (std::uint32_t i = 0; i < block.count; ++i) {
    const std::size_t shared = sizes[i].shared;
    const std::size_t own = sizes[i].added;
    if (shared > end - previous || shared + own > kMaxBlockText - end) return false;
    std::memcpy(block.text + end, block.text + previous, shared);
    std::memcpy(block.text + end + shared, next, own);
    next += own;
    previous = end;
    block.words[i] = end += shared + own;
  }
  return true;
}

std::byte* IdCodec::encode_ordinals(std::span<const Ordinal> ordinals, std::byte* out) {
  std::array<std::uint32_t, kMaxBlockIds> gaps{};
  for (std::size_t i = 1; i < ordinals.size(); ++i) {
    gaps[i - 1] = static_cast<std::uint32_t>(ordinals[i]) - static_cast<std::uint32_t>(ordinals[i - 1]);
  }
  return planes_.encode(gaps.data(), ordinals.size() - 1, sizeof(Ordinal), Effort::thorough, out);
}

bool IdCodec::decode_ordinals(Bytes in, const IdRow& row, std::uint64_t nodes, Ordinal* ordinals) {
  if (row.key >= nodes || !planes_.decode(in, row.count - 1, sizeof(Ordinal), ordinals + 1)) return false;
  std::uint64_t ordinal = row.key;
  ordinals[0] = Ordinal{static_cast<std::uint32_t>(ordinal)};
  for (std::uint32_t i = 1; i < row.count; ++i) {
    ordinal += static_cast<std::uint32_t>(ordinals[i]);
    ordinals[i] = Ordinal{static_cast<std::uint32_t>(ordinal)};
  }
  return in.empty() && ordinal < nodes;
}

}  // namespace graphmill
