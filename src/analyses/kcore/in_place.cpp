#include "analyses/kcore/in_place.hpp"

#include <mutex>
#include <numeric>

#include "io/memory_plan.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {
namespace {

// Lays out `count` items in order, with all threads. It calls allocate(the sum of all size(i)), and then put(i, the sum
// before it) for each.
template <class Size, class Allocate, class Put>
void parallel_prefix_sum(Context& context, std::size_t count, const Size& size, const Allocate& allocate,
                         const Put& put) {
  using Sum = decltype(size(0));
  const std::size_t parts = std::min<std::size_t>(4 * context.threads(), count / context.tuning().block_nodes + 1);
  std::vector<Sum> before(parts + 1);
  const auto pass = [&](Sum sum, std::size_t part, const auto& visit) {
    for (std::size_t i = count * part / parts, end = count * (part + 1) / parts; i < end; ++i) {
      visit(i, sum);
      sum = sum + size(i);
    }
    return sum;
  };
  context.for_each(parts, [&](unsigned, std::uint64_t part) { before[part + 1] = pass({}, part, [](auto...) {}); });
  std::partial_sum(before.begin(), before.end(), before.begin());
  allocate(before.back());
  context.for_each(parts, [&](unsigned, std::uint64_t part) { pass(before[part], part, put); });
}

class HeldCounts {
 public:
  static constexpr std::size_t kBytesANode = sizeof(Core) + sizeof(bool) + sizeof(Node);

  HeldCounts(Context& context, const NodeColumn<Core>& counts, Core level, Node end)
      : context_(&context),
        level_(level),
        left_(context.budget(), end),
        unsent_(context.budget(), end),
        first_lists_(context.budget(), end / kGroupNodes + 2) {
    const auto load = [&](unsigned /*worker*/, const detail::ZippedPage& page) {
      const std::uint32_t size = std::min(page.size, end - page.first);
      std::copy_n(reinterpret_cast<const Core*>(page.states), size, &left_[page.first]);
      page.for_each_active(0, size, [&](std::uint32_t i) { unsent_[page.first + i] = true; });
    };
    detail::scan_pages(counts, {.visit = load, .end = end});
    const auto is_live = [&](std::size_t node) -> std::size_t { return left_[node] + Core{unsent_[node]} > level; };
    const auto allocate = [&](std::size_t count) { live_ = {context.budget(), live_count_ = count}; };
    parallel_prefix_sum(context, end, is_live, allocate, [&](std::size_t node, std::size_t at) {
      if (is_live(node) != 0) live_[at] = static_cast<Node>(node);
    });
  }

  // Makes space for the lists of all nodes up to some count. Returns false unless that is above the level.
  bool choose_lists(std::size_t memory) {
    const Core slack = affordable_slack(memory);
    if (slack < 2) return false;
    const auto need = [&](std::size_t i) { return slack_of(live_[i]) < slack ? space_of(live_[i]) : ListSpace{}; };
    const auto allocate = [&](ListSpace all) {
      lists_ = {context_->budget(), all.lists};
      targets_ = {context_->budget(), all.targets};
    };
    parallel_prefix_sum(*context_, live_count_, need, allocate, [&](std::size_t i, ListSpace before) {
      if (need(i).lists != 0) lists_[before.lists] = {live_[i], 0, &targets_[before.targets]};
    });
    for (const List& list : lists_) ++first_lists_[list.node / kGroupNodes + 1];
    std::partial_sum(first_lists_.begin(), first_lists_.end(), first_lists_.begin());
    return true;
  }

  void read_lists(const Adjacency& simple) {
    if (lists_.empty()) return;
    std::mutex hub_mutex;
    const auto take = [&](unsigned /*worker*/, const ArcBlock& block) {
      const auto lock = block.hub ? std::unique_lock(hub_mutex) : std::unique_lock<std::mutex>();
      for (List* list = find(block.first_node); list != lists_.end() && list->node - block.first_node < block.nodes;
           ++list)
        keep_live(block.of(list->node - block.first_node), *list);
    };
    for_each_block(*context_, simple, {}, take, lists_.span().back().node + 1, lists_[0].node);
  }

  RoundStats peel() {
    RoundStats stats;
    const Buffer<const List*> queue(context_->budget(), lists_.size());
    std::size_t queued = 0;
    bool blocked = false;
    const auto remove = [&](Node node) {
      const List* const list = find(node);
      unsent_[node] = list == lists_.end() || list->node != node;
      blocked = blocked || unsent_[node];
      if (!unsent_[node]) queue[queued++] = list;
    };
    do {
      context_->check();
      for (const Node node : live_.span().first(live_count_)) {
        if (left_[node] == level_) remove(node);
      }
      for (; stats.active < queued; ++stats.active) {
        __builtin_prefetch(queue[std::min<std::size_t>(stats.active + kAhead, queued - 1)]->targets);
        const List list = *queue[stats.active];
        stats.messages += list.size;
        for (const Node target : std::span(list.targets, list.size)) {
          const Core count = left_[target];
          left_[target] = count - (count > level_ ? 1 : 0);
          if (count == level_ + 1) remove(target);
        }
      }
    } while (!blocked && raise_level());
    return stats;
  }

