// Groups each node with the least id within a few hops, and counts the edges from each group to each other.
#pragma once

#include <graphmill/graphmill.hpp>

namespace gm = graphmill;

struct BorderOptions : gm::RowOptions {
  std::uint64_t hops = 1;
};
inline auto fields_of(const BorderOptions& options) { return std::tie(options.hops); }

struct LeastNearby {
  using State = gm::Ordinal;
  using Message = gm::Ordinal;
  static constexpr Message kNothing = gm::kNoOrdinal;

  static gm::Activity start(State& least, const gm::Vertex& vertex) {
    least = vertex.ordinal;
    return gm::Activity::active;
  }
  static void map(State least, const gm::Edges& edges, auto& emit) { emit(edges, least); }
  static Message combine(Message a, Message b) { return std::min(a, b); }
  static gm::Activity reduce(State& least, Message received) { return gm::lower(least, received); }
};

inline gm::Stats borders(const gm::Graph& graph, const BorderOptions& options, gm::RowSink& rows,
                         const gm::Settings& settings = {}) {
  gm::Analysis job("borders", graph, options, settings);
  gm::NodeColumn<gm::Ordinal> groups(job);
  job.run(LeastNearby{}, job.routes(gm::Direction::both), groups, options.hops);

  struct Border {
    gm::Ordinal from;
    gm::Ordinal to;
  };
  gm::Sorter<Border> crossings(job, job.memory(0.5));
  job.join_edges(job.routes(gm::Direction::out), {}, groups, job.memory(1),
                 [&](unsigned worker, gm::Ordinal from, gm::Ordinal to, double /*weight*/) {
                   if (from != to) crossings.push({from, to}, worker);
                 });
  job.summarise("crossing_edges", crossings.size());

  crossings.sort();
  job.write_table({"from", "to", "edges"}, rows, [&](const gm::AddRow& add) {
    while (!crossings.empty()) {
      const auto [from, to] = crossings.front();
      std::uint64_t edges = 0;
      for (; !crossings.empty() && crossings.front().from == from && crossings.front().to == to; ++edges)
        crossings.pop();
      add(std::array<gm::Cell, 3>{from, to, edges});
    }
  });
  return job.finish();
}
