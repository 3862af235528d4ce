#include "analyses/centrality/dijkstra.hpp"

#include "graphmill/error.hpp"

namespace graphmill {
namespace {

constexpr double kNotReached = std::numeric_limits<double>::infinity();
constexpr std::uint64_t kNodesACheck = 4096;

}  // namespace

// A binary heap of offers. One that has been bettered stays in it, which spares a position for each node.
class Dijkstra::Heap {
 public:
  explicit Heap(PagedArray<Reached>& offers) : offers_(offers), capacity_(offers.size()) {}

  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] bool full() const { return size_ == capacity_; }
  void push(Reached offer) { sift_up(size_++, offer); }

  Reached pop() {
    const Reached least = offers_[0];
    const Reached last = offers_[--size_];
    std::uint64_t hole = 0;
    for (std::uint64_t child = 1; child < size_; hole = std::exchange(child, 2 * child + 1)) {
      const double left = offers_[child].distance;
      child += child + 1 < size_ && offers_[child + 1].distance < left ? 1 : 0;
      const Reached moved = offers_[child];
      offers_.edit(hole) = moved;
    }
    sift_up(hole, last);
    return least;
  }

  template <class Keeps>
  void keep_if(const Keeps& keeps) {
    for (std::uint64_t i = 0, old_size = std::exchange(size_, 0); i < old_size; ++i) {
      if (const Reached offer = offers_[i]; keeps(offer)) push(offer);
    }
  }

 private:
  void sift_up(std::uint64_t hole, Reached offer) {
    for (; hole != 0; hole = (hole - 1) / 2) {
      const Reached parent = offers_[(hole - 1) / 2];
      if (parent.distance <= offer.distance) break;
      offers_.edit(hole) = parent;
    }
    offers_.edit(hole) = offer;
  }

  PagedArray<Reached>::Cursor offers_;
  std::uint64_t capacity_;
  std::uint64_t size_ = 0;
};

Dijkstra::Dijkstra(Context& context, std::deque<PathTable>& tables, std::size_t memory)
    : context_(&context),
      distances_(context, tables.front().nodes(), UsedBy::one_thread),
      heap_(context, 2 * distances_.size(), UsedBy::one_thread),
      reached_(context, distances_.size(), UsedBy::one_thread) {
  for (PathTable& table : tables) tables_.push_back(&table);
  // The list of nodes reached is written and read in order, so it needs no cache unless everything fits.
  std::vector<PagedBytes*> arrays{&distances_, &heap_};
  if (memory >= distances_.size() * kBytesANode) arrays.push_back(&reached_);
  share_memory(memory, arrays);
  auto distances = distances_.cursor();
  for (Node node = 0; node < distances_.size(); ++node) distances.edit(node) = kNotReached;
}

std::uint64_t Dijkstra::search(Node source) {
  auto distances = distances_.cursor();
  auto reached = reached_.cursor();
  while (reached_count_ != 0) distances.edit(reached[--reached_count_].node) = kNotReached;

  const auto is_best = [&](const Reached& offer) { return offer.distance == distances[offer.node]; };
  Heap heap(heap_);
  const auto relax = [&](Reached offer) {
    if (offer.distance >= distances[offer.node]) return;
    distances.edit(offer.node) = offer.distance;
    if (heap.full()) heap.keep_if(is_best);  // which leaves it half empty, or more
    heap.push(offer);
  };
  for (relax({0, source}); !heap.empty();) {
    const Reached nearest = heap.pop();
    if (!is_best(nearest)) continue;
    if (nearest.distance == kLongest) throw InputError("a distance is too large for a double; scale the weights down");
    reached.edit(reached_count_++) = nearest;
    for_each_offer(nearest, relax);
    if (reached_count_ % kNodesACheck == 0) context_->check();
  }
  return reached_count_;
}

}  // namespace graphmill
