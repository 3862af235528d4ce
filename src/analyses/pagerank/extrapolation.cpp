// With ranks x0 to x3 and their steps u0 to u2, it minimises |u2 + a (u0 - u2) + b (u1 - u2)| and takes
// x3 + a (x1 - x3) + b (x2 - x3). The inner products are exact integers, so a and b are the same at any settings.
#include "analyses/pagerank/extrapolation.hpp"

#include <algorithm>
#include <array>
#include <deque>

#include "analyses/pagerank/mass.hpp"
#include "engine/node_access.hpp"
#include "engine/rounds.hpp"

namespace graphmill::ranking {
namespace {

constexpr std::uint64_t kRoundsAStop = 2;
constexpr std::size_t kEarlierRanks = 3;
// While the change falls below this share of itself from stop to stop, the rounds need no help.
constexpr double kFastFall = 0.15;
// Below this, two directions are as good as one.
constexpr double kLeastSineSquared = 1e-10;

__extension__ using WideInteger = __int128;
using RankHistory = std::array<std::int64_t, kEarlierRanks + 1>;

// Gives each thread the earlier ranks of the nodes that it visits.
class HistoryReaders {
 public:
  explicit HistoryReaders(const std::vector<NodeFile>& earlier) {
    for (unsigned worker = 0; worker < earlier.front().context().threads(); ++worker) {
      for (const NodeFile& file : earlier) cursors_.emplace_back(file);
    }
  }

  // Calls take(state, history) for each node of the page.
  template <class Take>
  void for_each(unsigned worker, const Page& page, std::size_t width, const Take& take) {
    std::array<const std::byte*, kEarlierRanks> earlier{};
    for (std::size_t k = 0; k < kEarlierRanks; ++k) earlier[k] = cursors_[worker * kEarlierRanks + k].state(page.first);
    const auto rank = [](const std::byte* state) {
      return static_cast<std::int64_t>(reinterpret_cast<const Ranked*>(state)->rank);
    };
    for (std::size_t at = 0; at < page.size * width; at += width) {
      take(*reinterpret_cast<Ranked*>(page.states + at),
           RankHistory{rank(earlier[0] + at), rank(earlier[1] + at), rank(earlier[2] + at), rank(page.states + at)});
    }
  }

 private:
  std::deque<NodeCursor> cursors_;
};

std::pair<double, double> best_mix(const NodeFile& ranks, HistoryReaders& history) {
  const Counters sums = scan_pages(ranks, [&](unsigned worker, const Page& page, Round& round) {
    std::array<WideInteger, 5> products{};
    history.for_each(worker, page, ranks.width(), [&](const Ranked& /*node*/, const RankHistory& x) {
      // Quarters keep the sums of products within 127 bits.
      const std::int64_t u = (x[3] - x[2]) / 4;
      const std::int64_t p = (x[1] - x[0]) / 4 - u;
      const std::int64_t q = (x[2] - x[1]) / 4 - u;
      products[0] += WideInteger{p} * p;
      products[1] += WideInteger{p} * q;
      products[2] += WideInteger{q} * q;
      products[3] += WideInteger{p} * u;
      products[4] += WideInteger{q} * u;
    });
    for (std::size_t i = 0; i < products.size(); ++i) {
      round.add(
          i, Fixed::of_parts(static_cast<std::uint64_t>(products[i] >> 64), static_cast<std::uint64_t>(products[i])));
    }
  });
  const auto [pp, pq, qq, pu, qu] =
      std::array{sums[0].real(), sums[1].real(), sums[2].real(), sums[3].real(), sums[4].real()};
  const double determinant = pp * qq - pq * pq;
  if (determinant > kLeastSineSquared * pp * qq) {
    return {(qu * pq - pu * qq) / determinant, (pu * pq - qu * pp) / determinant};
  }
  return {0, qq > 0 ? -qu / qq : 0};
}

void scale_ranks(NodeFile& ranks, double factor) {
  sweep<Ranked>(ranks, nullptr, [&](Ranked& node, const Vertex& /*vertex*/, Round& /*round*/) {
    node.rank = to_mass(to_fraction(node.rank) * factor);
    return Activity::active;
  });
}

}  // namespace

// Without jumps the limit depends on the start, and cutting off a negative rank would move it.
Extrapolation::Extrapolation(NodeFile& ranks, const PageRankOptions& options)
    : ranks_(&ranks),
      damping_(options.damping),
      course_{.stage = !options.iterations && damping_ < 1 ? Stage::watching : Stage::given_up} {}

std::uint64_t Extrapolation::next_stop() const {
  return course_.stage == Stage::given_up ? kNoRoundLimit : (course_.stops + 1) * kRoundsAStop;
}

void Extrapolation::step(double change) {
  ++course_.stops;
  if (course_.stage == Stage::watching) {
    if (change < kFastFall * std::exchange(course_.change, change)) return;
    course_ = {.stage = Stage::extrapolating, .stops = course_.stops};
  }
  ranks_->context().phase("extrapolate");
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

void Extrapolation::mix() {
  enum Counter : std::size_t { kBefore, kAfter, kCutOff };
  HistoryReaders history(earlier_);
  const std::pair<double, double> weights = best_mix(*ranks_, history);
  const Counters sums =
      sweep_pages(*ranks_, nullptr, [&](unsigned worker, const Page& page, const Ordinal* /*ordinals*/, Round& round) {
        history.for_each(worker, page, ranks_->width(), [&](Ranked& node, const RankHistory& x) {
          const double wanted =
              weights.first * static_cast<double>(x[1] - x[3]) + weights.second * static_cast<double>(x[2] - x[3]);
          const double move = std::clamp<double>(wanted, -0x1p62, 0x1p61);
          const std::int64_t rank = x[3] + static_cast<std::int64_t>(move);
          node.rank = std::clamp<std::int64_t>(rank, 0, kWholeMass);
          round.add(kBefore, Fixed::of_parts(0, x[3]));
          round.add(kAfter, Fixed::of_parts(0, node.rank));
          round.count(kCutOff, rank != static_cast<std::int64_t>(node.rank) || move != wanted ? 1 : 0);
        });
      });
  if (sums[kCutOff].whole() != 0 && sums[kAfter].real() > 0)
    scale_ranks(*ranks_, sums[kBefore].real() / sums[kAfter].real());
}

void Extrapolation::save(CheckpointWriter& out) const {
  out.put(course_);
  out.put(earlier_.size());
  for (const NodeFile& file : earlier_) file.save(out);
}

void Extrapolation::load(CheckpointReader& in) {
  course_ = in.get<Course>();
  for (auto count = in.get<std::size_t>(); count > 0; --count) {
    earlier_.emplace_back(ranks_->context(), ranks_->nodes(), ranks_->width(), ranks_->spread()).load(in);
  }
}

}  // namespace graphmill::ranking
