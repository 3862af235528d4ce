#include "report/folded_graph.hpp"

#include <algorithm>
#include <atomic>
#include <unordered_map>

#include "analyses/degree.hpp"
#include "engine/relabel.hpp"
#include "external/page_io.hpp"
#include "graphmill/column.hpp"
#include "io/memory_plan.hpp"
#include "report/html.hpp"
#include "store/ids.hpp"
#include "store/labels.hpp"

namespace graphmill::report {
namespace {

using IndexOfLabel = std::unordered_map<std::uint32_t, std::size_t>;

std::vector<std::uint64_t> count_edges_between(Job& job, const NodeFile& labels, const IndexOfLabel& index) {
  Context& context = job.context();
  context.phase("summary", "arcs", job.store().out().arcs());
  const std::size_t size = index.size();
  std::vector<std::atomic<std::uint64_t>> counts(size * size);
  NodeColumn<std::uint32_t> column(job);
  {
    NodeReader<std::uint32_t> label_of(labels);
    NodeEditor<std::uint32_t> copy_of(column.file());
    for (Node node = 0; node < job.nodes(); ++node) copy_of[node] = label_of[node];
    copy_of.finish();
  }
  relabel_edges(job, column, {}, spare_after(context, relabel_overhead(context, {})),
                [&](unsigned, const ArcBatch& edges) {
                  for (std::size_t i = 0; i < edges.sources.size(); ++i) {
                    const auto source = index.find(edges.sources[i]);
                    const auto target = index.find(edges.targets[i]);
                    if (source == index.end() || target == index.end()) continue;
                    ++counts[source->second * size + target->second];
                    if (source != target) ++counts[target->second * size + source->second];
                  }
                });
  return {counts.begin(), counts.end()};
}

// Of equals, the one with the least id.
std::vector<Ordinal> find_hubs(Job& job, const NodeFile& labels, const IndexOfLabel& index) {
  NodeColumn<InAndOut> degrees(job);
  count_degrees(job, degrees);
  NodeReader<std::uint32_t> label_of(labels);
  NodeReader<InAndOut> degree_of(degrees);
  OrdinalLookup ordinal_of(job.context(), job.store());
  std::vector<Ordinal> hubs(index.size(), Ordinal{kNoNode});
  std::vector<std::uint64_t> most(index.size());
  for (Node node = 0; node < job.nodes(); ++node) {
    const auto community = index.find(label_of[node]);
    if (community == index.end()) continue;
    const std::size_t i = community->second;
    const std::uint64_t degree = degree_of[node].in + degree_of[node].out;
    if (degree < most[i] || (degree == most[i] && hubs[i] < ordinal_of(node))) continue;
    most[i] = degree;
    hubs[i] = ordinal_of(node);
  }
  return hubs;
}

}  // namespace

FoldedGraph fold(Job& job, const NodeFile& labels, std::vector<Community> largest) {
  IndexOfLabel index;
  for (std::size_t i = 0; i < largest.size(); ++i) index[largest[i].label] = i;
  FoldedGraph folded{std::move(largest), count_edges_between(job, labels, index)};

  const std::vector<Ordinal> hubs = find_hubs(job, labels, index);
  IdLookup ids(job.context(), job.store());
  std::optional<LabelLookup> names;
  if (job.info().labelled) names.emplace(job.context(), job.store());
  for (std::size_t i = 0; i < hubs.size(); ++i) {
    folded.communities[i].hub = shown_node(ids.id(hubs[i]), names ? names->label(hubs[i]) : "");
  }
  return folded;
}

}  // namespace graphmill::report
