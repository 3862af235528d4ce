#include "analyses/betweenness/level_sums.hpp"

namespace graphmill {
namespace {

// Beyond this, adding to a window misses the caches more than waiting costs.
constexpr std::size_t kMostSumBytes = 8 * kMiB;
constexpr std::size_t kFewestSums = 64;
constexpr std::size_t kFewestFrameTerms = 16;
constexpr std::size_t kMostFrameTerms = 4096;
// A stream's own records.
constexpr std::size_t kTermStreamBytes = 512;

unsigned sum_window_bits(std::size_t memory) {
  return std::bit_width(std::max(std::min(memory / 4 * 3, kMostSumBytes) / sizeof(WideSum), kFewestSums)) - 1;
}

}  // namespace

LevelSums::LevelSums(Context& context, std::uint64_t nodes, std::size_t memory)
    : context_(&context),
      window_bits_(sum_window_bits(memory)),
      sums_(context.budget(), std::min(nodes, std::uint64_t{1} << window_bits_)),
      used_(context.budget(), sums_.size() / 64 + 1),
      used_words_(context.budget(), used_.size() / 64 + 1),
      filled_(context.budget(), ((nodes - 1) >> window_bits_) + 1),
      frame_terms_(
          std::clamp(memory / 5 / (filled_.size() + 1) / sizeof(NodeTerm), kFewestFrameTerms, kMostFrameTerms)),
      waiting_(context.budget(), filled_.size() * frame_terms_),
      reading_(context.budget(), FrameStream::buffer_bytes(frame_terms_ * sizeof(NodeTerm))),
      streams_claim_(context.budget(), filled_.size() * kTermStreamBytes),
      spilled_(filled_.size()) {}

void LevelSums::spill(std::size_t window) {
  if (!spilled_[window]) spilled_[window].emplace(*context_);
  const std::span<NodeTerm> frame =
      waiting_.span().subspan(window * frame_terms_, std::exchange(filled_[window], 0) + 1);
  spilled_[window]->append(std::as_writable_bytes(frame));
}

bool LevelSums::load(std::size_t window) {
  if (filled_[window] == 0 && !spilled_[window]) return false;
  const auto add_terms = [&](Bytes terms) {
    for (std::size_t at = 0; at < terms.size(); at += sizeof(NodeTerm)) {
      const auto term = load_from<NodeTerm>(&terms[at]);
      add_to_slot(term.node - (window << window_bits_), WideSum(term.value()));
    }
  };
  add_terms(std::as_bytes(waiting_.span().subspan(window * frame_terms_ + 1, std::exchange(filled_[window], 0))));
  if (spilled_[window]) {
    for (FrameStream::Cursor frames(*spilled_[window], Pass::last); !frames.at_end();)
      add_terms(frames.next(reading_.span()).body);
    spilled_[window].reset();
  }
  return true;
}

}  // namespace graphmill
