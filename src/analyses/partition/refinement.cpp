// Label propagation among the parts. Nodes ask to move, all those of a step at once, and the requests are granted in
// the order of their gains while the parts have space. Moves that gain nothing are made too, and early in a level some
// that lose a little, since they let a ragged border straighten.
#include <algorithm>
#include <optional>

#include "analyses/partition/level.hpp"
#include "scaffold/neighbour_labels.hpp"

namespace graphmill::partitioning {
namespace {

struct MoveRequest {
  Descending<float> gain;  // for its size
  Node node;
  std::uint32_t size;
  std::uint32_t route;  // `from` times the number of parts, plus `to`; the same two if any other part will do
};

class Refiner {
 public:
  Refiner(Analysis& job, const Level& level, NodeColumn<Part>& parts, std::uint32_t count, std::uint64_t limit)
      : job_(job), level_(level), parts_(parts), limit_(limit), sizes_(job.context().budget(), count) {
    NodeReader<Part> part_of(parts);
    NodeReader<std::uint32_t> size_of(level.sizes);
    for (Node node = 0; node < parts.size(); ++node) sizes_[part_of[node]] += size_of[node];
  }

  // Each node may lose up to this share of its edges inside its part; without one, it must gain. Returns the number of
  // moves.
  std::uint64_t sweep(std::optional<double> tolerance, std::uint32_t seed) {
    std::uint64_t moves = 0;
    for (std::uint32_t step = 0; step < Step::kInSweep; ++step)
      moves += move(Step{seed, step}, {tolerance, false, scramble(seed + step)});
    return moves;
  }

  void balance(std::uint32_t seed) {
    if (std::ranges::max(sizes_) > limit_) move([](Node /*node*/) { return true; }, {std::nullopt, true, seed});
  }

 private:
  struct Rule {
    std::optional<double> tolerance;
    bool balances;  // nodes move out of parts that are too large, whatever that loses, and no others
    std::uint32_t seed;
  };

  class alignas(64) BestPart {
   public:
    BestPart(const Refiner& refiner, Rule rule, Sorter<MoveRequest>& requests)
        : refiner_(&refiner), rule_(rule), requests_(&requests), parts_(refiner.parts_), sizes_(refiner.level_.sizes) {}

    void begin(Node node) {
      node_ = node;
      own_ = parts_[node];
      own_weight_ = 0;
      best_ = {.part = own_};
    }
    void add(unsigned /*worker*/, Node part, std::uint64_t weight) {
      if (part == own_) {
        own_weight_ = weight;
      } else if (weight >= best_.weight && refiner_->has_space(part, sizes_[node_])) {
        best_ = std::max(best_, {weight, scramble(scramble(node_ ^ rule_.seed) + part), part});
      }
    }
    void end(unsigned worker) {
      const auto gain = static_cast<double>(static_cast<std::int64_t>(best_.weight - own_weight_));
      // Moves without a gain go only one way between two parts in a step, or else neighbours would trade parts at a
      // loss.
      const bool tolerated = rule_.tolerance && gain >= -*rule_.tolerance * static_cast<double>(own_weight_) &&
                             scramble(own_ ^ rule_.seed) < scramble(best_.part ^ rule_.seed);
      const bool wanted = rule_.balances ? !refiner_->has_space(own_, 0) : gain > 0 || tolerated;
      if (!wanted) return;
      const std::uint32_t size = sizes_[node_];
      requests_->push({{static_cast<float>(gain / size)}, node_, size, own_ * refiner_->count() + best_.part}, worker);
    }

   private:
    struct Offer {
      std::uint64_t weight = 0;
      std::uint32_t tie = 0;
      Node part = 0;

      friend auto operator<=>(const Offer&, const Offer&) = default;
    };

    const Refiner* refiner_;
    Rule rule_;
    Sorter<MoveRequest>* requests_;
    NodeReader<Part> parts_;
    NodeReader<std::uint32_t> sizes_;
    Node node_ = 0;
    Node own_ = 0;
    std::uint64_t own_weight_ = 0;
    Offer best_;
  };

  [[nodiscard]] std::uint32_t count() const { return static_cast<std::uint32_t>(sizes_.size()); }
  [[nodiscard]] bool has_space(Node part, std::uint64_t size) const { return sizes_[part] + size <= limit_; }

