// How far a search has to look: to the user's limit or, once every target has been reached, to the farthest of them.
// Distances only fall, so the bound only closes in, and every distance within it ends up exact.
#pragma once

#include <atomic>
#include <functional>
#include <limits>
#include <mutex>
#include <set>
#include <vector>

#include "graphmill/program.hpp"

namespace graphmill {

class Ranks;

using Hops = std::uint32_t;

inline constexpr double kUnreached = std::numeric_limits<double>::infinity();

// A count of hops is unreached at its greatest value.
inline double real_distance(Hops hops) { return hops == ~Hops{0} ? kUnreached : hops; }
inline double real_distance(double distance) { return distance; }

// Safe to share between threads.
class DistanceBound {
 public:
  [[nodiscard]] double limit() const { return limit_.load(std::memory_order_relaxed); }
  // A node has been offered this distance.
  void note(Node node, double distance) {
    if (!targets_.empty()) note_if_target(node, distance);
  }

  // The rest is for graphmill's own use, between rounds.
  void reset(double limit, const std::vector<Vertex>& targets);
  // Each rank learns what the others have noted.
  void share(Ranks& ranks);
  // The search goes on with other numbers for its nodes.
  void renumber(const std::function<Node(Node)>& new_number);

 private:
  void note_if_target(Node node, double distance);

  std::atomic<double> limit_ = kUnreached;
  std::vector<Node> targets_;
  std::mutex mutex_;
  std::vector<double> distances_;  // of targets_
  std::multiset<double> ordered_;  // the same
};

}  // namespace graphmill
