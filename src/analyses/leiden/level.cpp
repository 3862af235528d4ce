#include "analyses/leiden/level.hpp"

#include "engine/job.hpp"
#include "io/memory_plan.hpp"
#include "io/slice_order.hpp"

namespace graphmill::communities {
namespace {

// A closed stream's own records, for each of three levels and of the joins on them.
constexpr std::size_t kClosedStreamBytes = 6 * 128;
// The least cap has a window of more vertices than this, unless a test has cut it.
constexpr std::uint64_t kUsualLeastWindow = 1 << 18;

KeyPartitions partitions_of(const LevelMemory& memory, std::uint64_t vertices) {
  constexpr std::uint64_t kLeastWindow = 64;
  const auto window = static_cast<Node>(std::min(std::max(memory.window / sizeof(Assignment), kLeastWindow), vertices));
  return {window, static_cast<Node>(vertices), window, memory.frames};
}

}  // namespace

LevelMemory::LevelMemory(Analysis& job) : slices_a_shard((job.threads() - 1) / (kMostShards / kMostBatches) + 1) {
  const std::uint64_t partitions = std::min(job.nodes() / kUsualLeastWindow, KeyPartitions::kMostPartitions);
  job.job().set_aside(partitions * kMostShards * slices_a_shard * kClosedStreamBytes);
  const auto [cursors, all_neighbours, all_frames, whole_window, sorting] =
      plan_memory(job.context(), {{.least = (job.threads() + 1) * kCursorBytes * 3 / 2},
                                  {.weight = 1},
                                  {.weight = 3},
                                  {.weight = 8, .most = job.nodes() * sizeof(Assignment)},
                                  {.weight = 4}});
  neighbours = all_neighbours / job.threads();
  frames = all_frames / job.threads();
  window = whole_window;
  sort = sorting;
}

class Level::Writer {
 public:
  explicit Writer(Level& level)
      : level_(&level),
        slice_length_((level.shard_length_ - 1) / level.memory_->slices_a_shard + 1),
        degrees_(level.degrees_) {
    open_slice();
  }

  // Arcs ascend.
  void add(const LevelArc& arc) {
    if (arc.source != vertex_ || arc.target != open_.target) {
      end_arc();
      while (vertex_ < arc.source) end_vertex();
      open_.target = arc.target;
    }
    open_.weight += arc.weight;
  }

  void finish() {
    end_arc();
    while (vertex_ < level_->vertices()) end_vertex();
    degrees_.finish();
  }

 private:
  void open_slice() {
    Context& context = level_->job_->context();
    level_->slices_.push_back({vertex_, Spool<Arc>(context), ProbeList(context, level_->partitions_)});
  }

  void end_arc() {
    const Arc arc = std::exchange(open_, {});
    degree_ += arc.weight;
    if (arc.weight == 0 || arc.target == vertex_) {
      loop_ += arc.weight;
      return;
    }
    level_->slices_.back().arcs.push(arc);
    level_->slices_.back().targets.add(arc.target);
    ++level_->arcs_;
  }

  void end_vertex() {
    Slice& slice = level_->slices_.back();
    slice.arcs.push({kNoNode, loop_});
    level_->quality_.inside += std::exchange(loop_, 0);
    level_->quality_.weight += degree_;
    level_->quality_.squared_degrees += static_cast<double>(degree_) * static_cast<double>(degree_);
    degrees_[vertex_++] = std::exchange(degree_, 0);
    if (vertex_ % level_->shard_length_ % slice_length_ != 0 && vertex_ < level_->vertices()) return;
    slice.arcs.finish();
    slice.targets.finish();
    if (vertex_ < level_->vertices()) open_slice();
  }

