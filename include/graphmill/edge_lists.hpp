// Graphs that an analysis makes for itself, such as a contracted one, and plain access to the edges of any.
//
//   ListBuilder builder(job, groups, Repeats::sum, job.memory(0.5));
//   lists.for_each(job, [&](unsigned worker, const Edges& out) { ... builder.add(worker, source, target, weight); });
//   const EdgeLists between_groups = builder.finish();
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "graphmill/analysis.hpp"

namespace graphmill {

// Each node's edges, sorted by target, in compressed blocks on disk. Copies share them. Rounds run along its routes().
class EdgeLists {
 public:
  // The most edges that come at once. A hub has more, and comes in parts.
  static constexpr std::size_t kMostPartEdges = 32'768;
  // The most that a EdgeReader takes, or one thread of for_each(), with weights and without.
  static constexpr std::size_t kReaderBytes = std::size_t{1200} << 10;
  static constexpr std::size_t kWeightedReaderBytes = std::size_t{1800} << 10;

  // Edges::weight() is 1 unless `weights` is set and the arcs have any.
  explicit EdgeLists(Routes::value_type route, bool weights = false);

  [[nodiscard]] Routes routes() const { return {arcs_}; }
  [[nodiscard]] std::uint64_t nodes() const;
  // An undirected edge counts at both ends.
  [[nodiscard]] std::uint64_t arcs() const;
  [[nodiscard]] bool has_weights() const { return weights_; }
  [[nodiscard]] bool has_repeats() const;
  [[nodiscard]] std::size_t reader_bytes() const { return weights_ ? kWeightedReaderBytes : kReaderBytes; }

  // As Analysis::for_each_node().
  template <class Take>
  void for_each(Analysis& job, const Take& take) const {
    job.for_each_node(routes(), {.weights = weights_}, take);
  }

 private:
  friend class EdgeReader;

  Routes::value_type arcs_;
  bool weights_;
};

// The job's graph with each node's Ordinal as its number, for methods whose result depends on the order of nodes or
// edges. Like the reversed view, it is derived with all spare memory when first needed, and kept with the graph. It has
// no times.
EdgeLists lists_by_id(Analysis& job, bool weights);
// The same, undirected and without weights, self-loops or repeats.
EdgeLists simple_lists_by_id(Analysis& job);

// Reads single nodes' edges, in one thread: quickly in ascending order. Movable.
class EdgeReader {
 public:
  EdgeReader(Analysis& job, const EdgeLists& lists);
  EdgeReader(EdgeReader&& other) noexcept;
  EdgeReader& operator=(EdgeReader&& other) noexcept;
  ~EdgeReader();

  // The node's edges, or the first part of them. They last until the next call.
  Edges operator[](Node node) {
    if (node - block_.first_node >= block_.nodes || !block_.first) seek(node);
    return block_.edges(node);
  }
  // Calls take(edges) for each part in turn.
  template <class Take>
  void for_each_part(Node node, const Take& take) {
    const Edges first = (*this)[node];
    take(first);
    for (std::uint64_t left = first.degree - first.size(); left > 0; left -= block_.edges(node).size()) {
      advance();
      take(block_.edges(node));
    }
  }

 private:
  struct Scan;
  void seek(Node node);
  void advance();

  std::unique_ptr<Scan> scan_;
  detail::Records block_;
};

// What becomes of edges with the same ends: one without a weight, or one with the sum of theirs.
enum class Repeats { merge, sum };

// Makes EdgeLists in scratch from edges in any order, by an external sort.
class ListBuilder {
 public:
  // It takes `memory` bytes, or a small floor; and during finish() all that is spare.
  ListBuilder(Analysis& job, std::uint64_t nodes, Repeats repeats, std::size_t memory);
  ListBuilder(const ListBuilder&) = delete;
  ListBuilder& operator=(const ListBuilder&) = delete;
  ~ListBuilder();

  // From all threads at once.
  void add(unsigned worker, Node source, Node target, double weight = 1) {
    Batch& batch = batches_[worker];
    batch.sources[batch.size] = source;
    batch.targets[batch.size] = target;
    batch.weights[batch.size] = weight;
    if (++batch.size == Batch::kEdges) flush(worker);
  }
  EdgeLists finish();

 private:
  struct alignas(64) Batch {
    static constexpr std::size_t kEdges = 256;
    std::array<Node, kEdges> sources;
    std::array<Node, kEdges> targets;
    std::array<double, kEdges> weights;
    std::size_t size = 0;
  };
  struct Sort;
  void flush(unsigned worker);

  std::vector<Batch> batches_;
  std::unique_ptr<Sort> sort_;
};

}  // namespace graphmill
