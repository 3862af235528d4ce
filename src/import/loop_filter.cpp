#include "import/loop_filter.hpp"

namespace graphmill {
namespace {

// A column that the graph does not have stays empty.
template <class T>
std::span<const T> between(std::span<const T> column, std::size_t first, std::size_t end) {
  return column.empty() ? column : column.subspan(first, end - first);
}

IdSpan between(const IdSpan& ids, std::size_t first, std::size_t end) {
  return {between(ids.integers, first, end), between(ids.names, first, end)};
}

bool is_loop(const EdgeBatch& edges, std::size_t i) {
  return edges.sources.names.empty() ? edges.sources.integers[i] == edges.targets.integers[i]
                                     : edges.sources.names[i] == edges.targets.names[i];
}

}  // namespace

// The batch goes on in stretches, each all loops or none, so nothing is copied.
void LoopFilter::add_edges(unsigned worker, const EdgeBatch& edges) {
  const std::size_t count = edges.sources.size();
  for (std::size_t first = 0, end = 1; first < count; first = end++) {
    const bool loops = is_loop(edges, first);
    while (end < count && is_loop(edges, end) == loops) ++end;
    const IdSpan sources = between(edges.sources, first, end);
    if (loops) {
      sink_.add_nodes(worker, sources, Side::left);
      dropped_ += end - first;
    } else {
      sink_.add_edges(worker, {sources, between(edges.targets, first, end), between(edges.weights, first, end),
                               between(edges.times, first, end)});
    }
  }
}

}  // namespace graphmill
