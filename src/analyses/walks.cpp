// Random walks from every node. A round moves all walkers one step: they are sorted by node, and so meet the edges in
// one pass. At the end their trails are sorted by walk.
//
// A step is drawn from the seed, the walk and the step's number, among the edges in id order, and so from nothing else.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "external/reduce_by_node.hpp"
#include "external/spools.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/edge_lists.hpp"
#include "graphmill/error.hpp"
#include "graphmill/learning.hpp"
#include "io/memory_plan.hpp"
#include "output/random_edges.hpp"
#include "results/list_rows.hpp"

namespace graphmill {
namespace walking {
namespace {

// One node's edges laid end to end, each as long as its weight, so that a point drawn on that line picks one.
class alignas(64) EdgeLine {
 public:
  static std::size_t bytes(const EdgeLists& lists) {
    return lists.reader_bytes() + (lists.has_weights() ? EdgeLists::kMostPartEdges * sizeof(double) : 0);
  }

  EdgeLine(Analysis& job, const EdgeLists& lists)
      : lists_(job, lists), ends_(job.context().budget(), lists.has_weights() ? EdgeLists::kMostPartEdges : 0) {}

  bool is_hub(Node node) { return lists_[node].size() != lists_[node].degree; }

  // Calls take() for each part of the node's edges, unless it is a dead end.
  template <class Take>
  void for_each_part(Node node, const Take& take) {
    scale_ = 1;
    measure(node);
    if (std::isinf(length_)) {
      scale_ = kHugeScale;
      measure(node);
    }
    if (length_ == 0) return;
    end_ = 0;
    lists_.for_each_part(node, [&](const Edges& part) {
      targets_ = part.targets;
      begin_ = end_;
      if (ends_.empty()) end_ += static_cast<double>(part.size());
      for (std::size_t i = 0; i < part.size() && !ends_.empty(); ++i) ends_[i] = end_ += part.weight(i) * scale_;
      take();
    });
  }
  // These are for take(). A draw is from 0 up to 1.
  [[nodiscard]] bool part_has(double draw) const { return point_at(draw) < end_; }
  [[nodiscard]] Node target_at(double draw) const {
    const double point = point_at(draw);
    if (ends_.empty()) return targets_[static_cast<std::int64_t>(point - begin_)];
    return targets_[std::upper_bound(ends_.data(), ends_.data() + targets_.size(), point) - ends_.data()];
  }

 private:
  static constexpr double kHugeScale = 0x1p-100;

  void measure(Node node) {
    length_ = ends_.empty() ? static_cast<double>(lists_[node].degree) : 0;
    if (ends_.empty()) return;
    lists_.for_each_part(node, [&](const Edges& part) {
      for (std::size_t i = 0; i < part.size(); ++i) length_ += part.weight(i) * scale_;
    });
  }
  // Only on a subnormal line can the product round up to its end.
  [[nodiscard]] double point_at(double draw) const { return draw * length_ < length_ ? draw * length_ : 0; }

  EdgeReader lists_;
  Buffer<double> ends_;  // of the part's edges, if they have weights
  std::span<const Node> targets_;
  double scale_ = 1;
  double length_ = 0;
  double begin_ = 0;
  double end_ = 0;
};

// Nodes are ordinals throughout. Walk is the narrowest type that numbers all walks.
template <class Walk>
class Walkers {
 public:
  Walkers(Analysis& job, const WalksOptions& options, EdgeLists lists)
      : job_(job), options_(options), lists_(std::move(lists)), trail_(job.context(), job.threads()) {}

  void run(RowSink& rows) {
    walk();
    const std::uint64_t walks = job_.nodes() * options_.per_node;
    job_.summarise("walks", walks);
    job_.summarise("steps", trail_.size() - walks);
    job_.phase("sort", "steps", trail_.size());
    ListRows lists(job_.context(), job_.store(), options_.length, job_.memory(1));
    std::vector<Spool<Visit>> spools = std::move(trail_.finished());
    job_.context().for_each(spools.size(), [&](unsigned worker, std::uint64_t number) {
      const Spool<Visit> spool = std::move(spools[number]);
      for (auto reader = spool.read(); !reader.empty();) {
        const std::span<const Visit> visits = reader.take();
        for (const Visit& visit : visits) lists.add(worker, visit.walk, visit.position, Ordinal{visit.node});
        job_.advance(visits.size());
      }
    });
    lists.write("walk", walks, rows);
  }

 private:
  struct Walker {
    Node node;
    Walk walk;
  };
  // Those at a hub are sorted by their draws, and so meet its parts in order.
  struct HubWalker {
    Node node;
    double draw;
    Walk walk;
  };
  struct Visit {
    Walk walk;
    Node node;
    std::uint32_t position;
  };

