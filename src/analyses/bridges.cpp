// The bridges of the simple undirected view, by Pritchard and Thurimella's random circulation.
//
// Each edge outside a spanning forest carries a flow of 128 random bits round the cycle that it closes, and flows add
// up by XOR. An edge of the forest is then a bridge just if it carries nothing. Its flow is that of all the other edges
// at the nodes below it, which peeling the leaves adds up.
//
// The forest is found a window of nodes at a time, from the highest down (contraction.hpp), and the flows from the
// lowest up. An edge that a window has passed on is one more of its other edges, and a lower window tells what it
// carries.
#include <algorithm>
#include <mutex>

#include "analyses/contraction/contraction.hpp"
#include "external/spools.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/edge_lists.hpp"
#include "graphmill/learning.hpp"
#include "graphmill/sorter.hpp"
#include "io/memory_plan.hpp"
#include "output/random_edges.hpp"

namespace graphmill {
namespace circulation {
namespace {

struct Flow {
  std::uint64_t low;
  std::uint64_t high;

  void operator^=(Flow other) { *this = {low ^ other.low, high ^ other.high}; }
  friend bool operator==(Flow, Flow) = default;
};

struct Ends {
  Ordinal source;
  Ordinal target;

  [[nodiscard]] Flow random_flow() const {
    const auto word = std::bit_cast<std::uint64_t>(*this);
    return {random_word(1, word), avalanche(random_word(2, ~word) + word)};
  }
};

// An edge, as a message to the greater of the nodes that its ends have been contracted to.
struct Crossing {
  Ends ends;
  Node other;
  Node sender = kNoNode;     // in the window that passed it on, if any did
  std::uint64_t ticket = 0;  // its position among that window's other edges
};

struct Met {
  Crossing edge;
  std::uint64_t node;
};

// What an edge carries that has joined the forest of a lower window.
struct Reply {
  std::uint64_t ticket;
  Flow flow;
};

// A window's part of the forest. A node needs no list of edges, since the XOR of one neighbour is that neighbour.
class PeeledForest {
 public:
  static constexpr std::size_t kBytesANode = 24;

  PeeledForest(Budget& budget, Node first, Node end) : first_(first), nodes_(budget, end - first) {}

  void prefetch(const Met& met) const {
    at_ends(met, [](Entry& entry, Node /*other*/) { __builtin_prefetch(&entry, 1); });
  }
  void add_forest_edge(const Met& met) {
    at_ends(met, [](Entry& entry, Node other) {
      ++entry.degree;
      entry.neighbours ^= other;
    });
  }
  void add_other_edge(const Met& met, Flow flow) {
    at_ends(met, [&](Entry& entry, Node /*other*/) { entry.flow ^= flow; });
  }
  // Nodes below the window are never peeled, so a tree that hangs from one has it as its root.
  void peel() {
    for (Entry& start : nodes_) {
      for (Entry* leaf = &start; leaf->degree == 1;) {
        leaf->degree = kPeeled;
        if (leaf->neighbours < first_) break;
        Entry& parent = nodes_[leaf->neighbours - first_];
        --parent.degree;
        parent.neighbours ^= first_ + static_cast<Node>(leaf - nodes_.data());
        parent.flow ^= leaf->flow;
        leaf = &parent;
      }
    }
  }
  [[nodiscard]] Flow flow_of(const Met& met) const {
    const Entry& greater = nodes_[met.node - first_];
    const bool is_child = greater.degree == kPeeled && greater.neighbours == met.edge.other;
    return is_child ? greater.flow : nodes_[met.edge.other - first_].flow;
  }

 private:
  static constexpr std::uint32_t kPeeled = ~0U;

  struct Entry {
    Flow flow;
    std::uint32_t degree;
    Node neighbours;
  };
  static_assert(sizeof(Entry) == kBytesANode);

  void at_ends(const Met& met, const auto& change) const {
    change(nodes_[met.node - first_], met.edge.other);
    if (met.edge.other >= first_) change(nodes_[met.edge.other - first_], static_cast<Node>(met.node));
  }

  Node first_;
  Buffer<Entry> nodes_;
};

class Circulation {
 public:
  // `memory` is for each of the edges that wait, the replies that do, and the sort of one window's replies.
  Circulation(Analysis& job, std::uint64_t window_nodes, std::size_t memory)
      : job_(job),
        context_(job.context()),
        memory_(memory),
        windows_(job.nodes(), window_nodes),
        waiting_(context_, windows_, memory),
        replies_(context_, windows_, memory),
        forest_edges_(context_),
        other_edges_(context_),
        bridges_(context_) {}

  [[nodiscard]] std::uint32_t window_nodes() const { return windows_.length(); }
  auto saved_parts() { return std::tie(rounds_, waiting_, replies_, forest_edges_, other_edges_, bridges_); }

  Spools<Ends>& run(const EdgeLists& lists) {
    if (rounds_ == 0) send_edges(lists);
    for (const std::uint32_t count = windows_.count(); rounds_ < 2 * count;) {
      job_.begin_round();
      const std::uint64_t edges = rounds_ < count ? contract(count - 1 - rounds_) : expand(rounds_ - count);
      ++rounds_;
      job_.end_round({.active = windows_.length(), .messages = edges});
    }
    return bridges_;
  }

 private:
  static constexpr std::size_t kAhead = 16;

