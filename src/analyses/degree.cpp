// Each node's in- and out-degree, or how many nodes have each. One pass over the stored arcs tallies both ends.
#include "analyses/degree.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/record_passes.hpp"
#include "engine/rounds.hpp"
#include "external/node_sums.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/error.hpp"
#include "graphmill/sorter.hpp"
#include "store/arc_scan.hpp"
#include "store/exact_sum.hpp"

namespace graphmill {
namespace {

void summarise_degrees(Analysis& job, const NodeColumn<InAndOut>& degrees) {
  const auto larger = [](InAndOut a, InAndOut b) { return InAndOut{std::max(a.in, b.in), std::max(a.out, b.out)}; };
  const InAndOut largest = degrees.fold([](InAndOut degree) { return degree; }, larger);
  const std::uint64_t arcs = job.store().out().arcs();
  job.summarise("largest_in_degree", largest.in);
  job.summarise("largest_out_degree", largest.out);
  job.summarise("average_degree", static_cast<double>(arcs) / static_cast<double>(job.nodes()));
}

void write_histogram(Analysis& job, const NodeColumn<InAndOut>& degrees, RowSink& rows) {
  job.phase("write");
  Sorter<std::uint64_t> ends(job, job.memory(0.5));
  degrees.for_each([&](unsigned worker, InAndOut degree) {
    ends.push(degree.in * 2, worker);
    ends.push(degree.out * 2 + 1, worker);
  });
  ends.sort();
  job.write_table({"degree", "in", "out"}, rows, [&](const AddRow& add) {
    while (!ends.empty()) {
      const std::uint64_t degree = ends.front() / 2;
      std::array<std::uint64_t, 2> nodes{};
      for (; !ends.empty() && ends.front() / 2 == degree; ends.pop()) ++nodes[ends.front() % 2];
      add(std::array<Cell, 3>{degree, nodes[0], nodes[1]});
    }
  });
}

struct WeightSums {
  double in;
  double out;
};

// The order of a node's arcs depends on how nodes are numbered, so each sum is exact, and rounded once.
void add_up_weights(Analysis& job, Direction direction, NodeColumn<WeightSums>& sums, double WeightSums::*member) {
  struct alignas(64) Running {
    ExactSum sum;
    std::uint64_t arcs = 0;
  };
  std::vector<Running> running(job.threads());
  const Routes along = job.routes(direction);
  job.begin_round("arcs", job.store().out().arcs());
  job.update_from_edges(along, {.weights = true}, sums, [&](unsigned worker, WeightSums& node, const Edges& edges) {
    auto& [sum, arcs] = running[worker];
    for (std::size_t i = 0; i < edges.size(); ++i) {
      if (!sum.add(edges.weight(i))) throw InputError("a sum of weights is too large for a double; scale them down");
    }
    arcs += edges.size();
    if (arcs < edges.degree) return;
    node.*member = sum.take();
    while (!sum.is_zero()) sum.take();
    arcs = 0;
  });
  job.end_round({.active = job.nodes(), .messages = job.store().out().arcs()});
}

void write_weighted_degrees(Analysis& job, RowSink& rows) {
  const bool directed = job.info().directed;
  NodeColumn<WeightSums> sums(job);
  job.resume(sums);
  if (job.rounds_done() == 0) add_up_weights(job, Direction::out, sums, &WeightSums::out);
  if (job.rounds_done() == 1 && directed) add_up_weights(job, Direction::in, sums, &WeightSums::in);
  const auto cells_of = [directed](WeightSums node) { return std::array{directed ? node.in : node.out, node.out}; };
  struct Largest {
    double in = -HUGE_VAL;
    double out = -HUGE_VAL;
  };
  const Largest largest = sums.fold(
      [&](WeightSums node) {
        return Largest{cells_of(node)[0], node.out};
      },
      [](Largest a, Largest b) {
        return Largest{std::max(a.in, b.in), std::max(a.out, b.out)};
      });
  job.summarise("largest_in_degree", largest.in);
  job.summarise("largest_out_degree", largest.out);
  job.write(sums, {"in", "out"}, rows, cells_of);
}

}  // namespace

void count_degrees(Job& job, NodeColumn<InAndOut>& degrees) {
  Context& context = job.context();
  const bool directed = job.info().directed;
  NodeSums in(degrees, job.nodes(),
              directed ? spare_after(context, scan_bytes(context) + context.threads() * kCursorBytes) : 0);
  const auto count = [&](unsigned worker, const Page& page, const detail::Records& records) {
    auto* const own = reinterpret_cast<InAndOut*>(page.states);
    const Node first = std::max(records.first_node, page.first);
    const Node end = std::min(records.first_node + records.nodes, page.first + page.size);
    for (Node node = first; node < end; ++node) {
      own[node - page.first].out = records.edges(node).degree;
      if (!directed) own[node - page.first].in = own[node - page.first].out;
    }
    if (!directed || first >= end) return;
    // On a crawl or a map most arcs stay in their page, and need no shuffle.
    const Node* const stop = records.targets + records.starts[end - records.first_node];
    for (const Node target : std::span(records.targets + records.starts[first - records.first_node], stop)) {
      if (target - page.first < page.size) {
        ++own[target - page.first].in;
      } else {
        in.add(worker, target, 1);
      }
    }
  };
  sweep_records({job.view(View::out)}, {}, degrees, count);
  if (directed) in.add_to(degrees, &InAndOut::in);
}

auto fields_of(const DegreeOptions& o) { return std::tie(o.histogram, o.weighted); }

Stats degree(const Graph& graph, const DegreeOptions& options, RowSink& rows, const Settings& settings) {
  if (options.histogram && options.weighted)
    throw UsageError("--histogram counts edges, so it does not go with --weighted");
  Analysis job("degree", graph, options, settings);
  if (options.weighted && job.use_weights({.by_option = true})) {
    write_weighted_degrees(job, rows);
    return job.finish();
  }
  NodeColumn<InAndOut> degrees(job);
  if (!job.resume(degrees)) {
    const std::uint64_t arcs = job.store().view(job.context(), View::out)->arcs();
    job.begin_round("arcs", arcs);
    count_degrees(job, degrees);
    job.end_round({.active = job.nodes(), .messages = arcs});
  }
  summarise_degrees(job, degrees);
  if (options.histogram) {
    write_histogram(job, degrees, rows);
  } else {
    job.write(degrees, {"in", "out"}, rows, [](InAndOut degree) { return std::array{degree.in, degree.out}; });
  }
  return job.finish();
}

}  // namespace graphmill
