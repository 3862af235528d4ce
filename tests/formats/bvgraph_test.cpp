#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <random>
#include <set>

#include "graphmill/error.hpp"
#include "io/memory.hpp"
#include "io/tuning.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

// Writes BVGraph plainly, a bit at a time, with seeded choices of what to copy.
class BvWriter {
 public:
  using List = std::vector<std::int64_t>;
  static constexpr std::int64_t kWindow = 3;
  static constexpr std::int64_t kShortestInterval = 2;

  BvWriter(const std::vector<List>& lists, std::string residuals) : residuals_(std::move(residuals)) {
    std::size_t arcs = 0;
    for (std::int64_t node = 0; node < std::ssize(lists); ++node) {
      gamma(std::ssize(lists[node]));
      if (lists[node].empty()) continue;
      arcs += lists[node].size();
      const auto back = static_cast<std::int64_t>(random_() % (std::min(node, kWindow) + 1));
      unary(back);
      std::set<std::int64_t> rest(lists[node].begin(), lists[node].end());
      if (back > 0) put_blocks(lists[node - back], rest);
      if (!rest.empty()) put_intervals(node, rest);
      for (std::int64_t last = -1; const std::int64_t each : rest) {
        put_residual(last < 0 ? natural(each - node) : each - last - 1);
        last = each;
      }
    }
    properties = fmt::format(
        "graphclass=it.unimi.dsi.webgraph.BVGraph\nnodes={}\narcs={}\nwindowsize={}\nzetak=3\n"
        "minintervallength={}\ncompressionflags=RESIDUALS_{} | OFFSETS_DELTA\n",
        lists.size(), arcs, kWindow, kShortestInterval, residuals_);
  }

  std::string bytes;
  std::string properties;

 private:
  static std::int64_t natural(std::int64_t gap) { return gap >= 0 ? 2 * gap : -2 * gap - 1; }
  static int log2(std::int64_t value) {
    return static_cast<int>(std::bit_width(static_cast<std::uint64_t>(value))) - 1;
  }

  void bits(std::int64_t value, int count) {
    for (; count-- > 0; ++written_) {
      if (written_ % 8 == 0) bytes += '\0';
      bytes.back() = static_cast<char>(bytes.back() | (value >> count & 1) << (7 - written_ % 8));
    }
  }
  void unary(std::int64_t value) {
    while (value-- > 0) bits(0, 1);
    bits(1, 1);
  }
  void gamma(std::int64_t value) {
    unary(log2(value + 1));
    bits(value + 1, log2(value + 1));
  }
  void minimal_binary(std::int64_t value, std::int64_t range) {
    const std::int64_t short_codes = (std::int64_t{2} << log2(range)) - range;
    value < short_codes ? bits(value, log2(range)) : bits(value + short_codes, log2(range) + 1);
  }

  void put_residual(std::int64_t value) {
    if (residuals_ == "ZETA") {
      const int step = log2(value + 1) / 3;
      unary(step);
      minimal_binary(value + 1 - (1 << 3 * step), 7 << 3 * step);
    } else if (residuals_ == "DELTA") {
      gamma(log2(value + 1));
      bits(value + 1, log2(value + 1));
    } else if (residuals_ == "GOLOMB") {
      unary(value / 3);
      minimal_binary(value % 3, 3);
    } else {
      for (int step = std::max(log2(value), 0) / 3; step >= 0; --step)
        bits((step == 0 ? 8 : 0) | (value >> 3 * step & 7), 4);
    }
  }

  void put_blocks(const List& model, std::set<std::int64_t>& rest) {
    List blocks{0};
    for (const std::int64_t each : model) {
      if ((rest.erase(each) == 1) != (blocks.size() % 2 == 1)) blocks.push_back(0);
      ++blocks.back();
    }
    gamma(std::ssize(blocks) - 1);
    for (std::size_t i = 0; i + 1 < blocks.size(); ++i) gamma(blocks[i] - (i == 0 ? 0 : 1));
  }

