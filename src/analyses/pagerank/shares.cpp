// The values are added in fixed point, as fractions of the greatest, so their sum is the same in any order.
#include "analyses/pagerank/shares.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "analyses/pagerank/mass.hpp"
#include "engine/node_access.hpp"
#include "graphmill/error.hpp"
#include "passes/node_values.hpp"

namespace graphmill::ranking {
namespace {

// `values` has a double for each active node, none above `greatest`; an idle node's is `otherwise`. Returns false, and
// does nothing, if every value is 0.
template <class State>
bool share_out(const NodeFile& values, double greatest, double otherwise, NodeFile& ranks, Mass State::*share) {
  const double unit = std::max(greatest, values.active() < values.nodes() ? otherwise : 0);
  if (unit == 0) return false;
  const auto value_of = [&](const Page& page, std::uint32_t i) {
    return (page.is_active(i) ? reinterpret_cast<const double*>(page.states)[i] : otherwise) / unit;
  };
  const double sum = scan_pages(values,
                                [&](unsigned /*worker*/, const Page& page, Round& round) {
                                  for (std::uint32_t i = 0; i < page.size; ++i) round.add(0, value_of(page, i));
                                })[0]
                         .real();

  std::deque<NodeCursor> cursors;
  while (cursors.size() < ranks.context().threads()) cursors.emplace_back(values);
  sweep_pages(ranks, nullptr, [&](unsigned worker, const Page& page, const Ordinal* /*ordinals*/, Round& /*round*/) {
    NodeCursor& cursor = cursors[worker];
    for (std::uint32_t i = 0; i < page.size; ++i) {
      cursor.state(page.first + i);
      const double value = value_of(cursor.page(), page.first + i - cursor.page().first);
      reinterpret_cast<State*>(page.states + i * ranks.width())->*share = to_mass(value / sum);
    }
  });
  return true;
}

}  // namespace

void share_out_jumps(Job& job, const PageRankOptions& options, NodeFile& ranks) {
  NodeFile shares = job.node_file(sizeof(double));
  const NodeValues seeds = read_node_values(job, {options.seeds_file, options.seeds, "--seed"}, shares);
  if (!share_out(shares, seeds.greatest, 0, ranks, &WeightRanked::jump_share)) {
    throw InputError(fmt::format("{}: {}", options.seeds_file.string(),
                                 seeds.nodes == 0 ? "there is no seed in it" : "every seed's share is 0"));
  }
}

void share_out_start(Job& job, const std::filesystem::path& result, NodeFile& ranks) {
  NodeFile earlier = job.node_file(sizeof(double));
  const NodeValues found = read_node_values(job, {.file = result, .skips_unknown = true}, earlier);
  if (found.nodes == 0) {
    job.context().warn(fmt::format("{}: it has no node of this graph, so ranks start afresh", result.string()));
  } else if (!found.given) {
    throw InputError(fmt::format("{}: --start needs a rank after each node, as pagerank writes them", result.string()));
  } else if (!share_out(earlier, found.greatest, 1 / static_cast<double>(job.nodes()), ranks, &Ranked::rank)) {
    throw InputError(fmt::format("{}: every rank in it is 0", result.string()));
  }
}

}  // namespace graphmill::ranking
