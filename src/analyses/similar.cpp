// For each node, the others that share most of its neighbours, in the simple undirected view.
//
// Two nodes share a neighbour for each path of two edges between them. Every node sends the paths through it to a sort,
// which brings those of each pair together, and a heap keeps each node's best pairs. The paths can far outnumber the
// edges, so a round takes only those from one range of nodes.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "external/reduce_by_node.hpp"
#include "external/spools.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/edge_lists.hpp"
#include "graphmill/error.hpp"
#include "graphmill/learning.hpp"
#include "graphmill/shuffle.hpp"
#include "io/memory_plan.hpp"

namespace graphmill {
namespace similarity {
namespace {

// A round sorts this many paths for each arc that it reads.
constexpr std::uint64_t kRoundPathsAnArc = 2;

// Nodes are ordinals throughout.
struct TwoPath {
  // In place of a path, this degree says that the two are neighbours.
  static constexpr std::uint32_t kAdjacent = 0;

  Node node;
  Node other;
  std::uint32_t degree;  // of `other` for Jaccard's measure, of the node between for Adamic and Adar's, and else 1
};

// The same in half the bytes, and so twice as quick to sort, if `other` and `degree` fit in 32 bits together.
struct PackedPath {
  Node node;
  std::uint32_t other_then_degree;
};

struct Packing {
  template <class Path>
  [[nodiscard]] Path pack(TwoPath path) const {
    if constexpr (std::is_same_v<Path, TwoPath>) {
      return path;
    } else {
      return {path.node, path.other << degree_bits | path.degree};
    }
  }
  [[nodiscard]] static TwoPath unpack(TwoPath path) { return path; }
  [[nodiscard]] TwoPath unpack(PackedPath path) const {
    return {path.node, path.other_then_degree >> degree_bits, path.other_then_degree & ((1U << degree_bits) - 1)};
  }

  unsigned degree_bits = 0;
};

struct Match {
  Node node;
  Node other;
  double score;
};

struct Surroundings {
  std::uint64_t degree;
  std::uint64_t paths;  // that begin here, and a few more
};

// Scores the pairs of one node after another, and keeps the best.
class alignas(64) BestMatches {
 public:
  BestMatches(const SimilarOptions& options, Packing packing, const NodeColumn<Surroundings>& nodes,
              Spools<Match>& found)
      : options_(&options), packing_(packing), nodes_(nodes), found_(&found) {}

  void begin(Node node) {
    degree_ = nodes_[node].degree;
    first_ = kept_.size();
  }
  template <class Path>
  void add(unsigned /*worker*/, std::span<const Path> paths) {
    for (const Path& packed : paths) {
      const TwoPath path = packing_.unpack(packed);
      if (path.other != pair_.other) {
        offer_pair();
        pair_ = path;
      }
      shared_ += options_->measure == Similarity::adamic_adar && path.degree > 1 ? 1 / std::log(path.degree) : 1;
    }
  }
  void end(unsigned /*worker*/) {
    offer_pair();
    std::sort_heap(heap(), kept_.end(), kIsBetter);
  }
  void flush() {
    found_->append(kept_);
    kept_.clear();
  }

 private:
  static constexpr TwoPath kNoPair{kNoNode, kNoNode, TwoPath::kAdjacent};
  static constexpr auto kIsBetter = [](const Match& a, const Match& b) {
    return a.score != b.score ? a.score > b.score : a.other < b.other;
  };

  std::vector<Match>::iterator heap() { return kept_.begin() + static_cast<std::ptrdiff_t>(first_); }

  void offer_pair() {
    const auto [node, other, degree] = std::exchange(pair_, kNoPair);
    double score = std::exchange(shared_, 0);
    if (degree == TwoPath::kAdjacent) return;
    if (options_->measure == Similarity::jaccard) score /= static_cast<double>(degree_ + degree) - score;
    if (kept_.size() - first_ == options_->per_node) {
      if (score <= heap()->score) return;
      std::pop_heap(heap(), kept_.end(), kIsBetter);
      kept_.pop_back();
    }
    kept_.push_back({node, other, score});
    std::push_heap(heap(), kept_.end(), kIsBetter);
  }

  const SimilarOptions* options_;
  Packing packing_;
  NodeReader<Surroundings> nodes_;
  Spools<Match>* found_;
  std::vector<Match> kept_;  // from `first_` on, a heap with the node's worst on top
  std::size_t first_ = 0;
  std::uint64_t degree_ = 0;
  TwoPath pair_ = kNoPair;
  double shared_ = 0;
};

class PairSearch {
 public:
  PairSearch(Analysis& job, const SimilarOptions& options)
      : job_(job), options_(options), lists_(simple_lists_by_id(job)), nodes_(job, job.nodes()) {
    survey();
    warn_if_long();
    packing_.degree_bits = std::bit_width(
        nodes_.fold([&](Surroundings node) { return sent_degree(node.degree, node.degree); }, std::ranges::max));
    if (options.measure == Similarity::jaccard) lists_ = with_target_degrees();
  }

  // Adds the matches of the nodes from `first` on, as many as make a round, and moves `first` past them.
  void run_round(Node& first, Spools<Match>& found) {
    Node end = first;
    std::uint64_t paths = 0;
    for (NodeReader<Surroundings> nodes(nodes_); end < job_.nodes() && paths <= kRoundPathsAnArc * lists_.arcs();
         ++end) {
      paths += nodes[end].paths;
    }
    job_.begin_round("edges", lists_.arcs());
    if (packing_.degree_bits + std::bit_width(job_.nodes()) <= 32) {
      match<PackedPath>(first, end, found);
    } else {
      match<TwoPath>(first, end, found);
    }
    job_.end_round({.active = end - std::exchange(first, end), .messages = paths});
  }

