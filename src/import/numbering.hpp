// From users' ids to node numbers: by falling class and, within a class, in id order.
// There are four methods, from the fastest to the most general, and all give the same numbers.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>

#include "import/node_writer.hpp"
#include "store/arc_sorter.hpp"

namespace graphmill {

class IntegerEdges;

// Holds the edges of an input. Call each function once, in this order.
class Numbering {
 public:
  using TakeArcs = std::function<void(unsigned worker, const ArcBatch& arcs)>;

  virtual ~Numbering() = default;
  [[nodiscard]] virtual std::uint64_t edges() const = 0;
  // Gives every node to `ids`, using all spare memory. What is spare afterwards, translate() does not need.
  virtual void number(NodeWriter& ids) = 0;
  // Hands over every edge once, from all workers, and reports progress in edges.
  virtual void translate(const TakeArcs& take) = 0;
};

// Dense integers with two bytes of memory each.
bool suits_table(const Context& context, const IntegerEdges& edges);
std::unique_ptr<Numbering> number_by_table(Context& context, std::unique_ptr<IntegerEdges> edges);

// Dense integers, up to some dozens of times as many, through the page cache.
bool suits_windows(const Context& context, const IntegerEdges& edges);
std::unique_ptr<Numbering> number_by_windows(Context& context, std::unique_ptr<IntegerEdges> edges);

// Dense integers, as many as a graph can have nodes.
bool suits_shuffle(const IntegerEdges& edges);
std::unique_ptr<Numbering> number_by_shuffle(Context& context, std::unique_ptr<IntegerEdges> edges);
// Any integers.
std::unique_ptr<Numbering> number_by_hashing(Context& context, std::unique_ptr<IntegerEdges> edges);

// Names need no choice of method, so they go straight to theirs as they are read.
class NamedEdges : public EdgeSink {
 public:
  static std::unique_ptr<NamedEdges> make(Context& context, const Reading& reading, const Inputs& inputs);
  // For ScratchCheckpoints: what save() wrote, after finish().
  static std::unique_ptr<NamedEdges> load(Context& context, const Reading& reading, CheckpointReader& in);
  virtual void finish() = 0;
  virtual void save(CheckpointWriter& out) = 0;
  virtual std::unique_ptr<Numbering> take_numbering() = 0;
};

// How far ahead to fetch a slot of a table that is larger than the cache. Nearer measured slower, and further no
// faster.
inline constexpr std::size_t kSlotsAhead = 96;

// A number for each class.
using PerClass = std::array<Node, kClasses>;

constexpr void add_each(PerClass& to, const PerClass& amounts) {
  for (unsigned c = 0; c < kClasses; ++c) to[c] += amounts[c];
}

constexpr Side target_side(const Reading& reading) { return reading.bipartite ? Side::right : Side::left; }

}  // namespace graphmill
