// One node in sixteen is a centre, and all centres grow at once until they meet. The clusters that touch make a graph a
// sixteenth of the size, which is put in order in the same way; and a node's position follows its cluster's.
#include "engine/locality/clustering.hpp"

#include <algorithm>
#include <cstring>

#include "engine/dense_rounds.hpp"
#include "engine/node_access.hpp"
#include "external/sort/keys.hpp"
#include "graphmill/detail/program_kernel.hpp"
#include "graphmill/scramble.hpp"
#include "graphmill/shuffle.hpp"
#include "graphmill/sorter.hpp"
#include "store/arc_scan.hpp"
#include "store/derived_views.hpp"
#include "store/node_map.hpp"
#include "store/transpose.hpp"
#include "store/view_builder.hpp"

namespace graphmill {
namespace {

// Larger clusters take more rounds to grow, and smaller ones leave a larger graph to go on with.
constexpr Node kClusterNodes = 16;

// The least and the greatest of some clusters' numbers.
struct ClusterSpan {
  Node least;
  Node greatest;
};

// A node joins the first cluster that reaches it, and sends once.
struct GrowClusters {
  struct State {
    Node cluster;
    ClusterSpan received;  // two neighbouring clusters for each node are enough to tell which touch
  };
  using Message = ClusterSpan;
  static constexpr Message kNothing{kNoNode, 0};