  void send_edges(const EdgeLists& lists) {
    context_.phase("prepare", "edges", lists.arcs());
    const Scattering scattered(job_.nodes());
    lists.for_each(job_, [&](unsigned worker, const Edges& out) {
      for (const Node target : std::span(std::ranges::upper_bound(out.targets, out.source), out.targets.end())) {
        const auto [lesser, greater] = std::minmax({scattered(out.source), scattered(target)});
        waiting_.send(worker, greater, {{Ordinal{out.source}, Ordinal{target}}, lesser});
      }
    });
  }

  std::uint64_t contract(std::uint32_t window) {
    WindowForest forest(context_.budget(), windows_.first(window), windows_.end(window));
    Spool<Met> kept(context_);
    Spool<Met> others(context_);
    std::mutex mutex;
    const auto take = [&](unsigned worker, std::span<const Node> nodes, const Crossing* edges) {
      const std::scoped_lock lock(mutex);
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        if (i + kAhead < nodes.size()) {
          forest.prefetch(nodes[i + kAhead]);
          forest.prefetch(edges[i + kAhead].other);
        }
        const auto [low, high] = std::minmax({forest.anchor(nodes[i]), forest.anchor(edges[i].other)});
        const bool joins = low != high && forest.holds(high);
        if (joins) forest.set_parent(high, low);
        if (low != high && !joins) waiting_.send(worker, high, {edges[i].ends, low, nodes[i], others.size()});
        (joins ? kept : others).push({edges[i], nodes[i]});
      }
    };
    const std::uint64_t edges = waiting_.drain_batches(window, take);
    kept.finish();
    others.finish();
    forest_edges_.finished().push_back(std::move(kept));
    other_edges_.finished().push_back(std::move(others));
    return edges;
  }

  std::uint64_t expand(std::uint32_t window) {
    Sorter<Reply> replies(job_, memory_);
    replies_.drain(window, [&](unsigned worker, Node /*node*/, const Reply& reply) { replies.push(reply, worker); });
    replies.sort();
    PeeledForest forest(context_.budget(), windows_.first(window), windows_.end(window));
    const auto for_each = [&](const Spool<Met>& spool, const auto& take) {
      for (auto reader = spool.read(); !reader.empty();) {
        const std::span<const Met> batch = reader.take();
        for (std::size_t i = 0; i < batch.size(); ++i) {
          forest.prefetch(batch[std::min(i + kAhead, batch.size() - 1)]);
          take(batch[i]);
        }
      }
    };
    const auto reply_for = [&](const Crossing& edge, Flow flow) {
      if (edge.sender != kNoNode) replies_.send(0, edge.sender, {edge.ticket, flow});
      return flow;
    };

    std::uint64_t ticket = 0;
    for_each(other_edges_.finished().back(), [&](const Met& met) {
      const bool answered = !replies.empty() && replies.front().ticket == ticket;
      forest.add_other_edge(met, answered ? reply_for(met.edge, replies.take().flow) : met.edge.ends.random_flow());
      ++ticket;
    });
    const Spool<Met>& kept = forest_edges_.finished().back();
    for_each(kept, [&](const Met& met) { forest.add_forest_edge(met); });
    forest.peel();
    for_each(kept, [&](const Met& met) {
      if (reply_for(met.edge, forest.flow_of(met)) == Flow{}) bridges_.push(met.edge.ends);
    });
    const std::uint64_t edges = ticket + kept.size();
    forest_edges_.finished().pop_back();
    other_edges_.finished().pop_back();
    return edges;
  }

  Analysis& job_;
  Context& context_;
  std::size_t memory_;
  Windows windows_;
  std::uint32_t rounds_ = 0;
  Buckets<Crossing> waiting_;
  Buckets<Reply> replies_;
  Spools<Met> forest_edges_;  // a spool for each window that has been contracted and not yet expanded
  Spools<Met> other_edges_;
  Spools<Ends> bridges_;
};

// A checkpoint brings its own windows, and is passed over if this cap cannot hold one of those.
struct SavedCirculation {
  void save(CheckpointWriter& out) {
    out.put(method->window_nodes());
    detail::save_part(out, *method);
  }
  void load(CheckpointReader& in) {
    const auto saved = in.get<std::uint32_t>();
    if (saved > std::max<std::uint64_t>(window_nodes, method->window_nodes())) return;
    method.emplace(job, saved, memory);
    detail::load_part(job.context(), in, *method);
  }

  Analysis& job;
  std::uint64_t window_nodes;
  std::size_t memory;
  std::optional<Circulation> method{std::in_place, job, window_nodes, memory};
};

Spools<Ends> find_bridges(Analysis& job) {
  const EdgeLists lists = simple_lists_by_id(job);
  const auto [cursors, window, waiting, replies, sorted] = plan_memory(
      job.context(), {{.least = 3 * kCursorBytes}, {.weight = 7}, {.weight = 1}, {.weight = 1}, {.weight = 1}});
  SavedCirculation saved{job, window / PeeledForest::kBytesANode, waiting};
  job.resume(saved);
  return std::move(saved.method->run(lists));
}

}  // namespace
}  // namespace circulation

std::tuple<> fields_of(const BridgesOptions& /*options*/) { return {}; }

Stats bridges(const Graph& graph, const BridgesOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("bridges", graph, options, settings);
  Spools<circulation::Ends> found = circulation::find_bridges(job);
  job.summarise("bridges", found.size());
  EdgeRows edges(job, job.memory(0.3));
  found.for_each([&](circulation::Ends ends) { edges.push({ends.source, ends.target}); });
  job.write(edges, {}, rows);
  return job.finish();
}

}  // namespace graphmill
