// Merges sorted arcs that differ in nothing but weight.
//
// A sum of weights is exact, and rounded once. What the rounding leaves over is put aside as further arcs, so that a
// later import can add to the sum and round it as if it had seen every addend.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>

#include "graphmill/error.hpp"
#include "graphmill/input.hpp"
#include "store/exact_sum.hpp"

namespace graphmill {

// Layout is an ArcLayout. One for each thread, and one for the repeats that span slices.
template <class Layout>
class RepeatMerger {
 public:
  using Key = typename Layout::Key;
  using TakeRemainder = std::function<void(const Key& arc)>;

  RepeatMerger(Duplicates rule, const TakeRemainder& take) : rule_(rule), take_(&take) {}

  [[nodiscard]] std::uint64_t arcs_merged() const { return arcs_merged_; }
  [[nodiscard]] std::uint64_t loops_merged() const { return loops_merged_; }
  [[nodiscard]] bool weights_lost() const { return weights_lost_; }

  // How many arcs at the front are to become one.
  [[nodiscard]] std::size_t count_leading(std::span<const Key> keys) const {
    if (rule_ == Duplicates::keep) return 0;
    const auto repeats_first = [&](const Key& key) { return Layout::repeats(keys[0], key); };
    return static_cast<std::size_t>(std::partition_point(keys.begin(), keys.end(), repeats_first) - keys.begin());
  }

  // Returns how many arcs are left, at the front.
  std::size_t merge_all(std::span<Key> keys) {
    if (rule_ == Duplicates::keep || keys.empty()) return keys.size();
    Key* kept = keys.data();
    const Key* const end = keys.data() + keys.size();
    for (const Key* next = kept + 1; next != end;) {
      if (Layout::repeats(*kept, *next)) [[unlikely]] {
        const Key* const first = next++;
        while (next != end && Layout::repeats(*kept, *next)) ++next;
        *kept = merge(*kept, {first, next});
      } else {
        *++kept = *next++;
      }
    }
    return static_cast<std::size_t>(kept - keys.data()) + 1;
  }

  // The repeats come in ascending order of weight. `kept` may be what the last call returned.
  Key merge(const Key& kept, std::span<const Key> repeats) {
    (Layout::source(kept) == Layout::target(kept) ? loops_merged_ : arcs_merged_) += repeats.size();
    if (!Layout::kWeighted || repeats.empty()) return kept;
    if (rule_ != Duplicates::sum && Layout::weight(repeats.back()) != Layout::weight(kept)) weights_lost_ = true;
    if (rule_ == Duplicates::min) return kept;
    if (rule_ == Duplicates::max) return repeats.back();
    if (!Layout::repeats(last_, kept)) finish();
    last_ = kept;
    add(kept);
    for (const Key& repeat : repeats) add(repeat);
    return with_weight(sum_.take());
  }

  // Takes the place of `other`, whose last arc may have more repeats to come.
  void go_on_from(RepeatMerger& other) {
    finish();
    std::swap(sum_, other.sum_);
    last_ = other.last_;
  }

  // Ends the last sum.
  void finish() {
    while (!sum_.is_zero()) (*take_)(with_weight(sum_.take()));
  }

 private:
  void add(const Key& arc) {
    if (sum_.add(Layout::weight(arc))) return;
    throw InputError(
        "the weights of a repeated edge add up to more than a double can hold; scale them down, or "
        "use --duplicates min, max or keep");
  }
  [[nodiscard]] Key with_weight(double weight) const {
    return Layout::key(Layout::source(last_), Layout::target(last_), weight, Layout::time(last_));
  }

  Duplicates rule_;
  const TakeRemainder* take_;
  std::uint64_t arcs_merged_ = 0;
  std::uint64_t loops_merged_ = 0;
  bool weights_lost_ = false;
  Key last_{};
  ExactSum sum_;  // what the weight of last_ leaves over
};

}  // namespace graphmill