 private:
  [[nodiscard]] bool is_shared(std::uint64_t degree) const { return degree <= options_.max_degree.value_or(degree); }
  [[nodiscard]] std::uint32_t sent_degree(std::uint64_t of_middle, std::uint64_t of_other) const {
    if (options_.measure == Similarity::jaccard) return static_cast<std::uint32_t>(of_other);
    return options_.measure == Similarity::adamic_adar && is_shared(of_middle) ? static_cast<std::uint32_t>(of_middle)
                                                                               : 1;
  }

  void survey() {
    job_.phase("degrees", "edges", lists_.arcs());
    Shuffle<std::uint32_t> degrees(nodes_, job_.memory(1));
    lists_.for_each(job_, [&](unsigned worker, const Edges& out) {
      for (const Node target : out.targets) degrees.send(worker, target, static_cast<std::uint32_t>(out.degree));
    });
    degrees.scatter(nodes_, [&](Surroundings& node, std::uint32_t degree) {
      ++node.degree;
      node.paths += is_shared(degree) ? degree : 1;
    });
  }

  void warn_if_long() {
    constexpr double kPathsAnHour = 1e11;  // for each thread
    const double paths = nodes_.fold([](Surroundings node) { return static_cast<double>(node.paths); }, std::plus{});
    const double hours = paths / kPathsAnHour / job_.threads();
    if (hours < 1) return;
    const auto degree_of = [&](Surroundings node) { return is_shared(node.degree) ? node.degree : 0; };
    job_.warn(fmt::format(
        "similar must sort {:.1e} paths of two edges, which may take {:.0f} hours or more; the largest hub has {} "
        "neighbours, and a lower --max-degree passes over such hubs",
        paths, std::ceil(hours), nodes_.fold(degree_of, std::ranges::max)));
  }

  // Each edge's weight is the degree of its target.
  EdgeLists with_target_degrees() {
    job_.phase("derive", "edges", 2 * lists_.arcs());
    ListBuilder builder(job_, job_.nodes(), Repeats::sum, job_.memory(1));
    lists_.for_each(job_, [&](unsigned worker, const Edges& out) {
      for (const Node target : out.targets) builder.add(worker, target, out.source, static_cast<double>(out.degree));
    });
    return builder.finish();
  }

  template <class Path>
  void match(Node first, Node end, Spools<Match>& found) {
    const unsigned threads = job_.threads();
    // The readers of the lists are gone by the time that the heaps fill, which may have twice the space that they use.
    const std::uint64_t heap_bytes = 2 * sizeof(Match) * std::min(options_.per_node, job_.nodes()) + kCursorBytes;
    const std::uint64_t fixed =
        std::max(2 * threads * lists_.reader_bytes(), (threads + 1) * heap_bytes) + kCursorBytes;
    Sorter<Path> paths(job_, plan_memory(job_.context(), {{.least = fixed}, {.weight = 1}})[1]);
    send_paths(first, end, paths);
    std::vector<BestMatches> reducers;
    while (reducers.size() <= threads) reducers.emplace_back(options_, packing_, nodes_, found);
    reduce_by_node(job_.context(), paths, reducers);
  }

  template <class Path>
  void send_paths(Node first, Node end, Sorter<Path>& paths) {
    std::vector<EdgeReader> hubs;
    while (hubs.size() < job_.threads()) hubs.emplace_back(job_, lists_);
    lists_.for_each(job_, [&](unsigned worker, const Edges& middle) {
      const std::span starts(std::ranges::lower_bound(middle.targets, first),
                             std::ranges::lower_bound(middle.targets, end));
      if (options_.new_only) {
        for (const Node start : starts)
          paths.push(packing_.pack<Path>({start, middle.source, TwoPath::kAdjacent}), worker);
      }
      if (starts.empty() || !is_shared(middle.degree)) return;
      const auto send_to = [&](const Edges& others) {
        for (std::size_t i = 0; i < others.size(); ++i) {
          const std::uint32_t degree = sent_degree(middle.degree, static_cast<std::int64_t>(others.weight(i)));
          for (const Node start : starts) {
            if (start != others.targets[i]) paths.push(packing_.pack<Path>({start, others.targets[i], degree}), worker);
          }
        }
      };
      middle.size() == middle.degree ? send_to(middle) : hubs[worker].for_each_part(middle.source, send_to);
    });
  }

  Analysis& job_;
  const SimilarOptions& options_;
  EdgeLists lists_;
  NodeColumn<Surroundings> nodes_;
  Packing packing_;
};

}  // namespace
}  // namespace similarity

auto fields_of(const SimilarOptions& o) { return std::tie(o.per_node, o.measure, o.new_only, o.max_degree); }

Stats similar(const Graph& graph, const SimilarOptions& options, RowSink& rows, const Settings& settings) {
  if (options.per_node == 0) throw UsageError("--per-node must be 1 or more");
  Analysis job("similar", graph, options, settings);
  Spools<similarity::Match> found(job.context());
  Node done = 0;
  job.resume(done, found);
  if (done < job.nodes()) {
    for (similarity::PairSearch search(job, options); done < job.nodes();) search.run_round(done, found);
  }
  job.summarise("pairs", found.size());
  job.write_table({"node", "other", "score"}, rows, [&](const AddRow& add) {
    found.for_each([&](const similarity::Match& match) {
      const bool counts = options.measure == Similarity::common;
      const Cell score = counts ? Cell(static_cast<std::uint64_t>(match.score)) : Cell(match.score);
      add(std::array<Cell, 3>{Ordinal{match.node}, Ordinal{match.other}, score});
    });
  });
  return job.finish();
}

}  // namespace graphmill
