// Reaches the tolerance in fewer rounds, by reduced-rank extrapolation. On a crawl the error soon lies in a few slow
// directions. Of the ranks after every second round, it finds the mix of the last few that the next rounds would move
// least, and goes on from that. The rounds themselves stay plain, so the tolerance is tested as ever.
//
// With ranks x0 to x3 and their steps u0 to u2, it minimises |u2 + a (u0 - u2) + b (u1 - u2)| and takes
// x3 + a (x1 - x3) + b (x2 - x3). The inner products are exact integers, so a and b are the same at any settings.
#pragma once

#include <vector>

#include "analyses/pagerank/mass.hpp"
#include "graphmill/analysis.hpp"

namespace graphmill::ranking {

template <class State>
class Extrapolation {
 public:
  // Without jumps the limit depends on the start, and cutting off a negative rank would move it.
  Extrapolation(Analysis& job, NodeColumn<State>& ranks, const PageRankOptions& options)
      : job_(&job),
        ranks_(&ranks),
        damping_(options.damping),
        course_{.stage = !options.iterations && damping_ < 1 ? Stage::watching : Stage::given_up} {}

  // The number of rounds after which step() is next due.
  [[nodiscard]] std::uint64_t next_stop() const {
    return course_.stage == Stage::given_up ? kNoRoundLimit : (course_.stops + 1) * kRoundsAStop;
  }

  // `change` is that of the last round.
  void step(double change) {
    ++course_.stops;
    if (course_.stage == Stage::watching) {
      if (change < kFastFall * std::exchange(course_.change, change)) return;
      course_ = {.stage = Stage::extrapolating, .stops = course_.stops};
    }
    job_->phase("extrapolate");
    if (earlier_.size() < kEarlierRanks) return earlier_.push_back(ranks_->copy());

    // Plain rounds are sure to cut the change by the damping. If the last mix did worse, there are no more.
    double promised = std::exchange(course_.change, change);
    for (std::uint64_t round = 0; round < (kEarlierRanks + 1) * kRoundsAStop; ++round) promised *= damping_;
    if (change <= promised) {
      mix();
    } else {
      course_.stage = Stage::given_up;
    }
    earlier_.clear();
  }

  void save(CheckpointWriter& out) const {
    out.put(course_);
    out.put(earlier_.size());
    for (const NodeColumn<State>& ranks : earlier_) ranks.save(out);
  }
  void load(CheckpointReader& in) {
    course_ = in.get<Course>();
    for (auto count = in.get<std::size_t>(); count > 0; --count) earlier_.emplace_back(*job_).load(in);
  }

 private:
  static constexpr std::uint64_t kRoundsAStop = 2;
  static constexpr std::size_t kEarlierRanks = 3;
  // While the change falls below this share of itself from stop to stop, the rounds need no help.
  static constexpr double kFastFall = 0.15;
  // Below this, two directions are as good as one.
  static constexpr double kLeastSineSquared = 1e-10;

  enum class Stage : std::uint64_t { watching, extrapolating, given_up };
  struct Course {
    Stage stage = Stage::watching;
    std::uint64_t stops = 0;
    double change = 2;  // at the last stop while watching, and then before the last mix; at first, the most possible
  };

  __extension__ using Wide = __int128;
  template <std::size_t N>
  using Sums = std::array<Wide, N>;

  static constexpr auto kAddSums = [](auto a, const auto& b) {
    for (std::size_t i = 0; i < a.size(); ++i) a[i] += b[i];
    return a;
  };
  static double real(Wide sum) {
    return Fixed::of_parts(static_cast<std::uint64_t>(sum >> 64), static_cast<std::uint64_t>(sum)).real();
  }
  static std::int64_t step_from(const Ranked& a, const Ranked& b) { return static_cast<std::int64_t>(b.rank - a.rank); }

  [[nodiscard]] std::pair<double, double> best_mix() const {
    const auto products = [](const State& x3, const State& x0, const State& x1, const State& x2) {
      // Quarters keep the sums of products within 127 bits.
      const std::int64_t u = step_from(x2, x3) / 4;
      const std::int64_t p = step_from(x0, x1) / 4 - u;
      const std::int64_t q = step_from(x1, x2) / 4 - u;
      return Sums<5>{Wide{p} * p, Wide{p} * q, Wide{q} * q, Wide{p} * u, Wide{q} * u};
    };
    const Sums<5> sums = ranks_->fold(products, kAddSums, earlier_[0], earlier_[1], earlier_[2]);
    const auto [pp, pq, qq, pu, qu] =
        std::array{real(sums[0]), real(sums[1]), real(sums[2]), real(sums[3]), real(sums[4])};
    const double determinant = pp * qq - pq * pq;
    if (determinant > kLeastSineSquared * pp * qq)
      return {(qu * pq - pu * qq) / determinant, (pu * pq - qu * pp) / determinant};
    return {0, qq > 0 ? -qu / qq : 0};
  }

  // A rank that would leave its range is cut off, and then all are scaled back to the same sum.
  void mix() {
    const auto mixed = [weights = best_mix()](const State& x3, const State& x1, const State& x2, bool& cut_off) {
      const double wanted = weights.first * static_cast<double>(step_from(x3, x1)) +
                            weights.second * static_cast<double>(step_from(x3, x2));
      const double move = std::clamp<double>(wanted, -0x1p62, 0x1p61);
      const std::int64_t rank = static_cast<std::int64_t>(x3.rank) + static_cast<std::int64_t>(move);
      const std::int64_t kept = std::clamp<std::int64_t>(rank, 0, kWholeMass);
      cut_off = kept != rank || move != wanted;
      return static_cast<Mass>(kept);
    };
    const auto totals = [&](const State& x3, const State& x1, const State& x2) {
      bool cut_off = false;
      return Sums<3>{x3.rank, mixed(x3, x1, x2, cut_off), cut_off ? 1 : 0};
    };
    const auto [before, after, cut] = ranks_->fold(totals, kAddSums, earlier_[1], earlier_[2]);
    const bool scales = cut != 0 && after > 0;
    const auto change = [&, factor = scales ? real(before) / real(after) : 1](State& x3, const State& x1,
                                                                              const State& x2) {
      bool cut_off = false;
      x3.rank = mixed(x3, x1, x2, cut_off);
      if (scales) x3.rank = to_mass(to_fraction(x3.rank) * factor);
    };
    ranks_->update(change, earlier_[1], earlier_[2]);
  }

  Analysis* job_;
  NodeColumn<State>* ranks_;
  double damping_;
  Course course_;
  std::vector<NodeColumn<State>> earlier_;  // oldest first
};

}  // namespace graphmill::ranking
