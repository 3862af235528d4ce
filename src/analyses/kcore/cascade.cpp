#include "analyses/kcore/cascade.hpp"

#include <array>
#include <atomic>
#include <bit>

#include "external/page_io.hpp"
#include "graphmill/column.hpp"
#include "io/count_bits.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {
namespace {

// Nodes that can lose more neighbours than this seldom fall in one cascade.
constexpr Core kMostSlack = 3;

// The active nodes, those close to falling, and the arcs among them. They are numbered densely.
class Candidates {
 public:
  Candidates(NodeFile& counts, Core level, Node end) : counts_(&counts), level_(level) {
    Context& context = counts.context();
    std::size_t memory =
        spare_after(context, scan_bytes(context) + context.threads() * kKeptArcs * sizeof(Node) + kCursorBytes);
    words_ = {context.budget(), std::min<std::size_t>((std::size_t{end} + 63) / 64, memory / 4 / kWordBytes)};
    before_ = {context.budget(), words_.size()};
    end_ = static_cast<Node>(std::min<std::size_t>(end, words_.size() * 64));
    memory -= words_.size() * kWordBytes;
    enrol(choose_slack(memory), memory / 2 / kMemberBytes);
    const std::size_t arcs = std::min<std::size_t>((memory - members_.size() * kMemberBytes) / sizeof(Node), kNoNode);
    arcs_ = {context.budget(), arcs};
  }

  // A hub's list would have several parts, and is left out.
  void list_arcs(const Adjacency& view) {
    if (members_.empty()) return;
    Context& context = counts_->context();
    const Buffer<Node> kept(context.budget(), context.threads() * kKeptArcs);
    const auto take = [&](unsigned worker, const ArcBlock& block) {
      if (!block.hub) list_block(block, &kept[worker * kKeptArcs]);
    };
    for_each_block(context, view, {}, take, end_);
  }

  // Returns how many more fall.
  std::uint64_t peel() {
    const Buffer<Node> peeled(counts_->context().budget(), members_.size() + 1);
    std::size_t count = 0;
    for (Node number = 0; number < size_; ++number) {
      if (members_[number].slack == 0) peeled[count++] = number;
    }
    const std::size_t active = count;
    for (std::size_t i = 0; i < count; ++i) {
      prefetch(peeled.span().subspan(i, count - i));
      for (const Node number : arcs_of(peeled[i])) {
        std::uint16_t& slack = members_[number].slack;
        peeled[count] = number;
        count += slack == 1 ? 1 : 0;
        slack -= slack != 0 ? 1 : 0;
      }
    }
    NodeEditor<Core> left(*counts_);
    Node number = 0;
    for_each_member(0, end_, [&](Node node) {
      if (members_[number++].slack != 0) return;
      left[node] = level_;
      left.activate(node);
    });
    left.finish();
    return count - active;
  }

 private:
  struct Member {
    std::uint32_t first_arc;
    std::uint16_t arcs;
    std::uint16_t slack;  // the neighbours that it must lose to fall; 0 once it has
  };
  static_assert(kMaxBlockArcs <= 0xffff);
  static constexpr std::size_t kKeptArcs = kMaxBlockArcs + 1;  // for each thread
  static constexpr std::size_t kMemberBytes = sizeof(Member) + sizeof(Node);
  static constexpr std::size_t kWordBytes = sizeof(std::uint64_t) + sizeof(Node);

  [[nodiscard]] Node number_of(Node node) const {
    return before_[node / 64] + count_bits(words_[node / 64] & ((std::uint64_t{1} << node % 64) - 1));
  }

  [[nodiscard]] std::span<const Node> arcs_of(Node number) const {
    return arcs_.span().subspan(members_[number].first_arc, members_[number].arcs);
  }

  // A fall takes three reads, each of which gives the address of the next.
  void prefetch(std::span<const Node> queue) const {
    constexpr std::size_t kStage = 6;
    if (queue.size() <= 3 * kStage) return;
    __builtin_prefetch(&members_[queue[3 * kStage]]);
    __builtin_prefetch(arcs_of(queue[2 * kStage]).data());
    for (const Node number : arcs_of(queue[kStage])) __builtin_prefetch(&members_[number]);
  }

  // Calls take(first, counts, active) for the nodes of each word.
  template <class Take>
  void for_each_word(const Take& take) const {
    NodeCursor cursor(*counts_);
    for (std::uint64_t first = 0; first < end_; first += 64) {
      const auto* const left = reinterpret_cast<const Core*>(cursor.state(static_cast<Node>(first)));
      const Page& page = cursor.page();
      const std::span counts(left, std::min<std::size_t>(64, end_ - first));
      take(first, counts, page.active[(first - page.first) / 64] & ~std::uint64_t{0} >> (64 - counts.size()));
    }
  }

