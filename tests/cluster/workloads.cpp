#include "cluster/workloads.hpp"

#include "graphmill/learning.hpp"
#include "graphmill/networks.hpp"
#include "support/hits_program.hpp"

namespace graphmill::test {
namespace {

// It has no combiner, sends to nodes that are no neighbours, and makes a digest that depends on the messages' order.
struct Digest {
  using State = std::uint64_t;
  using Message = std::tuple<std::uint64_t, double>;
  static constexpr bool kWeights = true;
  static constexpr std::array<std::string_view, 1> kColumns{"digest"};

  static Activity start(State& state, const Vertex& vertex) {
    state = static_cast<std::uint32_t>(vertex.ordinal);
    return Activity::active;
  }
  static void map(State state, const Edges& out, auto& emit, Round& round) {
    for (std::size_t i = 0; i < out.size(); ++i) emit(out.targets[i], {state, out.weight(i)});
    if (out.first) emit(static_cast<Node>(state % round.nodes()), {state, 0});
  }
  static Activity reduce(State& state, Messages<Message>& messages, Round& round) {
    for (const auto [value, weight] : messages) state = (state * 31 + value + std::lround(weight)) % 1'000'003;
    return active_if(round.number() < 3);
  }
  static std::array<Cell, 1> row(State state) { return {state}; }
};

}  // namespace

std::map<std::string, AnalysisCall> spread_workloads(const Graph& graph, std::uint64_t source, std::uint64_t target) {
  std::map<std::string, AnalysisCall> all;
  const auto add = [&](const char* name, auto analysis, const auto& options) {
    all[name] = [=](RowSink& rows, const Settings& settings) { return analysis(graph, options, rows, settings); };
  };
  const auto add_program = [&](const char* name, auto program) {
    ProgramOptions options;
    options.max_rounds = 4;
    options.checkpoint_name = name;
    all[name] = [=](RowSink& rows, const Settings& settings) { return run(graph, program, options, rows, settings); };
  };
  PageRankOptions ranking;
  ranking.tolerance = 1e-4;
  add("pagerank", pagerank, ranking);
  ranking.weighted = true;
  ranking.seeds = {std::to_string(source), std::to_string(target)};
  ranking.top = 20;
  add("pagerank with weights and seeds", pagerank, ranking);

  SearchOptions search;
  search.sources = {std::to_string(source)};
  add("bfs", bfs, search);
  search.parents = true;
  add("sssp with parents", sssp, search);
  search.parents = false;
  search.direction = Direction::both;
  search.targets = {std::to_string(target), std::to_string(source)};
  add("sssp to targets", sssp, search);
  ReachOptions journey;
  journey.sources = search.sources;
  add("reach", reach, journey);

  add("wcc", wcc, RowOptions{});
  add("cdlp", cdlp, CdlpOptions{{}, 4});
  add("kcore", kcore, RowOptions{});
  add("mis", mis, MisOptions{});
  add("cover", cover, CoverOptions{});
  add("built-in hits", hits, HitsOptions{{}, 2});
  ClosenessOptions balls;
  balls.registers = 64;
  add("harmonic", harmonic, balls);
  add_program("hits", Hits{});
  add_program("digest", Digest{});
  return all;
}

}  // namespace graphmill::test
