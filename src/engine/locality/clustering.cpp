// One node in sixteen is a centre, and all centres grow at once until they meet. The clusters that touch make a graph a
// sixteenth of the size, which is put in order in the same way; and a node's position follows its cluster's.
#include "engine/locality/clustering.hpp"

#include <algorithm>
#include <cstring>

#include "engine/dense_rounds.hpp"
#include "engine/relabel.hpp"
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
NodeColumn<ClusterMember> grow_clusters(Job& job, const std::shared_ptr<const Adjacency>& view) {
  NodeColumn<ClusterMember> members(job.context(), view->nodes());
  members.update([](ClusterMember& member, Node node) { return GrowClusters::start(member, node); });
  const GrowClusters program;
  const detail::ProgramKernel<GrowClusters> kernel(program);
  DenseRounds rounds(job, kernel, {view}, members.file());
  for (Totals totals; members.file().active() > 0;) rounds.run(totals);
  return members;
}

std::size_t spare_beside_cursors(Context& context) { return spare_after(context, context.threads() * kCursorBytes); }

std::shared_ptr<const Adjacency> graph_of_clusters(Context& context, const NodeColumn<ClusterMember>& members) {
  const std::uint64_t clusters = (members.file().nodes() - 1) / kClusterNodes + 1;
  return view_in_scratch(context, clusters, View::out, [&](StagedFolder& folder, View files) {
    ViewBuilder builder(context, spare_beside_cursors(context), clusters);
    members.for_each([&](unsigned worker, const ClusterMember& member) {
      const auto touch = [&](Node other) {
        if (other == member.cluster) return;
        builder.add(member.cluster, other, worker);
        builder.add(other, member.cluster, worker);
      };
      if (member.received.least != kNoNode) touch(member.received.least);
      if (member.received.least < member.received.greatest) touch(member.received.greatest);
    });
    return builder.write(folder, files);
  });
}

NodeColumn<Node> column_of_map(Context& context, const Adjacency& map) {
  NodeColumn<Node> column(context, map.nodes());
  std::vector<std::optional<NodeMap>> maps(context.threads());
  const auto fill = [&](unsigned worker, const Page& page) {
    NodeMap& value_of = maps[worker] ? *maps[worker] : maps[worker].emplace(context, map);
    for (std::uint32_t i = 0; i < page.size; ++i) reinterpret_cast<Node*>(page.states)[i] = value_of(page.first + i);
  };
  detail::sweep_pages(column.file(), {.visit = fill});
  return column;
}

// Writes the view from each node to its position. Nodes that no cluster reached come last.
ViewRecord write_positions(Job& job, const std::shared_ptr<const Adjacency>& view, StagedFolder& folder, View files) {
  Context& context = job.context();
  const NodeColumn<ClusterMember> members = grow_clusters(job, view);
  context.phase("derive");
  const bool orders_clusters = view->nodes() > std::uint64_t{kClusterNodes} * kClusterNodes;
  const NodeColumn<Node> cluster_positions =
      orders_clusters ? column_of_map(context, *positions_in_scratch(job, graph_of_clusters(context, members)))
                      : NodeColumn<Node>(context, 0);

  const std::size_t half = spare_beside_cursors(context) / 2;
  Sorter<std::uint64_t> by_position(context, half, context.threads());
  const auto place = [&](unsigned worker, Node position, Node /*cluster*/, Node node) {
    by_position.push(join_halves(position, node), worker);
  };
  const auto produce = [&](auto& probe) {
    members.for_each([&](unsigned worker, const ClusterMember& member, Node node) {
      if (orders_clusters && member.cluster != kNoNode) return probe(worker, member.cluster, node);
      place(worker, member.cluster, member.cluster, node);
    });
  };
  join<Node>(cluster_positions, half, produce, place);
  by_position.sort();
  ViewBuilder builder(context, context.spare(), view->nodes());
  for (Node position = 0; !by_position.empty(); by_position.pop())
    builder.add(low_half(by_position.front()), position++);
  return builder.write(folder, files);
}

// Writes the view with each node's position for its number.
ViewRecord write_between_positions(Context& context, const Adjacency& view, const Adjacency& positions,
                                   StagedFolder& folder, View files) {
  context.phase("derive", "edges", 2 * view.arcs());
  require_scratch_to_sort(context, view);
  const NodeColumn<Node> labels = column_of_map(context, positions);
  const Wanted wanted{.weights = view.has(kWeights), .times = view.has(kTimes)};
  const std::size_t all = context.spare();
  const std::size_t memory = spare_after(context, relabel_overhead(context, wanted));
  const std::size_t joining = std::min<std::uint64_t>(memory / 2, 2 * view.nodes() * sizeof(Node));
  ArcSorter sorter(context, memory - joining, {view.nodes(), wanted.weights, wanted.times});
  relabel_arcs(context, view, labels, wanted, joining,
               [&](unsigned worker, const ArcBatch& arcs) { sorter.add(worker, arcs); });
  return sorter.write(folder, files, Duplicates::keep, all);
}

Derived clustered_form(View view) {
  if (view == View::simple) return Derived::clustered_simple;
  return view == View::in ? Derived::clustered_in : Derived::clustered_out;
}

}  // namespace

bool can_cluster(const Job& job, const Routes& routes) {
  return std::ranges::all_of(routes, [&](const auto& view) { return job.store().identify(*view).has_value(); });
}

bool is_clustered(Job& job) { return open_view_if_usable(job.context(), job.store(), Derived::positions) != nullptr; }

ClusteredRoutes cluster_routes(Job& job, const Routes& routes) {
  Context& context = job.context();
  const Store& store = job.store();
  ClusteredRoutes clustered;
  const auto between_positions = [&](const Adjacency& view) {
    return [&](StagedFolder& folder, View files) {
      return write_between_positions(context, view, *clustered.positions, folder, files);
    };
  };
  if (!can_cluster(job, routes)) {
    clustered.positions = positions_in_scratch(job, routes.front());
    clustered.inverse = transpose_in_scratch(context, *clustered.positions, {});
    for (const auto& view : routes)
      clustered.routes.push_back(view_in_scratch(context, view->nodes(), View::in, between_positions(*view)));
    return clustered;
  }
  clustered.positions = store.view(context, Derived::positions, [&](StagedFolder& folder, View files) {
    return write_positions(job, store.view(context, View::out), folder, files);
  });
  clustered.inverse = store.view(context, Derived::inverse_positions, [&](StagedFolder& folder, View files) {
    return transpose(context, *clustered.positions, {}, folder, files);
  });
  for (const auto& view : routes)
    clustered.routes.push_back(store.view(context, clustered_form(*store.identify(*view)), between_positions(*view)));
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