  // Whether a node that is not removed can lose at most `slack` neighbours.
  [[nodiscard]] bool is_within(Core left, Core slack) const { return left - level_ - 1 < slack; }

  template <class Take>
  void for_each_member(Node first, Node end, const Take& take) const {
    for (std::uint64_t base = first / 64 * 64; base < std::min(end, end_); base += 64) {
      for (std::uint64_t bits = words_[base / 64]; bits != 0; bits &= bits - 1) {
        const auto node = static_cast<Node>(base + std::countr_zero(bits));
        if (node >= first && node < end) take(node);
      }
    }
  }

  std::uint16_t keep_members(std::span<const Node> targets, Node* kept) const {
    const std::uint64_t* const words = words_.data();
    const Node end = end_;
    std::size_t size = 0;
    for (const Node target : targets) {
      if (target >= end) break;
      kept[size] = target;
      size += words[target / 64] >> target % 64 & 1;
    }
    return static_cast<std::uint16_t>(size);
  }

  void list_block(const ArcBlock& block, Node* kept) {
    std::uint32_t size = 0;
    Member* first = nullptr;
    std::size_t members = 0;
    for_each_member(block.first_node, block.first_node + block.nodes, [&](Node node) {
      if (first == nullptr) first = &members_[number_of(node)];
      const std::uint16_t arcs = keep_members(block.of(node - block.first_node), kept + size);
      first[members++].arcs = arcs;
      size += arcs;
    });
    for (Node& target : std::span(kept, size)) target = number_of(target);
    std::uint64_t at = arcs_used_.fetch_add(size);
    const bool fits = at + size <= arcs_.size();
    if (fits) std::copy_n(kept, size, arcs_.data() + at);
    for (Member& member : std::span(first, members)) {
      if (fits) member.first_arc = static_cast<std::uint32_t>(std::exchange(at, at + member.arcs));
      if (!fits) member.arcs = 0;
    }
  }

  // The most that is likely to fit, if a member's neighbours are members as often as any node is.
  Core choose_slack(std::size_t memory) {
    std::array<std::uint64_t, kMostSlack + 2> nodes{};
    for_each_word([&](std::uint64_t /*first*/, std::span<const Core> counts, std::uint64_t active) {
      for (Core slack = 1; slack < nodes.size(); ++slack) {
        Core within = count_bits(active);
        const Core limit = slack > kMostSlack ? ~level_ : slack;
        for (const Core left : counts) within += is_within(left, limit) ? 1 : 0;
        nodes[slack] += within;
      }
    });
    Core slack = kMostSlack;
    for (; slack > 1; --slack) {
      const auto members = static_cast<double>(nodes[slack]);
      const double arcs = (level_ + slack) * members / static_cast<double>(nodes.back() + 1);
      if (members * (kMemberBytes + arcs * sizeof(Node)) < static_cast<double>(memory)) break;
    }
    wanted_ = nodes[slack];
    return slack;
  }

  void enrol(Core most_slack, std::size_t most_members) {
    members_ = {counts_->context().budget(), std::min<std::size_t>(wanted_, most_members)};
    for_each_word([&](std::uint64_t first, std::span<const Core> counts, std::uint64_t bits) {
      for (std::size_t i = 0; i < counts.size(); ++i) bits |= std::uint64_t{is_within(counts[i], most_slack)} << i;
      before_[first / 64] = size_;
      for (; bits != 0 && size_ < members_.size(); bits &= bits - 1) {
        words_[first / 64] |= bits & -bits;
        members_[size_++].slack = static_cast<std::uint16_t>(counts[std::countr_zero(bits)] - level_);
      }
    });
  }

  NodeFile* counts_;
  Core level_;
  Node end_ = 0;
  std::uint64_t wanted_ = 0;
  Node size_ = 0;
  Buffer<std::uint64_t> words_;  // a bit for each node, set for members
  Buffer<Node> before_;          // the members in earlier words
  Buffer<Member> members_;
  Buffer<Node> arcs_;  // to members, by their numbers
  std::atomic<std::uint64_t> arcs_used_ = 0;
};

}  // namespace

std::uint64_t follow_cascade(NodeFile& counts, const Adjacency& simple, Core level, Node end) {
  counts.context().phase("cascade");
  Candidates candidates(counts, level, end);
  candidates.list_arcs(simple);
  return candidates.peel();
}

}  // namespace graphmill
