#include "graphmill/edge_lists.hpp"

#include "engine/routes.hpp"
#include "io/memory_plan.hpp"
#include "store/arc_batcher.hpp"
#include "store/arc_scan.hpp"
#include "store/transpose.hpp"

namespace graphmill {
namespace {

static_assert(EdgeLists::kMostPartEdges == kMaxBlockArcs);

ViewRecord write_by_id(Analysis& job, bool simplify, StagedFolder& folder, View files) {
  const bool weights = job.info().weighted && !simplify;
  const Routes out = job.routes(Direction::out);
  const std::size_t memory = job.context().spare();
  job.phase("derive", "edges", out[0]->arcs() * (simplify && job.info().directed ? 3 : 2));
  NodeColumn<Ordinal> ordinals(job);
  ordinals.update([](Ordinal& ordinal, Vertex vertex) { ordinal = vertex.ordinal; });
  // The sort is the quicker for any memory that the ordinals do not need.
  const std::size_t join_bytes =
      std::min<std::size_t>(job.memory(0.6), 2 * job.nodes() * sizeof(Ordinal) + kCursorBytes);
  const std::size_t sort_bytes = job.memory(1) - join_bytes;
  ArcSorter sorter(job.context(), sort_bytes - std::min(sort_bytes / 2, ArcBatcher::bytes(job.context())),
                   {.nodes = job.nodes(), .weighted = weights});
  ArcBatcher batcher(job.context(), sorter, simplify && job.info().directed);
  job.join_edges(out, {.weights = weights}, ordinals, join_bytes,
                 [&](unsigned worker, Ordinal source, Ordinal target, double weight) {
                   if (simplify && source == target) return;
                   batcher.add(worker, static_cast<Node>(source), static_cast<Node>(target), weight);
                 });
  batcher.flush();
  return sorter.write(folder, files, simplify ? Duplicates::min : Duplicates::keep, memory);
}

Routes::value_type view_by_id(Analysis& job, Derived view) {
  return job.store().view(job.context(), view, [&](StagedFolder& folder, View files) {
    return write_by_id(job, view == Derived::simple_by_id, folder, files);
  });
}

}  // namespace

EdgeLists::EdgeLists(Routes::value_type route, bool weights)
    : arcs_(std::move(route)), weights_(weights && arcs_->has(kWeights)) {}

std::uint64_t EdgeLists::nodes() const { return arcs_->nodes(); }
std::uint64_t EdgeLists::arcs() const { return arcs_->arcs(); }
bool EdgeLists::has_repeats() const { return arcs_->record().repeats_kept != 0; }

EdgeLists lists_by_id(Analysis& job, bool weights) { return EdgeLists(view_by_id(job, Derived::by_id), weights); }
EdgeLists simple_lists_by_id(Analysis& job) { return EdgeLists(view_by_id(job, Derived::simple_by_id)); }

struct EdgeReader::Scan {
  Routes::value_type view;
  ArcScan arcs;
};

EdgeReader::EdgeReader(Analysis& job, const EdgeLists& lists)
    : scan_(new Scan{lists.arcs_, {job.context(), *lists.arcs_, {.weights = lists.weights_}}}) {}
EdgeReader::EdgeReader(EdgeReader&& other) noexcept = default;
EdgeReader& EdgeReader::operator=(EdgeReader&& other) noexcept = default;
EdgeReader::~EdgeReader() = default;

void EdgeReader::seek(Node node) {
  scan_->arcs.seek(node);
  advance();
}

void EdgeReader::advance() {
  const ArcBlock& block = *scan_->arcs.next();
  block_ = {block.first_node, block.nodes, block.starts,     block.targets,
            block.weights,    nullptr,     block.hub_degree, block.first};
}

struct ListBuilder::Sort {
  Context* context;
  ViewShape shape;
  std::size_t memory;
  ArcSorter arcs{*context, memory, shape};
};

ListBuilder::ListBuilder(Analysis& job, std::uint64_t nodes, Repeats repeats, std::size_t memory)
    : batches_(job.threads()),
      sort_(new Sort{&job.context(), {.nodes = nodes, .weighted = repeats == Repeats::sum}, memory}) {}
ListBuilder::~ListBuilder() = default;

void ListBuilder::flush(unsigned worker) {
  Batch& batch = batches_[worker];
  const std::size_t size = std::exchange(batch.size, 0);
  const std::span weights(batch.weights.data(), sort_->shape.weighted ? size : 0);
  sort_->arcs.add(worker, {{batch.sources.data(), size}, {batch.targets.data(), size}, weights, {}});
}

EdgeLists ListBuilder::finish() {
  for (unsigned worker = 0; worker < batches_.size(); ++worker) flush(worker);
  const std::unique_ptr<Sort> sort = std::move(sort_);
  const auto write = [&](StagedFolder& folder, View files) {
    return sort->arcs.write(folder, files, Duplicates::sum, sort->memory + sort->context->spare());
  };
  return EdgeLists(view_in_scratch(*sort->context, sort->shape.nodes, View::out, write), true);
}

}  // namespace graphmill
