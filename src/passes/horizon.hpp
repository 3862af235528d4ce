// How far a search has to look: to the user's limit or, once every target has been reached, to the farthest of them.
// Distances only fall, so the horizon only closes in, and every distance within it ends up exact.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <functional>
#include <limits>
#include <mutex>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "engine/cluster/ranks.hpp"
#include "graphmill/program.hpp"

namespace graphmill {

inline constexpr double kUnreached = std::numeric_limits<double>::infinity();

// A count of hops is unreached at its greatest value.
inline double real_distance(std::uint32_t hops) { return hops == ~std::uint32_t{0} ? kUnreached : hops; }
inline double real_distance(double distance) { return distance; }

// Safe to share between threads.
class Horizon {
 public:
  explicit Horizon(double limit = kUnreached, const std::vector<Vertex>& targets = {})
      : limit_(limit), distances_(targets.size(), kUnreached), ordered_(distances_.begin(), distances_.end()) {
    for (const Vertex& target : targets) targets_.push_back(target.node);
    std::sort(targets_.begin(), targets_.end());
  }

  [[nodiscard]] double limit() const { return limit_.load(std::memory_order_relaxed); }

  // A node has been offered this distance.
  void note(Node node, double distance) {
    if (!targets_.empty()) note_if_target(node, distance);
  }

  // Each rank learns what the others have noted. Not while a round runs.
  void share(Ranks& ranks) {
    using Some = std::array<double, 256>;
    for (std::size_t first = 0; first < targets_.size() && ranks.count() > 1; first += Some().size()) {
      Some own{};
      const std::size_t count = std::min(own.size(), targets_.size() - first);
      std::copy_n(&distances_[first], count, own.begin());
      for (const Some& noted : ranks.gather(own)) {
        for (std::size_t i = 0; i < count; ++i) note(targets_[first + i], noted[i]);
      }
    }
  }

  // The search goes on with other numbers for its nodes. Not while it runs.
  void renumber(const std::function<Node(Node)>& new_number) {
    std::vector<std::pair<Node, double>> moved;
    moved.reserve(targets_.size());
    for (std::size_t i = 0; i < targets_.size(); ++i) moved.emplace_back(new_number(targets_[i]), distances_[i]);
    std::sort(moved.begin(), moved.end());
    for (std::size_t i = 0; i < moved.size(); ++i) std::tie(targets_[i], distances_[i]) = moved[i];
  }

 private:
  void note_if_target(Node node, double distance) {
    const auto found = std::lower_bound(targets_.begin(), targets_.end(), node);
    if (found == targets_.end() || *found != node) return;
    const std::lock_guard lock(mutex_);
    double& known = distances_[found - targets_.begin()];
    if (distance >= known) return;
    ordered_.erase(ordered_.find(std::exchange(known, distance)));
    ordered_.insert(distance);
    limit_ = std::min(limit(), *ordered_.rbegin());
  }

  std::atomic<double> limit_;
  std::vector<Node> targets_;
  std::mutex mutex_;
  std::vector<double> distances_;  // of targets_
  std::multiset<double> ordered_;  // the same
};

}  // namespace graphmill
