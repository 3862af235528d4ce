#include "analyses/maxflow/network.hpp"

#include <bit>
#include <optional>

#include "analyses/maxflow/push_relabel.hpp"

namespace graphmill {
namespace {

constexpr std::uint64_t kEdgeEndsAReport = 1 << 16;

template <class Amount>
class ResidualNetwork final : public FlowNetwork {
 public:
  ResidualNetwork(Job& job, const FlowUnits& units, bool in_patches)
      : job_(&job), units_(units), in_patches_(in_patches), table_(job.context(), job.nodes(), 2 * job.info().edges) {}

  bool fill(EdgeEnds& ends, Spool<FlowEdge>& edges) override {
    bool capped = false;
    std::uint64_t count = 0;
    table_.fill([&](const auto& add) {
      while (!ends.empty()) {
        const std::uint64_t pair = ends.front().high;
        std::uint64_t out = 0;
        std::uint64_t in = 0;
        for (; !ends.empty() && ends.front().high == pair; ends.pop()) {
          const bool incoming = (ends.front().low & kIncoming) != 0;
          const auto capacity = std::bit_cast<double>(ends.front().low & ~kIncoming);
          std::uint64_t& sum = incoming ? in : out;
          sum = std::min(sum + units_.of(capacity), units_.ceiling());
          if (!incoming) edges.push({high_half(pair), low_half(pair), capacity});
          if (++count % kEdgeEndsAReport == 0) job_->context().advance(kEdgeEndsAReport);
        }
        capped = capped || out == units_.ceiling();
        const std::uint64_t both = out + (job_->info().directed ? in : out);
        add(high_half(pair), {static_cast<Amount>(out), static_cast<Amount>(both), low_half(pair)});
      }
    });
    return capped;
  }

  ListNeighbours neighbours() override { return neighbours_in(table_, &ResidualArc<Amount>::target); }
  void flood_from(std::span<const Node> sources) override { solver().flood_from(sources); }
  void drain_into(std::span<const Node> goals) override { solver().drain_into(goals); }
  Heights& heights() override { return *heights_; }

  double take_excess(std::span<const Node> nodes) override {
    __uint128_t total = 0;
    for (auto graph = table_.cursor(); const Node node : nodes) total += std::exchange(graph.edit_state(node), 0);
    return static_cast<double>(total);
  }

  // Repeats of an edge are filled in turn. What they carry is known only once their capacities are added up, so a
  // second reader goes ahead.
  void for_each_flow(const Spool<FlowEdge>& edges, const std::function<void(const FlowEdge&, double)>& take) override {
    auto graph = table_.cursor();
    auto behind = edges.read();
    std::uint64_t place = 0;
    for (auto ahead = edges.read(); !ahead.empty();) {
      const FlowEdge first = ahead.front();
      std::uint64_t capacity = 0;
      std::uint64_t repeats = 0;
      for (; !ahead.empty() && ahead.front().source == first.source && ahead.front().target == first.target;
           ahead.pop()) {
        capacity = std::min(capacity + units_.of(ahead.front().capacity), units_.ceiling());
        ++repeats;
      }
      const ArcRange arcs = graph.range(first.source);
      place = find_arc(graph, {std::max(place, arcs.begin), arcs.end}, first.target);
      std::uint64_t flow = capacity - std::min<std::uint64_t>(capacity, graph.arc(place).room);
      for (; repeats > 0; --repeats, behind.pop()) {
        const FlowEdge& edge = behind.front();
        const std::uint64_t part = std::min(flow, units_.of(edge.capacity));
        if (part != 0) take(edge, std::min(units_.real(static_cast<double>(part)), edge.capacity));
        flow -= part;
      }
    }
  }

  void save(CheckpointWriter& out) override { table_.save(out); }
  void load(CheckpointReader& in) override { table_.load(in); }

 private:
  // Memory is shared out only now, when the sort has given it back.
  PushRelabel<Amount> solver() {
    if (!heights_) {
      heights_.emplace(job_->context(), 0, job_->nodes(), in_patches_);
      mailbox_bytes_ = heights_->share_with_mailboxes(job_->context(), table_);
    }
    return {*job_, table_, *heights_, mailbox_bytes_};
  }

  Job* job_;
  FlowUnits units_;
  bool in_patches_;
  ResidualTable<Amount> table_;
  std::optional<Heights> heights_;
  std::size_t mailbox_bytes_ = 0;
};

}  // namespace

std::unique_ptr<FlowNetwork> FlowNetwork::make(Job& job, const FlowUnits& units, bool in_patches) {
  if (units.narrow()) return std::make_unique<ResidualNetwork<std::uint32_t>>(job, units, in_patches);
  return std::make_unique<ResidualNetwork<std::uint64_t>>(job, units, in_patches);
}

}  // namespace graphmill
