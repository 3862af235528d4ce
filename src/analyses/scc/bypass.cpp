#include "analyses/scc/bypass.hpp"

#include <algorithm>
#include <array>

#include "analyses/scc/marks.hpp"
#include "analyses/scc/tarjan.hpp"

namespace graphmill::strong {
namespace {

// A node with d neighbours is chosen about one time in d, and makes d * d arcs: no more in all than there were.
constexpr std::size_t kMostBypassedDegree = 16;
// A shrink must gain one part in this many.
constexpr std::uint64_t kLeastGain = 16;

// Walks one of a remainder's lists a node at a time.
class NeighbourWalk {
 public:
  explicit NeighbourWalk(const Spool<ListedArc>& arcs) : arcs_(arcs.read()) {}

  [[nodiscard]] Node next_node() const { return arcs_.empty() ? kNoNode : arcs_.front().node; }
  // Reads on, and returns the node's neighbours: all, unless next_node() is still the same.
  std::span<const Node> take(Node node) {
    std::size_t size = 0;
    for (; size < taken_.size() && next_node() == node; arcs_.pop()) taken_[size++] = arcs_.front().neighbour;
    return {taken_.data(), size};
  }

 private:
  Spool<ListedArc>::Reader arcs_;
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
      const Node target = by_target_.front().node;
      while (!gone.empty() && gone.front() < target) gone.pop();
      if (gone.empty() || gone.front() != target) builder.add(by_target_.front());
    }
    return builder.finish();
  }

  Spool<Link> take_links() { return std::move(links_); }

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

  // Of two neighbours only one can win, and each can tell by itself.
  [[nodiscard]] bool beats(Node node, std::span<const Node> neighbours) const {
    const auto priority = [&](Node of) { return scramble(colour_of(of) ^ salt_); };
    return std::all_of(neighbours.begin(), neighbours.end(),
                       [&](Node other) { return priority(node) > priority(other); });
  }

  void bypass(Node node, std::span<const Node> sources, std::span<const Node> targets) {
    gone_.push(node);
    for (const Node source : sources) {
      connect(source, targets);
      links_.push({node, source, Side::leads_to_it});
    }
    for (const Node target : targets) links_.push({node, target, Side::led_to_by_it});
  }

  void connect(Node source, std::span<const Node> targets) {
    for (const Node target : targets) by_target_.push({target, source});
  }

  Context* context_;
  std::uint32_t salt_;
  NeighbourWalk out_;
  NeighbourWalk in_;
  Spool<Node> gone_;
  Spool<Link> links_;
  Sorter<ListedArc> by_target_;
};

}  // namespace

bool Bypasses::shrink(Remainder& remainder) {
  BypassPass pass(job_->context(), remainder, scramble(layers_.size()));
  Remainder smaller = pass.run();
  if (tarjan_bytes(smaller) * kLeastGain > tarjan_bytes(remainder) * (kLeastGain - 1)) return false;
  remainder = std::move(smaller);
  layers_.push_back(pass.take_links());
  return true;
}

void Bypasses::restore(NodeColumn<Mark>& marks) {
  struct Bordering {
    Node node;
    Colour component;
    Side side;
  };
  const std::size_t half = job_->memory(0.5);
  Sorter<Bordering> by_node(*job_, half);
  const auto produce = [&](const auto& probe) {
    for (auto links = layers_.back().read(); !links.empty(); links.pop())
      probe(0, links.front().neighbour, links.front());
  };
  join<Link>(marks, half, produce, [&](unsigned worker, Mark mark, Node neighbour, const Link& link) {
    by_node.push({link.node, mark.final_component(neighbour), link.side}, worker);
  });
  layers_.pop_back();
  by_node.sort();

  NodeEditor<Mark> mark_of(marks);
  for (Bordering leading{kNoNode, kNoColour, {}}; !by_node.empty();) {
    if (const Bordering next = by_node.take(); next.side == Side::leads_to_it) {
      leading = next;
    } else if (next.node == leading.node && next.component == leading.component) {
      mark_of[next.node].component = next.component;
    }
  }
  mark_of.finish();
}

void Bypasses::save(CheckpointWriter& out) const {
  out.put(std::uint64_t{layers_.size()});
  for (const Spool<Link>& layer : layers_) layer.save(out);
}

void Bypasses::load(CheckpointReader& in) {
  for (auto left = in.get<std::uint64_t>(); left > 0; --left) layers_.push_back(Spool<Link>::load(job_->context(), in));
}

}  // namespace graphmill::strong