  void put_intervals(std::int64_t node, std::set<std::int64_t>& rest) {
    std::vector<std::pair<std::int64_t, std::int64_t>> runs;
    for (const std::int64_t each : rest) {
      if (runs.empty() || runs.back().second != each) runs.emplace_back(each, each);
      ++runs.back().second;
    }
    std::erase_if(runs, [](const auto& run) { return run.second - run.first < kShortestInterval; });
    gamma(std::ssize(runs));
    for (std::int64_t last = -1; const auto& [first, end] : runs) {
      gamma(last < 0 ? natural(first - node) : first - last - 1);
      gamma(end - first - kShortestInterval);
      rest.erase(rest.find(first), rest.lower_bound(end));
      last = end;
    }
  }

  std::string residuals_;
  std::mt19937_64 random_{1};
  std::int64_t written_ = 0;
};

std::vector<BvWriter::List> seeded_lists(std::int64_t nodes) {
  std::mt19937_64 random(3);
  std::vector<BvWriter::List> lists(nodes);
  for (BvWriter::List& list : lists) {
    const std::uint64_t percent = random() % 4 * (random() % 25);
    for (std::int64_t target = 0; target < nodes; ++target) {
      if (random() % 100 < percent) list.push_back(target);
    }
  }
  return lists;
}

std::string bv_refusal(std::string_view bytes, std::string_view properties) {
  const Sandbox sandbox;
  if (!properties.empty()) sandbox.write("g.properties", properties);
  try {
    read_inputs({sandbox.write("g.graph", bytes)}, {}, sandbox.roomy(2));
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

}  // namespace

TEST_CASE("a BVGraph is read in every code, also when its lists go on in scratch") {
  const auto lists = seeded_lists(90);
  Read expected;
  for (std::size_t node = 0; node < lists.size(); ++node) {
    if (lists[node].empty()) expected.nodes.push_back(std::to_string(node));
    for (const std::int64_t target : lists[node]) expected.edges.push_back(fmt::format("{}>{}", node, target));
  }
  std::ranges::sort(expected.edges);
  std::ranges::sort(expected.nodes);

  const BvWriter writer(lists, GENERATE("ZETA", "DELTA", "GOLOMB", "NIBBLE"));
  const Sandbox sandbox;
  sandbox.write("g.properties", writer.properties);
  Tuning tuning;
  Settings settings = sandbox.roomy(2);
  tuning.spare_bytes = GENERATE(kKiB, kMiB);
  settings.tuning = &tuning;
  const Read read = read_inputs({sandbox.write("g.graph", writer.bytes)}, {}, settings);
  CHECK((read.edges == expected.edges));
  CHECK(read.nodes == expected.nodes);
}

TEST_CASE("a bad BVGraph is refused with the place and the cause") {
  const BvWriter good(seeded_lists(90), "ZETA");
  check_mentions(bv_refusal(good.bytes, ""), {".properties"});
  check_mentions(bv_refusal(good.bytes.substr(0, 300), good.properties), {"node ", "cut off"});
  check_mentions(bv_refusal(good.bytes + "\x80", good.properties), {"more follow"});
  check_mentions(bv_refusal(good.bytes, "nodes=80\n" + good.properties), {"node ", "of 80"});
  check_mentions(bv_refusal(good.bytes, "arcs=99999\n" + good.properties), {"99999 arcs"});
  check_mentions(bv_refusal(good.bytes, "windowsize=99999\n" + good.properties), {"windowsize", "limit"});
  check_mentions(bv_refusal(good.bytes, "compressionflags=BLOCKS_PI\n" + good.properties), {"BLOCKS_PI"});
  check_mentions(bv_refusal(good.bytes, "endianness=little\n" + good.properties), {"big-endian"});
}

}  // namespace graphmill::test
