#include "graphmill/distance_bound.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "external/cluster/ranks.hpp"

namespace graphmill {

void DistanceBound::reset(double limit, const std::vector<Vertex>& targets) {
  limit_ = limit;
  targets_.clear();
  for (const Vertex& target : targets) targets_.push_back(target.node);
  std::ranges::sort(targets_);
  distances_.assign(targets_.size(), kUnreached);
  ordered_ = {distances_.begin(), distances_.end()};
}

void DistanceBound::share(Ranks& ranks) {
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

void DistanceBound::renumber(const std::function<Node(Node)>& new_number) {
  std::vector<std::pair<Node, double>> moved;
  moved.reserve(targets_.size());
  for (std::size_t i = 0; i < targets_.size(); ++i) moved.emplace_back(new_number(targets_[i]), distances_[i]);
  std::sort(moved.begin(), moved.end());
  for (std::size_t i = 0; i < moved.size(); ++i) std::tie(targets_[i], distances_[i]) = moved[i];
}

void DistanceBound::note_if_target(Node node, double distance) {
  const auto found = std::lower_bound(targets_.begin(), targets_.end(), node);
  if (found == targets_.end() || *found != node) return;
  const std::lock_guard lock(mutex_);
  double& known = distances_[found - targets_.begin()];
  if (distance >= known) return;
  ordered_.erase(ordered_.find(std::exchange(known, distance)));
  ordered_.insert(distance);
  limit_ = std::min(limit(), *ordered_.rbegin());
}

}  // namespace graphmill