  // Between rounds, the trail has all positions below `done_`. A resumed run takes the last step again.
  void walk() {
    const bool resumed = job_.resume(done_, trail_);
    const std::size_t fixed = job_.threads() * (EdgeLine::bytes(lists_) + kCursorBytes);
    const auto [lines, these, next, hubs] =
        plan_memory(job_.context(), {{.least = fixed}, {.weight = 3}, {.weight = 3}, {.weight = 1}});
    Sorter<Walker> walkers(job_, these);
    if (resumed) {
      trail_.for_each([&](const Visit& visit) {
        if (visit.position + 1 == done_) walkers.push({visit.node, visit.walk});
      });
      walkers = step(std::move(walkers), done_ - 1, next, hubs);
    } else {
      NodeColumn<bool>(job_).for_each([&](unsigned worker, bool /*state*/, Node node) {
        for (std::uint64_t i = 0; i < options_.per_node; ++i)
          walkers.push({node, static_cast<Walk>(node * options_.per_node + i)}, worker);
      });
    }
    job_.expect_rounds(options_.length);
    while (const std::uint64_t active = walkers.size()) {
      job_.begin_round("walkers", active);
      walkers = step(std::move(walkers), done_, next, hubs);
      ++done_;
      job_.end_round({.active = active, .messages = walkers.size()});
    }
  }

  [[nodiscard]] double draw(Walk walk, std::uint32_t position) const {
    const std::uint64_t word = random_word(random_word(avalanche(~options_.seed), walk), position);
    return static_cast<double>(static_cast<std::int64_t>(word >> 11U)) * 0x1p-53;
  }

  Sorter<Walker> step(Sorter<Walker> walkers, std::uint32_t position, std::size_t next_bytes, std::size_t hub_bytes) {
    Sorter<Walker> moved(job_, next_bytes);
    Sorter<HubWalker> at_hubs(job_, hub_bytes);
    std::vector<EdgeLine> lines;
    while (lines.size() < job_.threads()) lines.emplace_back(job_, lists_);

    walkers.sort();
    walkers.for_each_batch([&](unsigned worker, std::uint64_t /*number*/, std::span<const Walker> batch) {
      job_.advance(batch.size());
      if (position == done_) {
        for (const auto [node, walk] : batch) trail_.push({walk, node, position}, worker);
      }
      EdgeLine& line = lines[worker];
      while (!batch.empty() && position + 1 < options_.length) {
        const std::span<const Walker> here = take_first_node(batch);
        if (const Node node = here[0].node; line.is_hub(node)) {
          for (const Walker& walker : here) at_hubs.push({node, draw(walker.walk, position), walker.walk}, worker);
        } else {
          line.for_each_part(node, [&] {
            for (const Walker& walker : here)
              moved.push({line.target_at(draw(walker.walk, position)), walker.walk}, worker);
          });
        }
      }
    });

    EdgeLine& line = lines[0];
    for (at_hubs.sort(); !at_hubs.empty();) {
      const auto is_here = [&, hub = at_hubs.front().node] { return !at_hubs.empty() && at_hubs.front().node == hub; };
      line.for_each_part(at_hubs.front().node, [&] {
        for (; is_here() && line.part_has(at_hubs.front().draw); at_hubs.pop()) {
          moved.push({line.target_at(at_hubs.front().draw), at_hubs.front().walk});
        }
      });
      while (is_here()) at_hubs.pop();
    }
    return moved;
  }

  Analysis& job_;
  const WalksOptions& options_;
  EdgeLists lists_;
  Spools<Visit> trail_;
  std::uint32_t done_ = 0;
};

}  // namespace
}  // namespace walking

auto fields_of(const WalksOptions& o) { return std::tie(o.per_node, o.length, o.weighted, o.seed); }

Stats walks(const Graph& graph, const WalksOptions& options, RowSink& rows, const Settings& settings) {
  constexpr std::uint64_t kMostWalks = std::uint64_t{1} << 48U;
  if (options.length == 0 || options.length > kLongestWalk) {
    throw UsageError(fmt::format("--length must be from 1 to {}", kLongestWalk));
  }
  if (const std::uint64_t most = kMostWalks / graph.info().nodes; options.per_node == 0 || options.per_node > most) {
    throw UsageError(fmt::format("--per-node must be from 1 to {} on this graph", most));
  }
  Analysis job("walks", graph, options, settings);
  const bool weighted =
      options.weighted && job.use_weights({.by_option = true, .if_negative = "leave out --weighted to ignore them"});
  EdgeLists lists = lists_by_id(job, weighted);
  if (job.nodes() * options.per_node <= std::numeric_limits<std::uint32_t>::max()) {
    walking::Walkers<std::uint32_t>(job, options, std::move(lists)).run(rows);
  } else {
    walking::Walkers<std::uint64_t>(job, options, std::move(lists)).run(rows);
  }
  return job.finish();
}

}  // namespace graphmill
