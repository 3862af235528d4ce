#include "engine/locality/locality_order.hpp"

#include "engine/locality/clustering.hpp"
#include "graphmill/scramble.hpp"
#include "graphmill/shuffle.hpp"
#include "io/memory_plan.hpp"
#include "store/arc_scan.hpp"
#include "store/node_map.hpp"
#include "store/transpose.hpp"
#include "store/view_builder.hpp"

namespace graphmill {
namespace {

// So many levels hold some 800 nodes of a square lattice, and 11,000 of a cubic one.
constexpr unsigned kProbeLevels = 20;
constexpr std::size_t kWideProbeNodes = 16384;
constexpr std::uint64_t kProbes = 15;
// Nodes that share one of these marks count as one, which hardly matters.
constexpr std::size_t kProbeMarks = 16 * kWideProbeNodes;

// 1 if the search from `root` stays narrow, -1 if it does not, and 0 if it ends too soon to tell.
int probe_length(Context& context, Node root, const ListNeighbours& neighbours) {
  const Buffer<Node> found(context.budget(), kWideProbeNodes);
  const Buffer<bool> marked(context.budget(), kProbeMarks);
  std::size_t size = 0;
  const std::function<void(Node)> reach = [&](Node node) {
    if (size < found.size() && !std::exchange(marked[scramble(node) % kProbeMarks], true)) found[size++] = node;
  };
  reach(root);
  std::size_t next = 0;
  for (unsigned level = 0; level < kProbeLevels; ++level) {
    for (const std::size_t end = size; next < end && size < found.size(); ++next) neighbours(found[next], reach);
    if (size == found.size()) return -1;
    if (next == size) return 0;
  }
  return 1;
}

// What is spare beside a pass over a column and the ordinals.
std::size_t spare_beside_pass(Context& context) { return spare_after(context, context.threads() * 2 * kCursorBytes); }

}  // namespace

bool is_long(Context& context, std::uint64_t nodes, const ListNeighbours& neighbours) {
  int votes = 0;
  for (std::uint32_t i = 0; i < std::min(nodes, kProbes); ++i)
    votes += probe_length(context, shuffled(i, nodes, 0), neighbours);
  return votes > 0;
}

LocalityOrder::LocalityOrder(Job& job) : job_(&job), positions_(job) {
  positions_.update([](Node& position, Vertex vertex) { position = static_cast<Node>(vertex.ordinal); });
}

void LocalityOrder::localise(const ListNeighbours& neighbours) {
  Context& context = job_->context();
  const std::uint64_t nodes = job_->nodes();
  context.phase("derive");
  const auto view = view_in_scratch(context, nodes, View::out, [&](StagedFolder& folder, View files) {
    ViewBuilder builder(context, context.spare(), nodes);
    for (Node node = 0; node < nodes; ++node) neighbours(node, [&](Node other) { builder.add(node, other); });
    return builder.write(folder, files);
  });
  const auto new_positions = positions_in_scratch(*job_, view);
  const NodeColumn<Occupant> by_old_position = occupants();
  NodeReader<Occupant> occupant_at(by_old_position);
  NodeMap new_position(context, *new_positions);
  Shuffle<Node> moves(positions_, spare_beside_pass(context));
  for (Node old = 0; old < nodes; ++old) moves.send(0, occupant_at[old].node, new_position(old));
  moves.scatter(positions_, [](Node& position, Node moved) { position = moved; });
  localised_ = true;
}

std::vector<Node> LocalityOrder::positions_of(std::vector<Vertex> nodes) const {
  std::ranges::sort(nodes, {}, &Vertex::node);
  std::vector<Node> positions;
  positions.reserve(nodes.size());
  for (NodeReader<Node> position_of(positions_); const Vertex& vertex : nodes)
    positions.push_back(position_of[vertex.node]);
  std::ranges::sort(positions);
  return positions;
}

NodeColumn<LocalityOrder::Occupant> LocalityOrder::occupants() const {
  NodeColumn<Occupant> occupants(*job_);
  Shuffle<Occupant> inverse(occupants, spare_beside_pass(job_->context()));
  positions_.for_each([&](unsigned worker, Node position, Vertex vertex) {
    inverse.send(worker, position, {vertex.node, vertex.ordinal});
  });
  inverse.scatter(occupants, [](Occupant& occupant, Occupant sent) { occupant = sent; });
  return occupants;
}

}  // namespace graphmill
