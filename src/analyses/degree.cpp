// Each node's in- and out-degree, or how many nodes have each. One pass over the stored arcs tallies both ends.
#include "analyses/degree.hpp"

#include <algorithm>
#include <array>

#include "passes/analysis.hpp"
#include "passes/node_tally.hpp"
#include "passes/overheads.hpp"
#include "sort/key_sorter.hpp"
#include "sort/sorter.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {
namespace {

void summarise_degrees(Analysis& job, const States<InAndOut>& degrees) {
  InAndOut largest{};
  std::uint64_t arcs = 0;
  degrees.for_each([&](const InAndOut& degree) {
    largest = {std::max(largest.in, degree.in), std::max(largest.out, degree.out)};
    arcs += degree.out;
  });
  job.summarise("largest_in_degree", largest.in);
  job.summarise("largest_out_degree", largest.out);
  job.summarise("average_degree", static_cast<double>(arcs) / static_cast<double>(job.nodes()));
}

void write_histogram(Context& context, const NodeFile& degrees, const RowOptions& options, RowSink& rows) {
  context.phase("write");
  NodeReader<InAndOut> reader(degrees);
  const std::size_t memory = context.spare() / 2;
  KeySorter<std::uint64_t> ends(context, memory);
  for (Node node = 0; node < degrees.nodes(); ++node) {
    ends.push(reader[node].in * 2);
    ends.push(reader[node].out * 2 + 1);
  }
  Sorter<Words<4>> ordered(context, memory);
  for (ends.sort(); !ends.empty();) {
    const std::uint64_t degree = ends.front() / 2;
    std::array<std::uint64_t, 2> nodes{};
    for (; !ends.empty() && ends.front() / 2 == degree; ends.pop()) ++nodes[ends.front() % 2];
    ordered.push({options.top ? ~nodes[1] : 0, degree, nodes[0], nodes[1]});
  }
  ordered.sort();
  rows.begin(std::array<std::string_view, 3>{"degree", "in", "out"});
  for (auto left = std::min(options.top.value_or(ordered.size()), ordered.size()); left > 0; --left, ordered.pop()) {
    rows.row(std::array<Value, 3>{ordered.front()[1], ordered.front()[2], ordered.front()[3]});
  }
  rows.end();
}

}  // namespace

void count_degrees(Job& job, NodeFile& degrees) {
  Context& context = job.context();
  const bool directed = job.info().directed;
  const std::size_t memory = spare_after(context, scan_bytes(context));
  const std::size_t in_bytes = directed ? memory / 4 * 3 : 0;
  NodeTally in(context, job.nodes(), in_bytes);
  NodeTally out(context, job.nodes(), memory - in_bytes);
  for_each_block(context, *job.store().view(context, View::out), {}, [&](unsigned worker, const ArcBlock& block) {
    for (std::uint32_t i = 0; i < block.nodes; ++i) {
      if (!block.of(i).empty()) out.add(worker, block.first_node + i, block.of(i).size());
    }
    for (const Node target : std::span(block.targets, directed ? block.arcs() : 0)) in.add(worker, target, 1);
    context.advance(block.arcs());
  });
  out.add_to<InAndOut>(degrees, [&](InAndOut& degree, std::uint64_t arcs) { degree = {directed ? 0 : arcs, arcs}; });
  in.add_to<InAndOut>(degrees, [](InAndOut& degree, std::uint64_t arcs) { degree.in = arcs; });
}

auto fields_of(const DegreeOptions& o) { return std::tie(o.histogram); }

Stats degree(const Graph& graph, const DegreeOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("degree", graph, options, settings);
  States<InAndOut> degrees(job);
  if (!job.resume(degrees)) {
    const std::uint64_t arcs = job.store().view(job.context(), View::out)->arcs();
    job.begin_round("arcs", arcs);
    count_degrees(job, degrees);
    job.end_round({.active = job.nodes(), .messages = arcs});
  }
  summarise_degrees(job, degrees);
  if (options.histogram) {
    write_histogram(job.context(), degrees, options, rows);
  } else {
    job.write(degrees, {"in", "out"}, rows, [](InAndOut degree) { return std::array{degree.in, degree.out}; });
  }
  return job.finish();
}

}  // namespace graphmill
