// A gap is a target less the one before it in the block, modulo the least power of two that holds every node.
// Gaps run on from one node to the next, so that a whole block decodes by a single prefix sum without a branch.
#include "store/block.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "io/vectors.hpp"
#include "store/varbytes.hpp"

namespace graphmill {
namespace {

// Gaps are stored as planes only if a sample then takes under this share of its size as varbytes.
constexpr double kPlanesWorthDecoding = 0.55;
constexpr std::size_t kSampledGaps = 2048;

// The byte that opens a column of weights or times.
enum class RealKind : std::uint8_t { doubles = 0, whole = 1 };

bool fits_a_word(double value) {
  return value >= 0 && value <= std::numeric_limits<std::uint32_t>::max() &&
         static_cast<double>(static_cast<std::uint32_t>(value)) == value;
}

}  // namespace

BlockCodec::BlockCodec(Budget& budget, std::uint64_t nodes)
    : nodes_(nodes),
      mask_(static_cast<std::uint32_t>(std::bit_ceil(nodes) - 1)),
      planes_(budget, kMaxBlockArcs),
      words_(budget, kMaxBlockArcs) {}

std::byte* BlockCodec::encode_arcs(std::span<const std::uint32_t> degrees, std::span<const Node> targets,
                                   std::byte* out) {
  out = planes_.encode(degrees.data(), degrees.size(), sizeof(std::uint32_t), Effort::thorough, out);
  std::uint32_t* const gaps = words_.data();
  const std::uint32_t mask = mask_;
  if (!targets.empty()) gaps[0] = targets[0];
  for (std::size_t i = 1; i < targets.size(); ++i) gaps[i] = (targets[i] - targets[i - 1]) & mask;

  const std::span<const std::uint32_t> all(gaps, targets.size());
  const auto sample =
      all.subspan(all.size() / 2 - std::min(all.size(), kSampledGaps) / 2, std::min(all.size(), kSampledGaps));
  const std::size_t as_planes = planes_.encode(sample.data(), sample.size(), sizeof(Node), Effort::thorough, out) - out;
  const VarbytePlan plan = plan_varbytes(all, mask);
  if (all.empty() || plan.bytes > all.size_bytes() ||
      static_cast<double>(as_planes) < kPlanesWorthDecoding * static_cast<double>(plan_varbytes(sample, mask).bytes)) {
    return planes_.encode(gaps, all.size(), sizeof(Node), Effort::thorough, out);
  }
  encode_varbytes(all, mask, plan, out);
  return out + plan.bytes;
}

std::byte* BlockCodec::encode_reals(std::span<const double> values, std::byte* out) {
  if (!std::all_of(values.begin(), values.end(), fits_a_word)) {
    *out = static_cast<std::byte>(RealKind::doubles);
    return planes_.encode(values.data(), values.size(), sizeof(double), Effort::thorough, out + 1);
  }
  std::transform(values.begin(), values.end(), words_.data(), [](double v) { return static_cast<std::uint32_t>(v); });
  *out = static_cast<std::byte>(RealKind::whole);
  return planes_.encode(words_.data(), values.size(), sizeof(std::uint32_t), Effort::thorough, out + 1);
}

bool BlockCodec::decode_arcs(Bytes in, std::uint32_t nodes, std::uint32_t arcs, std::uint32_t* starts, Node* targets) {
  if (nodes > kMaxBlockNodes || !planes_.decode(in, nodes, sizeof(std::uint32_t), starts + 1)) return false;
  // Degrees this small cannot add up past 32 bits.
  std::uint32_t degree_bits = 0;
  for (std::uint32_t i = 1; i <= nodes; ++i) degree_bits |= starts[i];
  if (degree_bits >= 2 * kMaxBlockArcs) return false;
  starts[0] = 0;
  if (prefix_sums(starts + 1, nodes, ~std::uint32_t{0}) != arcs) return false;
  if (!in.empty() && in[0] >= std::byte{kFirstVarbyteKind}) {
    return decode_varbyte_sums(in, mask_, {targets, arcs}).value_or(nodes_) < nodes_;
  }
  return planes_.decode(in, arcs, sizeof(Node), targets) && in.empty() && prefix_sums(targets, arcs, mask_) < nodes_;
}

bool BlockCodec::decode_reals(Bytes in, std::uint32_t arcs, double* values) {
  if (in.empty()) return false;
  const auto kind = static_cast<RealKind>(in[0]);
  in = in.subspan(1);
  if (kind == RealKind::doubles) return planes_.decode(in, arcs, sizeof(double), values) && in.empty();
  if (kind != RealKind::whole || !planes_.decode(in, arcs, sizeof(std::uint32_t), words_.data())) return false;
  std::copy_n(words_.data(), arcs, values);
  return in.empty();
}

}  // namespace graphmill
