#include "analyses/kcore/in_place.hpp"

#include <mutex>

#include "io/memory_plan.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {
namespace {

class HeldCounts {
 public:
  static constexpr std::size_t kBytesANode = sizeof(Core) + sizeof(bool) + sizeof(Node);

  HeldCounts(Context& context, const NodeColumn<Core>& counts, Core level, Node end)
      : context_(&context), level_(level), left_(context.budget(), end), unsent_(context.budget(), end) {
    const auto load = [&](unsigned /*worker*/, const detail::ZippedPage& page) {
      const std::uint32_t size = std::min(page.size, end - page.first);
      std::copy_n(reinterpret_cast<const Core*>(page.states), size, &left_[page.first]);
      page.for_each_active(0, size, [&](std::uint32_t i) { unsent_[page.first + i] = true; });
    };
    detail::scan_pages(counts, {.visit = load, .end = end});
    const auto is_live = [&](Node node) { return left_[node] + Core{unsent_[node]} > level_; };
    for (Node node = 0; node < end; ++node) live_count_ += is_live(node) ? 1 : 0;
    live_ = {context.budget(), live_count_};
    for (Node node = 0, at = 0; at < live_.size(); ++node) {
      live_[at] = node;
      at += is_live(node) ? 1 : 0;
    }
  }

  // Makes space for the lists of all nodes up to some count. Returns false unless that is above the level.
  bool choose_lists(std::size_t memory) {
    struct Need {
      std::uint64_t lists = 0;
      std::uint64_t targets = 0;
    };
    std::vector<Need> needs(kCountsTold + 1);
    for (const Node node : live_) {
      Need& need = needs[std::min(left_[node] - level_, kCountsTold)];
      need = {need.lists + 1, need.targets + left_[node] + 1};
    }
    Need all;
    Core slack = 0;
    for (; slack < needs.size(); ++slack) {
      const Need more{all.lists + needs[slack].lists, all.targets + needs[slack].targets};
      if (more.lists * (sizeof(List) + sizeof(List*)) + more.targets * sizeof(Node) > memory) break;
      all = more;
    }
    if (slack < 2) return false;
    lists_ = {context_->budget(), all.lists};
    targets_ = {context_->budget(), all.targets};
    List* list = lists_.begin();
    for (Node* start = targets_.data(); const Node node : live_) {
      if (std::min(left_[node] - level_, kCountsTold) < slack)
        *list++ = {node, 0, std::exchange(start, start + left_[node] + 1)};
    }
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

  // Counts that are this far above the level, or more, get lists all together or not at all.
  static constexpr Core kCountsTold = 8191;

  [[nodiscard]] List* find(Node node) const { return std::ranges::lower_bound(lists_, node, {}, &List::node); }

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
  Buffer<List> lists_;  // by node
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