  void store(NodeColumn<Core>& counts, Core& level, Node& end) const {
    counts.update_between(0, end, [&](Core& left, Node node) {
      left = left_[node];
      return active_if(unsent_[node]);
    });
    level = level_;
    if (live_count_ != 0) end = live_[live_count_ - 1] + 1;
  }

 private:
  // A node has no more live neighbours than its count.
  struct List {
    Node node;
    std::uint32_t size;
    Node* targets;
  };

  struct ListSpace {
    std::uint64_t lists = 0;
    std::uint64_t targets = 0;

    ListSpace operator+(ListSpace other) const { return {lists + other.lists, targets + other.targets}; }
  };

  // Counts that are this far above the level, or more, get lists all together or not at all.
  static constexpr Core kCountsTold = 8191;
  static constexpr Node kGroupNodes = 128;
  static constexpr std::size_t kAhead = 8;

  [[nodiscard]] Core slack_of(Node node) const { return std::min(left_[node] - level_, kCountsTold); }
  [[nodiscard]] ListSpace space_of(Node node) const { return {1, std::uint64_t{left_[node]} + 1}; }

  // The lists of all nodes with less slack than this fit.
  [[nodiscard]] Core affordable_slack(std::size_t memory) const {
    constexpr std::size_t kSlacks = kCountsTold + 1;
    const std::size_t parts = std::min<std::size_t>(context_->threads(), live_count_ / kSlacks / 8 + 1);
    const Buffer<ListSpace> needs(context_->budget(), parts * kSlacks);
    context_->for_each(parts, [&](unsigned /*worker*/, std::uint64_t part) {
      for (std::size_t i = live_count_ * part / parts, end = live_count_ * (part + 1) / parts; i < end; ++i) {
        ListSpace& need = needs[part * kSlacks + slack_of(live_[i])];
        need = need + space_of(live_[i]);
      }
    });
    ListSpace all;
    for (Core slack = 0; slack < kSlacks; ++slack) {
      for (std::size_t part = 0; part < parts; ++part) all = all + needs[part * kSlacks + slack];
      if (all.lists * (sizeof(List) + sizeof(List*)) + all.targets * sizeof(Node) > memory) return slack;
    }
    return kSlacks;
  }

  // The first list of this node or a later one.
  [[nodiscard]] List* find(Node node) const {
    List* const lists = lists_.data();
    const Node* const first = &first_lists_[node / kGroupNodes];
    return std::ranges::lower_bound(lists + first[0], lists + first[1], node, {}, &List::node);
  }

  void keep_live(std::span<const Node> targets, List& list) const {
    const std::span<const Core> left = left_.span();
    Node* kept = list.targets + list.size;
    for (const Core level = level_; const Node target : targets) {
      if (target >= left.size()) break;
      *kept = target;
      kept += left[target] > level ? 1 : 0;
    }
    list.size = static_cast<std::uint32_t>(kept - list.targets);
  }

  // Forgets the nodes that are removed. Returns false if none is left.
  bool raise_level() {
    Core least = ~Core{0};
    std::size_t kept = 0;
    for (const Node node : live_.span().first(live_count_)) {
      live_[kept] = node;
      kept += left_[node] > level_ ? 1 : 0;
      least = std::min(least, left_[node] - level_ - 1);  // which wraps for a node that is removed
    }
    live_count_ = kept;
    if (kept != 0) level_ += least + 1;
    return kept != 0;
  }

  Context* context_;
  Core level_;
  Buffer<Core> left_;
  Buffer<bool> unsent_;
  Buffer<Node> live_;  // ascending: the nodes that were not removed before this level
  std::size_t live_count_ = 0;
  Buffer<List> lists_;        // by node
  Buffer<Node> first_lists_;  // of each group of nodes, and of one more
  Buffer<Node> targets_;
};

}  // namespace

std::optional<RoundStats> peel_in_place(Analysis& job, NodeColumn<Core>& counts, const Adjacency& simple, Core& level,
                                        Node& end) {
  if (std::uint64_t{end} * HeldCounts::kBytesANode > job.memory(0.75)) return std::nullopt;
  job.begin_round();
  HeldCounts held(job.context(), counts, level, end);
  if (!held.choose_lists(job.memory(1))) return std::nullopt;
  held.read_lists(simple);
  const RoundStats stats = held.peel();
  held.store(counts, level, end);
  return stats;
}

}  // namespace graphmill
