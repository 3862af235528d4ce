#include "analyses/maxflow/network.hpp"

#include "analyses/maxflow/push_relabel.hpp"

namespace graphmill {
namespace {

constexpr std::uint64_t kEdgeEndsAReport = 1 << 16;

template <class Amount>
class ResidualNetwork final : public FlowNetwork {
 public:
  ResidualNetwork(Job& job, const FlowUnits& units, bool localised)
      : job_(&job), units_(units), localised_(localised), table_(job.context(), job.nodes(), 2 * job.info().edges) {}

  Rounding fill(Sorter<FlowEdge>& ends, Spool<FlowEdge>& edges) override {
    Rounding rounding;
    table_.fill([&](const auto& add) {
      Units out = 0;
      Units in = 0;
      for (std::uint64_t count = 1; !ends.empty(); ++count) {
        const FlowEdge end = ends.take();
        Units& sum = std::signbit(end.amount) ? in : out;
        sum = std::min(sum + units_.of(std::fabs(end.amount)), units_.ceiling());
        if (!std::signbit(end.amount)) edges.push(end);
        rounding = {rounding.capped || out == units_.ceiling(), rounding.coarse || units_.is_coarse(end.amount)};
        if (count % kEdgeEndsAReport == 0) job_->context().advance(kEdgeEndsAReport);
        if (!ends.empty() && ends.front().source == end.source && ends.front().target == end.target) continue;
        const Units both = out + (job_->info().directed ? in : out);
        add(end.source, {static_cast<Amount>(out), static_cast<Amount>(both), end.target});
        out = in = 0;
      }
    });
    edges.finish();
    return rounding;
  }

  ListNeighbours neighbours() override { return neighbours_in(table_, &ResidualArc<Amount>::target); }
  void saturate_from(std::span<const Node> sources) override { solver().saturate_from(sources); }
  Heights& heights() override { return *heights_; }

  Units drain_into(std::span<const Node> goals) override {
    solver().drain_into(goals);
    Units total = 0;
    for (auto graph = table_.cursor(); const Node goal : goals) total += std::exchange(graph.edit_state(goal), 0);
    return total;
  }

  // The repeats of an edge take what is left of its residual capacity in turn, and the rest of each is flow.
  Spool<FlowEdge> flows(const Spool<FlowEdge>& edges) override {
    Spool<FlowEdge> flows(job_->context());
    auto graph = table_.cursor();
    std::uint64_t at = 0;
    for (auto reader = edges.read(); !reader.empty();) {
      const auto [source, target, first_capacity] = reader.front();
      const ArcRange arcs = graph.range(source);
      at = find_arc(graph, {std::max(at, arcs.begin), arcs.end}, target);
      Units residual = graph.arc(at).residual;
      Units below_ceiling = units_.ceiling();
      for (; !reader.empty() && reader.front().source == source && reader.front().target == target; reader.pop()) {
        const Units capacity = std::min(units_.of(reader.front().amount), below_ceiling);
        const Units unused = std::min(capacity, residual);
        if (unused < capacity)
          flows.push({source, target, std::min(units_.real(capacity - unused), reader.front().amount)});
        residual -= unused;
        below_ceiling -= capacity;
      }
    }
    flows.finish();
    return flows;
  }

  void save(CheckpointWriter& out) override { table_.save(out); }
  void load(CheckpointReader& in) override { table_.load(in); }

 private:
  // Memory is shared out only now, when the sort has given it back.
  PushRelabel<Amount> solver() {
    if (!heights_) heights_.emplace(job_->context(), table_, 0, localised_);
    return {*job_, table_, *heights_};
  }

  Job* job_;
  FlowUnits units_;
  bool localised_;
  ResidualTable<Amount> table_;
  std::optional<Heights> heights_;
};

}  // namespace

std::unique_ptr<FlowNetwork> FlowNetwork::make(Job& job, const FlowUnits& units, bool localised) {
  if (units.bits() == 32) return std::make_unique<ResidualNetwork<std::uint32_t>>(job, units, localised);
  if (units.bits() == 64) return std::make_unique<ResidualNetwork<std::uint64_t>>(job, units, localised);
  return std::make_unique<ResidualNetwork<Units>>(job, units, localised);
}

}  // namespace graphmill
