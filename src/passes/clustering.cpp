// One node in sixteen is a centre, and all centres grow at once until they meet. The clusters that touch make a graph a
// sixteenth of the size, which is put in order in the same way; and a node's place follows its cluster's.
#include "passes/clustering.hpp"

#include <algorithm>
#include <cstring>

#include "engine/bulk_rounds.hpp"
#include "engine/node_access.hpp"
#include "graphmill/detail/program_kernel.hpp"
#include "passes/overheads.hpp"
#include "passes/scramble.hpp"
#include "sort/buckets.hpp"
#include "sort/sorter.hpp"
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

// A node joins the first cluster that reaches it, and speaks once.
struct GrowClusters {
  struct State {
    Node cluster;
    ClusterSpan heard;  // two neighbouring clusters for each node are enough to tell which touch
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
  static Activity reduce(State& state, Message heard) {
    state.heard = combine(state.heard, heard);
    return state.cluster == kNoNode ? lower(state.cluster, heard.least) : Activity::idle;
  }
};

using ClusterMember = GrowClusters::State;

// These rounds are no part of the analysis, so they are neither counted nor saved.
NodeFile grow_clusters(Job& job, const std::shared_ptr<const Adjacency>& view) {
  NodeFile members(job.context(), view->nodes(), sizeof(ClusterMember));
  sweep<ClusterMember>(members, nullptr, [](ClusterMember& member, const Vertex& vertex, Round& /*round*/) {
    return GrowClusters::start(member, vertex.node);
  });
  const GrowClusters program;
  const detail::ProgramKernel<GrowClusters> kernel(program);
  BulkRounds rounds(job, kernel, {view}, members);
  for (Totals totals; members.active() > 0;) rounds.run(totals);
  return members;
}

std::shared_ptr<const Adjacency> graph_of_clusters(Context& context, const NodeFile& members) {
  const std::uint64_t clusters = (members.nodes() - 1) / kClusterNodes + 1;
  return view_in_scratch(context, clusters, View::out, [&](StagedFolder& folder, View files) {
    NodeReader<ClusterMember> reader(members);
    ViewBuilder builder(context, context.spare(), clusters);
    for (Node node = 0; node < members.nodes(); ++node) {
      const auto [cluster, heard] = reader[node];
      if (heard.least == kNoNode) continue;
      for (const Node other : {heard.least, heard.greatest}) {
        if (other == cluster) continue;
        builder.add(cluster, other);
        builder.add(other, cluster);
      }
    }
    return builder.write(folder, files);
  });
}

// Writes the view from each node to its place. Nodes that no cluster reached come last.
ViewRecord write_places(Job& job, const std::shared_ptr<const Adjacency>& view, StagedFolder& folder, View files) {
  Context& context = job.context();
  const NodeFile members = grow_clusters(job, view);
  context.phase("derive");
  std::shared_ptr<const Adjacency> cluster_places;
  if (view->nodes() > std::uint64_t{kClusterNodes} * kClusterNodes)
    cluster_places = places_in_scratch(job, graph_of_clusters(context, members));

  NodeReader<ClusterMember> reader(members);
  std::optional<NodeMap> place_of;
  if (cluster_places) place_of.emplace(context, *cluster_places);
  Sorter<std::uint64_t> by_place(context, context.spare() / 2);
  {
    Sorter<std::uint64_t> by_cluster(context, context.spare());
    for (Node node = 0; node < members.nodes(); ++node) by_cluster.push(join_halves(reader[node].cluster, node));
    for (by_cluster.sort(); !by_cluster.empty(); by_cluster.pop()) {
      const Node cluster = high_half(by_cluster.front());
      const Node place = place_of && cluster != kNoNode ? (*place_of)(cluster) : cluster;
      by_place.push(join_halves(place, low_half(by_cluster.front())));
    }
  }
  place_of.reset();
  by_place.sort();
  ViewBuilder builder(context, context.spare(), view->nodes());
  for (Node place = 0; !by_place.empty(); by_place.pop()) builder.add(low_half(by_place.front()), place++);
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

bool is_clustered(const Job& job) { return open_published_view(job.store(), Derived::places) != nullptr; }

ClusteredRoutes cluster_routes(Job& job, const Routes& routes) {
  Context& context = job.context();
  const Store& store = job.store();
  ClusteredRoutes clustered;
  clustered.places = store.view(context, Derived::places, [&](StagedFolder& folder, View files) {
    return write_places(job, store.view(context, View::out), folder, files);
  });
  clustered.placed = store.view(context, Derived::placed, [&](StagedFolder& folder, View files) {
    return transpose(context, *clustered.places, {}, folder, files);
  });
  // Each reversal renames one end.
  const Transposition rename{.renamed_by = clustered.places.get()};
  for (const auto& view : routes) {
    clustered.routes.push_back(
        store.view(context, clustered_form(*store.identify(*view)), [&](StagedFolder& folder, View files) {
          return transpose(context, *transpose_in_scratch(context, *view, rename), rename, folder, files);
        }));
  }
  return clustered;
}

std::shared_ptr<const Adjacency> places_in_scratch(Job& job, const std::shared_ptr<const Adjacency>& view) {
  return view_in_scratch(job.context(), view->nodes(), View::out,
                         [&](StagedFolder& folder, View files) { return write_places(job, view, folder, files); });
}

void permute_states(NodeFile& states, const Adjacency& map) {
  // A state in transit follows its new node and its activity.
  using Address = std::array<Node, 2>;
  constexpr std::size_t kBucketShare = 4;
  Context& context = states.context();
  context.phase("renumber", "nodes", states.nodes());
  const std::size_t width = states.width();
  const std::size_t record_bytes = sizeof(Address) + width;
  const std::size_t memory = spare_after(context, bucket_overhead(context) + scan_bytes(context) + 2 * kCursorBytes);
  const std::uint32_t window_pages = std::clamp<std::size_t>(
      (memory - memory / kBucketShare) / (PageRoom::bytes_for_one(states) + states.page_capacity()), 1, states.pages());
  const std::uint64_t window_nodes = std::uint64_t{window_pages} << states.page_bits();
  const std::uint32_t windows = (states.pages() - 1) / window_pages + 1;
  ByteBuckets moving(context, windows, record_bytes, memory / kBucketShare);
  {
    NodeMap new_node(context, map);
    NodeCursor cursor(states);
    for (Node node = 0; node < states.nodes(); ++node) {
      const std::byte* const state = cursor.state(node);
      const Address address{new_node(node), cursor.page().is_active(node - cursor.page().first) ? 1U : 0U};
      std::byte* const record = moving.place_for_one(0, address[0] / window_nodes);
      std::memcpy(record, address.data(), sizeof address);
      std::memcpy(record + sizeof address, state, width);
    }
  }
  const Buffer<std::byte> window_states(context.budget(), window_nodes * width);
  const Buffer<bool> window_active(context.budget(), window_nodes);
  NodeEditor<std::byte> editor(states);
  for (std::uint32_t window = 0; window < windows; ++window) {
    const std::uint64_t first = window * window_nodes;
    context.advance(moving.drain(window, [&](unsigned /*worker*/, Bytes records) {
      for (; !records.empty(); records = records.subspan(record_bytes)) {
        Address address;
        std::memcpy(address.data(), records.data(), sizeof address);
        std::memcpy(&window_states[(address[0] - first) * width], &records[sizeof address], width);
        window_active[address[0] - first] = address[1] != 0;
      }
    }));
    for (auto node = static_cast<Node>(first); node < std::min(first + window_nodes, states.nodes()); ++node) {
      std::memcpy(&editor[node], &window_states[(node - first) * width], width);
      editor.set_active(node, window_active[node - first]);
    }
  }
  editor.finish();
}

}  // namespace graphmill