  Level* level_;
  std::uint32_t slice_length_;
  NodeEditor<Weight> degrees_;
  Node vertex_ = 0;
  Weight degree_ = 0;
  Weight loop_ = 0;
  Arc open_{};  // whose repeats are being added up
};

Level::Level(Analysis& job, const LevelMemory& memory, std::uint64_t vertices, Sorter<LevelArc> arcs)
    : job_(&job),
      memory_(&memory),
      partitions_(partitions_of(memory, vertices)),
      shard_length_(static_cast<std::uint32_t>((vertices - 1) / kMostShards + 1)),
      degrees_(job, vertices) {
  arcs.sort(memory.window + memory.sort + 1);
  Writer writer(*this);
  SliceOrder order(job.context());
  arcs.for_each_batch([&](unsigned /*worker*/, std::uint64_t number, std::span<LevelArc> batch) {
    order.run(number, [&] {
      for (const LevelArc& arc : batch) writer.add(arc);
    });
  });
  writer.finish();
}

double Quality::modularity(double resolution) const {
  if (weight == 0) return 0;
  const auto whole = static_cast<double>(weight);
  return static_cast<double>(inside) / whole - resolution * (squared_degrees / whole / whole);
}

double Quality::gain_over(const Quality& other, double resolution) const {
  const double gain = modularity(resolution) - other.modularity(resolution);
  if (gain != 0 || inside <= other.inside) return gain;
  // Beside very heavy edges, light ones are lost in the rounding of both totals, but not of their differences.
  return Quality{weight, inside - other.inside, squared_degrees - other.squared_degrees}.modularity(resolution);
}

void Level::add_up_groups(Assignments& assignments) const {
  const auto degree_of = [](const Assignment& /*own*/, Node /*vertex*/, Weight degree) { return degree; };
  set_by_group(*job_, assignments, &Assignment::total,
               fold_groups<Weight>(*job_, assignments, vertices(), degree_of, std::plus{}, degrees_));
}

void Level::visit(const Shards& chosen, const Assignments& assignments, const std::function<void(const Visit&)>& take) {
  Context& context = job_->context();
  std::vector<const Slice*> slices;
  std::vector<ProbeList*> targets;
  for (Slice& slice : slices_) {
    if (!chosen[shard_of(slice.first)]) continue;
    slices.push_back(&slice);
    targets.push_back(&slice.targets);
  }
  OrderedJoin<Assignment> joined(context, assignments, partitions_, targets);
  const auto neighbour_bytes =
      std::min<std::size_t>(memory_->neighbours, vertices() * NeighbourWeights::kAmpleBytesAGroup);
  std::vector<std::optional<WorkerState>> workers(context.threads());
  context.for_each(slices.size(), [&](unsigned worker, std::uint64_t list) {
    if (!workers[worker])
      workers[worker] = WorkerState{NeighbourWeights(context, neighbour_bytes), NodeReader<Assignment>(assignments)};
    visit_slice(worker, *slices[list], *workers[worker], {joined, list}, take);
  });
}

void Level::visit_slice(unsigned worker, const Slice& slice, WorkerState& own,
                        OrderedJoin<Assignment>::Reader assignment_of,
                        const std::function<void(const Visit&)>& take) const {
  Node vertex = slice.first;
  Weight degree = 0;
  for (auto reader = slice.arcs.read(); !reader.empty();) {
    const std::span<const Arc> arcs = reader.take();
    const Node first = vertex;
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      if (i + kProbesAhead < arcs.size()) assignment_of.prefetch(arcs[i + kProbesAhead].target);
      const Arc arc = arcs[i];
      degree += arc.weight;
      if (arc.target != kNoNode) {
        own.neighbours.add(assignment_of(arc.target), arc.weight);
        continue;
      }
      if (degree != 0)
        take({worker, vertex, own.assignments[vertex], std::exchange(degree, 0), arc.weight, &own.neighbours});
      ++vertex;
    }
    job_->advance(arcs.size() - (vertex - first));
  }
}

Level Level::contract(const Assignments& assignments, std::uint64_t groups) {
  Sorter<LevelArc> arcs(*job_, memory_->sort);
  visit(Shards().set(), assignments, [&](const Visit& at) {
    Weight inside = at.loop;
    at.neighbours->drain([&](const Assignment& other, Weight weight) {
      if (other.group == at.assignment.group) {
        inside += weight;
      } else {
        arcs.push({at.assignment.group, other.group, weight}, at.worker);
      }
    });
    if (inside != 0) arcs.push({at.assignment.group, at.assignment.group, inside}, at.worker);
  });
  return {*job_, *memory_, groups, std::move(arcs)};
}

}  // namespace graphmill::communities
