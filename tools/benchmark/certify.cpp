// Checks results of a graph that is too large for the reference, while its edges stream past. It shares no code with
// graphmill, and takes 8 bytes for each id.
//
//   graphmill_certify SCALE EDGES EDGES BEFORE RANKS HOPS out|both COMPONENTS
//
// Each file is read once, so all may be pipes. EDGES is what `graphmill generate --binary` writes. RANKS must be one
// round on from BEFORE, and converged ranks are given as both. HOPS are of a search in that direction.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <limits>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

namespace {

using Id = std::uint32_t;
using Pair = std::array<Id, 2>;
constexpr Id kAbsent = std::numeric_limits<Id>::max();
constexpr Id kUnreached = kAbsent - 1;
constexpr double kDamping = 0.85;
constexpr std::uint64_t kSampledNodes = 16384;
constexpr std::size_t kBatch = 65536;

void require(bool holds, const char* fault) {
  if (!holds) throw std::runtime_error(fault);
}

void for_each_batch(const char* path, auto visit) {
  std::ifstream file(path, std::ios::binary);
  require(file.good(), "the edges cannot be read");
  std::vector<Pair> pairs(kBatch);
  while (file.read(reinterpret_cast<char*>(pairs.data()), kBatch * sizeof(Pair)).gcount() != 0) {
    visit(std::span<const Pair>(pairs).first(static_cast<std::size_t>(file.gcount()) / sizeof(Pair)));
  }
}

// Returns the number of rows.
std::uint64_t for_each_row(const char* path, auto visit) {
  std::ifstream file(path);
  std::string line;
  require(std::getline(file, line).good(), "a result cannot be read");
  std::uint64_t rows = 0;
  for (; std::getline(file, line); ++rows) {
    const char* const end = line.data() + line.size();
    Id id = 0;
    double value = 0;
    const char* const tab = std::from_chars(line.data(), end, id).ptr;
    require(tab != end && std::from_chars(tab + 1, end, value).ptr == end, "a row is not an id and a number");
    visit(id, value);
  }
  return rows;
}

void drop_repeats(std::vector<Pair>& pairs) {
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
}

// No edge skips a level or joins two components, and each node that is reached has a parent.
class Labels {
 public:
  Labels(std::uint64_t ids, const char* hops, bool both_ways, const char* components)
      : labels_(ids), has_parent_(ids), both_ways_(both_ways) {
    nodes_ = for_each_row(hops, [&](Id id, double value) {
      labels_.at(id).hops = std::isinf(value) ? kUnreached : static_cast<Id>(value);
    });
    const auto take = [&](Id id, double value) { labels_.at(id).component = static_cast<Id>(value); };
    require(for_each_row(components, take) == nodes_, "the results have different numbers of rows");
  }

  void check(std::span<const Pair> edges) {
    constexpr std::size_t kAhead = 16;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      for (const Id id : edges[std::min(i + kAhead, edges.size() - 1)]) __builtin_prefetch(&labels_.at(id));
      const auto [from, to] = edges[i];
      require(labels_[from].hops != kAbsent && labels_[to].hops != kAbsent, "an end of an edge has no row");
      require(labels_[from].component == labels_[to].component, "an edge joins two components");
      step(from, to);
      if (both_ways_) step(to, from);
    }
  }

  void finish() const {
    std::uint64_t sources = 0;
    std::uint64_t reached = 0;
    std::uint64_t components = 0;
    for (std::uint64_t id = 0; id < labels_.size(); ++id) {
      const auto [hops, component] = labels_[id];
      if (hops == kAbsent) continue;
      require(hops == 0 || hops == kUnreached || has_parent_[id], "a node that is reached has no parent");
      require(component <= id && labels_[component].component == component, "a label is not its least member");
      sources += hops == 0 ? 1 : 0;
      reached += hops != kUnreached ? 1 : 0;
      components += component == id ? 1 : 0;
    }
    require(sources == 1, "the search has not one source");
    std::cout << nodes_ << " nodes, " << reached << " reached, " << components << " components; ";
  }

  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }

 private:
  struct Label {
    Id hops = kAbsent;
    Id component = kAbsent;
  };

  void step(Id from, Id to) {
    if (labels_[from].hops == kUnreached) return;
    require(labels_[to].hops <= labels_[from].hops + 1, "an edge skips a level");
    if (labels_[to].hops == labels_[from].hops + 1) has_parent_[to] = true;
  }

  std::vector<Label> labels_;
  std::vector<bool> has_parent_;
  bool both_ways_;
  std::uint64_t nodes_ = 0;
};

