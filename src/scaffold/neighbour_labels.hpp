// The step of label propagation: for each node of an undirected graph, the weight of its edges to each label.
//
// If the labels fit in memory, a node looks its neighbours' up. Otherwise, and always for a hub, each neighbour's label
// goes through a sort. A Visitor sees the same either way, but for the order.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "engine/record_passes.hpp"
#include "external/reduce_by_node.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/edge_lists.hpp"
#include "io/memory_plan.hpp"

namespace graphmill {
namespace neighbour_labels {

// The label kNoNode stands for a node without edges.
struct Vote {
  Node node;
  Node label;
};
struct WeightedVote {
  Node node;
  Node label;
  std::uint64_t weight;
};

template <class Visitor>
struct VoteCounter {
  void begin(Node node) { visitor->begin(node); }
  template <class Record>
  void add(unsigned worker, std::span<const Record> votes) {
    for (const Record& vote : votes) {
      if (vote.label != label) close_label(worker);
      label = vote.label;
      if constexpr (requires { vote.weight; }) {
        weight += vote.weight;
      } else {
        ++weight;
      }
    }
  }
  void end(unsigned worker) {
    close_label(worker);
    visitor->end(worker);
  }
  void close_label(unsigned worker) {
    if (label != kNoNode) visitor->add(worker, label, weight);
    label = kNoNode;
    weight = 0;
  }

  Visitor* visitor;
  alignas(64) Node label = kNoNode;
  std::uint64_t weight = 0;
};

// A hash table for the nodes of one block after another, in one thread.
class alignas(64) LabelTable {
 public:
  static constexpr std::size_t kBytes = kMiB;

  explicit LabelTable(Budget& budget)
      : chosen_(budget, kMaxBlockNodes),
        labels_(budget, kEdges),
        slots_(budget, 2 * kEdges),
        entries_(budget, kEdges) {}

  template <class Label, class Chosen, class Visitor>
  void visit(unsigned worker, const detail::Records& block, const Label* label_of, const Chosen& is_chosen,
             Visitor& visitor) {
    std::size_t count = 0;
    for (std::uint32_t i = 0; i < block.nodes; ++i) {
      chosen_[count] = block.first_node + i;
      count += is_chosen(block.first_node + i) ? 1 : 0;
    }
    // In loops of their own, many of the cache misses are under way at once.
    Node* next = labels_.data();
    for (const Node node : chosen_.span().first(count)) {
      for (const Node target : block.edges(node).targets) {
        __builtin_prefetch(label_of + target);
        *next++ = target;
      }
    }
    for (Node& item : std::span(labels_.data(), next)) item = label_of[item];
    next = labels_.data();
    for (const Node node : chosen_.span().first(count)) {
      const Edges out = block.edges(node);
      visitor.begin(node);
      for (const Entry& entry : add_up(out, std::exchange(next, next + out.size()))) {
        slots_[entry.slot] = 0;
        visitor.add(worker, entry.label, entry.weight);
      }
      visitor.end(worker);
    }
  }

 private:
  static constexpr std::size_t kEdges = EdgeLists::kMostPartEdges;

  struct Entry {
    Node label;
    std::uint32_t slot;
    std::uint64_t weight;
  };

  std::span<const Entry> add_up(const Edges& out, const Node* labels) {
    constexpr std::uint32_t kGolden = 0x9e3779b1;
    const auto mask = static_cast<std::uint32_t>(std::min(std::bit_ceil(8 * out.size() + 1), slots_.size()) - 1);
    std::uint16_t size = 0;
    for (std::size_t i = 0; i < out.size(); ++i) {
      std::uint32_t slot = (labels[i] * kGolden >> 16U) & mask;
      while (slots_[slot] != 0 && entries_[slots_[slot] - 1].label != labels[i]) slot = (slot + 1) & mask;
      if (slots_[slot] == 0) {
        entries_[size] = {labels[i], slot, 0};
        slots_[slot] = ++size;
      }
      entries_[slots_[slot] - 1].weight += static_cast<std::int64_t>(out.weight(i));
    }
    return entries_.span().first(size);
  }

