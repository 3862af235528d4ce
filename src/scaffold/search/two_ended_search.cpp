// Each end of a pair has a search, and all their labels lie in one spool, by node. In a step, each pair's end with the
// smaller frontier goes one level further: its frontier is joined with the arcs, and the nodes that they reach are
// sorted and merged into the labels. The first level at which a node has the labels of both ends gives the distance.
#include "scaffold/search/two_ended_search.hpp"

#include <algorithm>
#include <limits>

#include "external/spool.hpp"
#include "graphmill/sorter.hpp"
#include "io/memory_plan.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {
namespace {

// Work is counted in records sorted or merged. A single search gets through this many arcs for each,
constexpr std::uint64_t kArcsPerRecord = 64;
// and a step or a search costs this many however small it is.
constexpr std::uint64_t kLeastRecords = 4096;
constexpr double kNoPath = std::numeric_limits<double>::infinity();

class TwoEndedSearch {
 public:
  TwoEndedSearch(Job& job, Direction direction, std::size_t pairs, std::uint64_t searches)
      : context_(&job.context()),
        routes_{routes(job, direction), routes(job, opposite(direction))},
        ends_(2 * pairs),
        distances_(pairs, kOpenDistance),
        labels_(*context_),
        size_(job.store().out().arcs() + job.nodes()),
        allowed_(searches * (size_ / kArcsPerRecord + 4 * kLeastRecords)) {
    labels_.finish();
  }

  // Ends 2i and 2i + 1 are the source and the target of pair i.
  void run(std::span<const Node> ends, double limit) {
    Sorter<Arrival> arrivals = make_sorter();
    for (std::uint32_t end = 0; end < ends.size(); ++end) arrivals.push({ends[end], end});
    for (merge(std::move(arrivals)); choose_ends(limit); merge(std::move(arrivals))) {
      arrivals = make_sorter();
      if (!expand(0, arrivals) || !expand(1, arrivals)) return;
    }
  }

  [[nodiscard]] std::span<const double> distances() const { return distances_; }
  [[nodiscard]] RoundStats stats() const { return stats_; }

 private:
  struct Arrival {
    Node node;
    std::uint32_t end;

    friend auto operator<=>(const Arrival&, const Arrival&) = default;
  };
  struct Label {
    Arrival at;
    std::uint32_t depth;
  };
  struct End {
    std::uint32_t depth = 0;     // of its newest labels
    std::uint64_t frontier = 0;  // how many those are
    bool advances = false;       // in this step, for which `depth` has risen already
  };

  static Direction opposite(Direction direction) {
    return direction == Direction::both ? direction : direction == Direction::out ? Direction::in : Direction::out;
  }
  Sorter<Arrival> make_sorter() {
    return {*context_, spare_after(*context_, 2 * kCursorBytes + arc_scan_bytes(*routes_[0][0], {}))};
  }

  // Returns whether any pair is still open.
  bool choose_ends(double limit) {
    bool any = false;
    for (std::size_t pair = 0; pair < distances_.size(); ++pair) {
      End& source = ends_[2 * pair];
      End& target = ends_[2 * pair + 1];
      End& smaller = target.frontier < source.frontier ? target : source;
      source.advances = target.advances = false;
      if (distances_[pair] != kOpenDistance) continue;
      if (smaller.frontier == 0 || source.depth + target.depth + 1 > limit) {
        distances_[pair] = kNoPath;
      } else {
        smaller = {.depth = smaller.depth + 1, .advances = true};
        any = true;
      }
    }
    return any;
  }

  // Takes the next node's labels, and lists the ends on one side that send from it.
  template <class Labels>
  Node take_senders(Labels& labels, unsigned side, std::vector<std::uint32_t>& senders) const {
    const Node node = labels.front().at.node;
    for (senders.clear(); !labels.empty() && labels.front().at.node == node; labels.pop()) {
      const auto [at, depth] = labels.front();
      if (at.end % 2 == side && ends_[at.end].advances && depth + 1 == ends_[at.end].depth) senders.push_back(at.end);
    }
    return node;
  }

  void send(std::span<const std::uint32_t> senders, std::span<const Node> targets, Sorter<Arrival>& arrivals) {
    work_ += targets.size() * senders.size();
    if (work_ > allowed_) return;
    for (const Node target : targets) {
      for (const std::uint32_t end : senders) arrivals.push({target, end});
    }
  }

  // Of the sources, or of the targets. Returns false if that is too much work, or too much scratch.
  bool expand(unsigned side, Sorter<Arrival>& arrivals) {
    for (const auto& view : routes_[side]) {
      ArcScan scan(*context_, *view);
      const ArcBlock* block = nullptr;
      std::vector<std::uint32_t> senders;
      for (auto labels = labels_.read(); !labels.empty();) {
        const Node node = take_senders(labels, side, senders);
        if (senders.empty()) continue;
        stats_.active += senders.size();
        if (block == nullptr || node - block->first_node >= block->nodes) {
          scan.seek(node);
          block = scan.next();
          work_ += block->arcs() / kArcsPerRecord;
        }
        if (!block->hub) send(senders, block->of(node - block->first_node), arrivals);
        for (; block != nullptr && block->hub && block->first_node == node; block = scan.next())
          send(senders, block->of(0), arrivals);
        if (work_ > allowed_ || arrivals.size() > size_ + kArcsPerRecord * kLeastRecords) return false;
      }
    }
    stats_.messages += arrivals.size();
    return true;
  }

  // Drops the labels of pairs that were settled before.
  void merge(Sorter<Arrival> arrivals) {
    arrivals.sort();
    Spool<Label> merged(*context_);
    Label last{{kNoNode, 0}, 0};
    const auto keep = [&](const Label& label) {
      double& distance = distances_[label.at.end / 2];
      if (label.at.node == last.at.node && label.at.end / 2 == last.at.end / 2) distance = label.depth + last.depth;
      if (distance == kOpenDistance) merged.push(last = label);
    };
    for (auto old = labels_.read(); !old.empty() || !arrivals.empty();) {
      if (!old.empty() && (arrivals.empty() || old.front().at <= arrivals.front())) {
        keep(old.front());
        old.pop();
      } else if (const Arrival arrival = arrivals.take(); arrival != last.at) {
        ++ends_[arrival.end].frontier;
        keep({arrival, ends_[arrival.end].depth});
      }
    }
    merged.finish();
    work_ += labels_.size() + kLeastRecords;
    labels_ = std::move(merged);
  }

  Context* context_;
  std::array<Routes, 2> routes_;
  std::vector<End> ends_;
  std::vector<double> distances_;
  Spool<Label> labels_;
  std::uint64_t size_;
  std::uint64_t allowed_;
  std::uint64_t work_ = 0;
  RoundStats stats_;
};

}  // namespace

RoundStats search_from_both_ends(Job& job, Direction direction, double limit, std::span<const NodePair> pairs,
                                 std::span<const std::uint32_t> chosen, std::uint64_t searches,
                                 std::span<double> distances) {
  std::vector<Node> ends;
  for (const std::uint32_t i : chosen) ends.insert(ends.end(), {pairs[i].source_node, pairs[i].target_node});
  TwoEndedSearch search(job, direction, chosen.size(), searches);
  job.begin_round();
  search.run(ends, limit);
  for (std::size_t i = 0; i < chosen.size(); ++i) distances[chosen[i]] = search.distances()[i];
  return search.stats();
}

}  // namespace graphmill