// Ranks add up to 1, and satisfy their equation at a sample of nodes.
class Ranks {
 public:
  explicit Ranks(std::uint64_t ids)
      : one_in_(std::max<std::uint64_t>(ids / kSampledNodes, 1)), sends_(ids), feeds_(ids) {}

  void first_pass(std::span<const Pair> edges) {
    for (const auto& [from, to] : edges) {
      sends_[from] = true;
      if (!is_sampled(to)) continue;
      feeds_[from] = true;
      into_sample_.push_back({from, to});
    }
  }

  void second_pass(std::span<const Pair> edges) {
    std::ranges::copy_if(edges, std::back_inserter(of_feeders_), [&](const Pair& edge) { return feeds_[edge[0]]; });
  }

  void finish(std::uint64_t nodes, const char* before, const char* after) {
    drop_repeats(into_sample_);
    drop_repeats(of_feeders_);
    std::unordered_map<Id, double> degrees;
    std::unordered_map<Id, double> shares;
    std::unordered_map<Id, double> inflows;
    for (const Pair& edge : of_feeders_) ++degrees[edge[0]];
    long double dangling = 0;
    for_each_row(before, [&](Id id, double rank) {
      if (!sends_.at(id)) dangling += rank;
      if (feeds_[id]) shares[id] = rank / degrees.at(id);
    });
    for (const auto& [from, to] : into_sample_) inflows[to] += shares.at(from);

    const double jump = (1 - kDamping + kDamping * static_cast<double>(dangling)) / static_cast<double>(nodes);
    long double sum = 0;
    double sampled = 0;
    double residual = 0;
    const auto take = [&](Id id, double rank) {
      sum += rank;
      if (!is_sampled(id)) return;
      sampled += rank;
      residual += std::abs(jump + kDamping * inflows[id] - rank);
    };
    require(for_each_row(after, take) == nodes, "the results have different numbers of rows");
    std::cout << "the sum of ranks is off by " << std::abs(sum - 1) << ", and the sampled equations by "
              << residual / sampled << " of their ranks\n";
    require(std::abs(sum - 1) < 1e-7, "the ranks do not add up to 1");
    require(residual < 1e-7 * sampled, "the ranks do not satisfy their equation");
  }

 private:
  [[nodiscard]] bool is_sampled(Id id) const { return (id * 0x9e3779b97f4a7c15 >> 32 & (one_in_ - 1)) == 0; }

  std::uint64_t one_in_;  // a power of two
  std::vector<bool> sends_;
  std::vector<bool> feeds_;  // it has an edge to the sample
  std::vector<Pair> into_sample_;
  std::vector<Pair> of_feeders_;
};

}  // namespace

int main(int count, char** arguments) try {
  require(count == 9, "usage: graphmill_certify SCALE EDGES EDGES BEFORE RANKS HOPS out|both COMPONENTS");
  const std::uint64_t ids = std::uint64_t{1} << std::stoul(arguments[1]);
  Labels labels(ids, arguments[6], arguments[7] == std::string("both"), arguments[8]);
  Ranks ranks(ids);
  for_each_batch(arguments[2], [&](std::span<const Pair> edges) {
    labels.check(edges);
    ranks.first_pass(edges);
  });
  labels.finish();
  for_each_batch(arguments[3], [&](std::span<const Pair> edges) { ranks.second_pass(edges); });
  ranks.finish(labels.nodes(), arguments[4], arguments[5]);
} catch (const std::exception& error) {
  std::cerr << "graphmill_certify: " << error.what() << '\n';
  return 1;
}