  template <class Chosen>
  std::uint64_t move(const Chosen& chosen, Rule rule) {
    const auto [for_requests, for_labels] = plan_neighbour_labels(job_, level_.lists, 2);
    Sorter<MoveRequest> requests(job_, for_requests);
    weigh_neighbour_labels(job_, level_.lists, parts_, for_labels, chosen,
                           [&] { return BestPart(*this, rule, requests); });
    Shuffle<Part> moves(parts_, job_.memory(1));
    std::uint64_t granted = 0;
    Node small = 0;
    for (requests.sort(); !requests.empty(); requests.pop()) {
      const auto [gain, node, size, route] = requests.front();
      const Node from = route / count();
      Node to = route % count();
      if (rule.balances) {
        if (has_space(from, 0)) continue;
        while (small + 1 < count() && std::uint64_t{sizes_[small]} * count() >= job_.nodes()) ++small;
        if (!has_space(to, size)) to = small;
      }
      if (!has_space(to, size) || sizes_[from] == size) continue;
      sizes_[from] -= size;
      sizes_[to] += size;
      moves.send(0, node, static_cast<Part>(to));
      ++granted;
    }
    moves.scatter(parts_, [](Part& part, Part to) { part = to; });
    return granted;
  }

  Analysis& job_;
  const Level& level_;
  NodeColumn<Part>& parts_;
  std::uint64_t limit_;
  Buffer<std::uint32_t> sizes_;
};

class alignas(64) CutCounter {
 public:
  CutCounter(const NodeColumn<Part>& parts, std::vector<std::array<std::uint64_t, 8>>& sums)
      : parts_(parts), sums_(&sums) {}

  void begin(Node node) { own_ = parts_[node]; }
  void add(unsigned worker, Node part, std::uint64_t weight) { (*sums_)[worker][0] += part == own_ ? 0 : weight; }
  void end(unsigned /*worker*/) {}

 private:
  NodeReader<Part> parts_;
  std::vector<std::array<std::uint64_t, 8>>* sums_;  // a cache line for each thread
  Node own_ = 0;
};

}  // namespace

void refine(Analysis& job, const Level& level, NodeColumn<Part>& parts, std::uint32_t count, std::uint64_t limit,
            std::uint32_t seed) {
  // A level gets as many sweeps as cost about as much as the fewest do on the user's graph.
  constexpr std::uint64_t kFewestSweeps = 4;
  constexpr std::uint64_t kMostSweeps = 24;
  // Neighbours that move at once may undo each other's gain, which the last sweeps mend.
  constexpr std::uint64_t kStrictSweeps = 2;
  constexpr double kFirstTolerance = 0.3;
  constexpr std::uint64_t kCheapWork = 1 << 20;
  const std::uint64_t work = kFewestSweeps * (job.info().edges + job.nodes()) + kCheapWork;
  const std::uint64_t sweeps =
      std::clamp(work / (level.lists.arcs() + level.lists.nodes()), kFewestSweeps, kMostSweeps);
  Refiner refiner(job, level, parts, count, limit);
  refiner.balance(seed);
  const std::uint64_t loose = sweeps - kStrictSweeps;
  for (std::uint64_t sweep = 0; sweep < sweeps; ++sweep) {
    const double left = std::max(1 - 1.5 * static_cast<double>(sweep + 1) / static_cast<double>(loose), 0.0);
    const auto tolerance = sweep < loose ? std::optional(kFirstTolerance * left) : std::nullopt;
    if (refiner.sweep(tolerance, scramble(seed + sweep)) == 0) break;
  }
}

std::uint64_t cut_weight(Analysis& job, const Level& level, const NodeColumn<Part>& parts) {
  std::vector<std::array<std::uint64_t, 8>> sums(job.threads());
  const auto [unused, for_labels] = plan_neighbour_labels(job, level.lists, 1);
  weigh_neighbour_labels(
      job, level.lists, parts, for_labels, [](Node /*node*/) { return true; }, [&] { return CutCounter(parts, sums); });
  std::uint64_t arcs = 0;
  for (const auto& sum : sums) arcs += sum[0];
  return arcs / 2;
}

}  // namespace graphmill::partitioning