  static Activity start(State& state, Node node) {
    const Node cluster = node / kClusterNodes;
    const bool centre = node % kClusterNodes == scramble(cluster + 1) / (kNoNode / kClusterNodes + 1);
    state = {centre ? cluster : kNoNode, kNothing};
    return active_if(centre);
  }
  static void map(const State& state, const Edges& out, auto& emit) { emit(out, {state.cluster, state.cluster}); }
  static Message combine(Message a, Message b) {
    return {std::min(a.least, b.least), std::max(a.greatest, b.greatest)};
  }
  static Activity reduce(State& state, Message received) {
    state.received = combine(state.received, received);
    return state.cluster == kNoNode ? lower(state.cluster, received.least) : Activity::idle;
  }
};

using ClusterMember = GrowClusters::State;

// These rounds are no part of the analysis, so they are neither counted nor saved.
NodeFile grow_clusters(Job& job, const std::shared_ptr<const Adjacency>& view) {
  NodeFile members(job.context(), view->nodes(), sizeof(ClusterMember));
  sweep<ClusterMember>(
      members, [](ClusterMember& member, const Vertex& vertex) { return GrowClusters::start(member, vertex.node); });
  const GrowClusters program;
  const detail::ProgramKernel<GrowClusters> kernel(program);
  DenseRounds rounds(job, kernel, {view}, members);
  for (Totals totals; members.active() > 0;) rounds.run(totals);
  return members;
}

std::shared_ptr<const Adjacency> graph_of_clusters(Context& context, const NodeFile& members) {
  const std::uint64_t clusters = (members.nodes() - 1) / kClusterNodes + 1;
  return view_in_scratch(context, clusters, View::out, [&](StagedFolder& folder, View files) {
    NodeReader<ClusterMember> reader(members);
    ViewBuilder builder(context, context.spare(), clusters);
    for (Node node = 0; node < members.nodes(); ++node) {
      const auto [cluster, received] = reader[node];
      if (received.least == kNoNode) continue;
      for (const Node other : {received.least, received.greatest}) {
        if (other == cluster) continue;
        builder.add(cluster, other);
        builder.add(other, cluster);
      }
    }
    return builder.write(folder, files);
  });
}

// Writes the view from each node to its position. Nodes that no cluster reached come last.
ViewRecord write_positions(Job& job, const std::shared_ptr<const Adjacency>& view, StagedFolder& folder, View files) {
  Context& context = job.context();
  const NodeFile members = grow_clusters(job, view);
  context.phase("derive");
  std::shared_ptr<const Adjacency> cluster_positions;
  if (view->nodes() > std::uint64_t{kClusterNodes} * kClusterNodes)
    cluster_positions = positions_in_scratch(job, graph_of_clusters(context, members));

  NodeReader<ClusterMember> reader(members);
  std::optional<NodeMap> position_of;
  if (cluster_positions) position_of.emplace(context, *cluster_positions);
  Sorter<std::uint64_t> by_position(context, context.spare() / 2);
  {
    Sorter<std::uint64_t> by_cluster(context, context.spare());
    for (Node node = 0; node < members.nodes(); ++node) by_cluster.push(join_halves(reader[node].cluster, node));
    for (by_cluster.sort(); !by_cluster.empty(); by_cluster.pop()) {
      const Node cluster = high_half(by_cluster.front());
      const Node position = position_of && cluster != kNoNode ? (*position_of)(cluster) : cluster;
      by_position.push(join_halves(position, low_half(by_cluster.front())));
    }
  }
  position_of.reset();
  by_position.sort();
  ViewBuilder builder(context, context.spare(), view->nodes());
  for (Node position = 0; !by_position.empty(); by_position.pop())
    builder.add(low_half(by_position.front()), position++);
  return builder.write(folder, files);
}

Derived clustered_form(View view) {
  if (view == View::simple) return Derived::clustered_simple;
  return view == View::in ? Derived::clustered_in : Derived::clustered_out;
}

}  // namespace

bool can_cluster(const Job& job, const Routes& routes) {
  return std::ranges::all_of(routes, [&](const auto& view) { return job.store().identify(*view).has_value(); });
}

bool is_clustered(Job& job) { return open_view_if_usable(job.context(), job.store(), Derived::places) != nullptr; }

ClusteredRoutes cluster_routes(Job& job, const Routes& routes) {
  Context& context = job.context();
  const Store& store = job.store();
  ClusteredRoutes clustered;
  if (!can_cluster(job, routes)) {
    clustered.positions = positions_in_scratch(job, routes.front());
    clustered.inverse = transpose_in_scratch(context, *clustered.positions, {});
    const Transposition rename{.renamed_by = clustered.positions.get()};
    for (const auto& view : routes) {
      clustered.routes.push_back(transpose_in_scratch(context, *transpose_in_scratch(context, *view, rename), rename));
    }
    return clustered;
  }
  clustered.positions = store.view(context, Derived::places, [&](StagedFolder& folder, View files) {
    return write_positions(job, store.view(context, View::out), folder, files);
  });
  clustered.inverse = store.view(context, Derived::placed, [&](StagedFolder& folder, View files) {
    return transpose(context, *clustered.positions, {}, folder, files);
  });
  // Each reversal renames one end.
  const Transposition rename{.renamed_by = clustered.positions.get()};
  for (const auto& view : routes) {
    clustered.routes.push_back(
        store.view(context, clustered_form(*store.identify(*view)), [&](StagedFolder& folder, View files) {
          return transpose(context, *transpose_in_scratch(context, *view, rename), rename, folder, files);
        }));
  }
  return clustered;
}

std::shared_ptr<const Adjacency> positions_in_scratch(Job& job, const std::shared_ptr<const Adjacency>& view) {
  return view_in_scratch(job.context(), view->nodes(), View::out,
                         [&](StagedFolder& folder, View files) { return write_positions(job, view, folder, files); });
}

void permute_states(NodeFile& states, const Adjacency& map) {
  Context& context = states.context();
  context.phase("renumber", "nodes", states.nodes());
  // A state travels with a byte for its activity.
  const std::size_t width = states.width();
  detail::ColumnShuffle moving(states, width + 1,
                               spare_after(context, scan_bytes(context) + context.threads() * kCursorBytes),
                               detail::ColumnShuffle::Use::scatter);
  {
    std::vector<std::optional<NodeMap>> maps(context.threads());
    const auto send = [&](unsigned worker, const Page& page) {
      NodeMap& new_node = maps[worker] ? *maps[worker] : maps[worker].emplace(context, map);
      for (std::uint32_t i = 0; i < page.size; ++i) {
        std::byte* const message = moving.post(worker, new_node(page.first + i), width + 1);
        std::memcpy(message, page.states + i * width, width);
        message[width] = static_cast<std::byte>(page.is_active(i));
      }
      context.advance(page.size);
    };
    detail::scan_pages(states, {.visit = send});
  }
  moving.scatter(states, [&](unsigned /*worker*/, const detail::Bin& messages, const Page& window) {
    for (std::size_t i = 0; i < messages.size; ++i) {
      const std::byte* const message = messages.messages + i * (width + 1);
      const std::uint32_t at = messages.targets[i] - window.first;
      std::memcpy(window.states + at * width, message, width);
      message[width] != std::byte{0} ? window.activate(at) : window.deactivate(at);
    }
  });
}

}  // namespace graphmill