  Buffer<Node> chosen_;
  Buffer<Node> labels_;
  Buffer<std::uint16_t> slots_;  // 0, or one more than a position in entries_
  Buffer<Entry> entries_;
};

template <class Record>
Record vote_of(Node node, Node label, [[maybe_unused]] double weight) {
  if constexpr (std::is_same_v<Record, Vote>) {
    return {node, label};
  } else {
    return {node, label, static_cast<std::uint64_t>(weight)};
  }
}

template <class Record, class Label, class Chosen, class Visitor>
void visit_all(Analysis& job, const EdgeLists& lists, const NodeColumn<Label>& labels, std::size_t memory,
               const Chosen& is_chosen, std::vector<Visitor>& visitors) {
  Context& context = job.context();
  const std::size_t label_bytes = labels.size() * sizeof(Label);
  const bool resident = label_bytes <= memory / 8 * 7;
  Sorter<Record> votes(job, resident ? memory - label_bytes : memory);
  if (resident) {
    const Buffer<Label> label_of(context.budget(), labels.size());
    labels.for_each([&](unsigned /*worker*/, Label label, Node node) { label_of[node] = label; });
    std::vector<LabelTable> tables;
    while (tables.size() < job.threads()) tables.emplace_back(context.budget());
    scan_records(context, lists.routes(), {.weights = lists.has_weights()},
                 [&](unsigned worker, const detail::Records& block) {
                   if (block.hub_degree == 0)
                     return tables[worker].visit(worker, block, label_of.data(), is_chosen, visitors[worker]);
                   const Edges out = block.edges(block.first_node);
                   for (std::size_t i = 0; i < out.size() && is_chosen(out.source); ++i) {
                     votes.push(vote_of<Record>(out.source, label_of[out.targets[i]], out.weight(i)), worker);
                   }
                 });
  } else {
    job.for_each_node(lists.routes(), {.weights = lists.has_weights()}, labels,
                      [&](unsigned worker, Label label, const Edges& out) {
                        if (out.degree == 0 && is_chosen(out.source))
                          votes.push(vote_of<Record>(out.source, kNoNode, 0), worker);
                        for (std::size_t i = 0; i < out.size(); ++i) {
                          if (is_chosen(out.targets[i]))
                            votes.push(vote_of<Record>(out.targets[i], label, out.weight(i)), worker);
                        }
                      });
  }
  std::vector<VoteCounter<Visitor>> counters;
  counters.reserve(visitors.size());
  for (Visitor& visitor : visitors) counters.push_back({&visitor});
  reduce_by_node(context, votes, counters);
}

}  // namespace neighbour_labels

// Shares the spare memory between whatever the visitors fill and weigh_neighbour_labels(). Each visitor reads
// `columns`.
inline std::array<std::size_t, 2> plan_neighbour_labels(Analysis& job, const EdgeLists& lists, std::size_t columns) {
  // A reader holds one page, and labels and sizes are narrow.
  constexpr std::size_t kNarrowReaderBytes = kCursorBytes / 4;
  const std::size_t a_thread =
      lists.reader_bytes() + neighbour_labels::LabelTable::kBytes + (columns + 1) * kNarrowReaderBytes;
  const std::size_t spare = spare_after(job.context(), job.threads() * a_thread + columns * kNarrowReaderBytes);
  return {spare / 5, spare - spare / 5};
}

// Weights are whole numbers. make() gives a Visitor for each thread, and one more. For each node that is_chosen(), one
// of them gets begin(node), then add(worker, label, weight) for each distinct label in no set order, and then
// end(worker).
template <class Label, class Chosen, class Make>
void weigh_neighbour_labels(Analysis& job, const EdgeLists& lists, const NodeColumn<Label>& labels, std::size_t memory,
                            const Chosen& is_chosen, const Make& make) {
  std::vector<decltype(make())> visitors;
  while (visitors.size() <= job.threads()) visitors.push_back(make());
  if (lists.has_weights()) {
    neighbour_labels::visit_all<neighbour_labels::WeightedVote>(job, lists, labels, memory, is_chosen, visitors);
  } else {
    neighbour_labels::visit_all<neighbour_labels::Vote>(job, lists, labels, memory, is_chosen, visitors);
  }
}

}  // namespace graphmill
