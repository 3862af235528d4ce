#include "analyses/scc/bypass.hpp"

#include <algorithm>
#include <array>

#include "analyses/scc/marks.hpp"
#include "analyses/scc/tarjan.hpp"
#include "engine/node_access.hpp"

namespace graphmill::strong {
namespace {

// A node with d neighbours is chosen about one time in d, and makes d * d arcs: no more in all than there were.
constexpr std::size_t kMostBypassedDegree = 16;
// A shrink must gain one part in this many.
constexpr std::uint64_t kLeastGain = 16;

enum Side : std::uint64_t { kLeadsToIt, kLedToByIt };

// Walks one of a remainder's lists a node at a time.
class NeighbourWalk {
 public:
  explicit NeighbourWalk(const Spool<Pair>& arcs) : arcs_(arcs.read()) {}

  [[nodiscard]] Node next_node() const { return arcs_.empty() ? kNoNode : high_half(arcs_.front()); }
  // Reads on, and returns the node's neighbours: all, unless next_node() is still the same.
  std::span<const Node> take(Node node) {
    std::size_t size = 0;
    for (; size < taken_.size() && next_node() == node; arcs_.pop()) taken_[size++] = low_half(arcs_.front());
    return {taken_.data(), size};
  }

 private:
  Spool<Pair>::Reader arcs_;
  std::array<Node, kMostBypassedDegree> taken_{};
};

// One attempt to shrink.
class BypassPass {
 public:
  BypassPass(Context& context, const Remainder& remainder, std::uint32_t salt)
      : context_(&context),
        salt_(salt),
        out_(remainder.out),
        in_(remainder.in),
        gone_(context),
        links_(context),
        by_target_(context, context.spare() / 2) {}

  Remainder run() {
    while (std::min(out_.next_node(), in_.next_node()) != kNoNode) visit(std::min(out_.next_node(), in_.next_node()));
    gone_.finish();
    links_.finish();
    by_target_.sort();

    auto gone = gone_.read();
    RemainderBuilder builder(*context_);
    for (; !by_target_.empty(); by_target_.pop()) {
      const Node target = high_half(by_target_.front());
      while (!gone.empty() && gone.front() < target) gone.pop();
      if (gone.empty() || gone.front() != target) builder.add(by_target_.front());
    }
    return builder.finish();
  }

  Spool<WideKey> take_links() { return std::move(links_); }

 private:
  void visit(Node node) {
    const std::span<const Node> sources = in_.take(node);
    std::span<const Node> targets = out_.take(node);
    const bool low_degree = in_.next_node() != node && out_.next_node() != node;
    if (sources.empty() || targets.empty()) {
      gone_.push(node);  // it is on no cycle
    } else if (low_degree && beats(node, sources) && beats(node, targets)) {
      bypass(node, sources, targets);
    } else {
      for (; !targets.empty(); targets = out_.take(node)) connect(node, targets);
    }
    while (in_.next_node() == node) in_.take(node);
    while (out_.next_node() == node) out_.take(node);
  }

  // Of two neighbours only one can win, and neither needs to ask the other.
  [[nodiscard]] bool beats(Node node, std::span<const Node> neighbours) const {
    const auto lot = [&](Node of) { return scramble(colour_of(of) ^ salt_); };
    return std::all_of(neighbours.begin(), neighbours.end(), [&](Node other) { return lot(node) > lot(other); });
  }

  void bypass(Node node, std::span<const Node> sources, std::span<const Node> targets) {
    gone_.push(node);
    for (const Node source : sources) {
      connect(source, targets);
      links_.push({.low = kLeadsToIt, .high = join_halves(source, node)});
    }
    for (const Node target : targets) links_.push({.low = kLedToByIt, .high = join_halves(target, node)});
  }

  void connect(Node source, std::span<const Node> targets) {
    for (const Node target : targets) by_target_.push(join_halves(target, source));
  }

  Context* context_;
  std::uint32_t salt_;
  NeighbourWalk out_;
  NeighbourWalk in_;
  Spool<Node> gone_;
  Spool<WideKey> links_;
  Sorter<Pair> by_target_;
};

}  // namespace

bool Bypasses::shrink(Remainder& remainder) {
  BypassPass pass(*context_, remainder, scramble(layers_.size()));
  Remainder smaller = pass.run();
  if (tarjan_bytes(smaller) * kLeastGain > tarjan_bytes(remainder) * (kLeastGain - 1)) return false;
  remainder = std::move(smaller);
  layers_.push_back(pass.take_links());
  return true;
}

void Bypasses::restore(NodeFile& marks) {
  Sorter<WideKey> by_neighbour(*context_, context_->spare() / 2);
  for (auto links = layers_.back().read(); !links.empty();) by_neighbour.append(links.take());
  by_neighbour.sort();
  layers_.pop_back();

  Sorter<WideKey> by_node(*context_, context_->spare() / 2);
  for (NodeReader<Mark> mark_of(marks); !by_neighbour.empty(); by_neighbour.pop()) {
    const WideKey& link = by_neighbour.front();
    const Node neighbour = high_half(link.high);
    by_node.push(
        {.low = link.low, .high = join_halves(low_half(link.high), mark_of[neighbour].final_component(neighbour))});
  }
  by_node.sort();

  NodeEditor<Mark> mark_of(marks);
  for (Pair leading = join_halves(kNoNode, kNoColour); !by_node.empty(); by_node.pop()) {
    const WideKey& link = by_node.front();
    if (link.low == kLeadsToIt) {
      leading = link.high;
    } else if (link.high == leading) {
      mark_of[high_half(leading)].component = low_half(leading);
    }
  }
  mark_of.finish();
}

void Bypasses::save(CheckpointWriter& out) const {
  out.put(std::uint64_t{layers_.size()});
  for (const Spool<WideKey>& layer : layers_) layer.save(out);
}

void Bypasses::load(CheckpointReader& in) {
  for (auto left = in.get<std::uint64_t>(); left > 0; --left) layers_.push_back(Spool<WideKey>::load(*context_, in));
}

}  // namespace graphmill::strong
