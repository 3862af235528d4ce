#include "workloads.hpp"

#include <fmt/format.h>

#include <random>

#include "graphmill/learning.hpp"
#include "graphmill/networks.hpp"

namespace graphmill::test {
namespace {

// Two pages of nodes and a few blocks of arcs, under cramped settings. A sweep's time goes as the square of these.
constexpr std::uint64_t kUsualNodes = 70;
// For analyses of many rounds, and for those that spill nothing at the usual size.
constexpr std::uint64_t kFewNodes = 12;
constexpr std::uint64_t kManyNodes = 300;
constexpr std::uint64_t kEdgesFromNode = 4;

// Directed, with weights and times. `prefix` goes before each id, and `stride` spreads the ids out.
std::string workload_edges(std::uint64_t seed, std::uint64_t nodes, std::string_view prefix = "",
                           std::uint64_t stride = 1) {
  std::mt19937_64 random(seed);
  std::string text = "source,target,weight,time\n";
  for (std::uint64_t i = 0; i < nodes * kEdgesFromNode; ++i) {
    const std::uint64_t target = random() % nodes;
    const std::uint64_t weight = 1 + random() % 9;
    text += fmt::format("{0}{1},{0}{2},{3},{4}\n", prefix, i % nodes * stride, target * stride, weight, random() % 50);
  }
  return text;
}

ImportOptions workload_options(bool force) {
  ImportOptions options;
  options.time_column = "time";
  options.force = force;
  return options;
}

Stats import_edges(const Sandbox& box, const Settings& settings, bool force) {
  return import_graph({box.path("edges.csv")}, box.path(kGraphName), workload_options(force), settings).stats;
}

auto preparing_graph(std::uint64_t nodes, bool bipartite = false) {
  return [=](const Sandbox& box, std::uint64_t seed) {
    ImportOptions options = workload_options(true);
    options.bipartite = bipartite;
    import_graph({box.write("edges.csv", workload_edges(seed, nodes))}, box.path(kGraphName), options, box.cramped(1));
    box.write(kResultName, "yesterday's result\n");
  };
}

// A rerun is given --force only if a graph is there, as a user would give it.
Workload importing(std::string name, std::string_view prefix, std::uint64_t stride, bool replaces) {
  return {.name = std::move(name),
          .prepare =
              [=](const Sandbox& box, std::uint64_t seed) {
                if (replaces) preparing_graph(kFewNodes)(box, seed);
                box.write("edges.csv", workload_edges(seed, kUsualNodes, prefix, stride));
              },
          .run =
              [](const Sandbox& box, const Settings& settings) {
                return import_edges(box, settings, std::filesystem::exists(box.path(kGraphName)));
              },
          .imports = true};
}

// Without weights, the sorted runs make a second checkpoint.
Stats import_unweighted(const Sandbox& box, const Settings& settings) {
  ImportOptions options = workload_options(true);
  options.weight_column = "none";
  return import_graph({box.path("edges.csv")}, box.path(kGraphName), options, settings).stats;
}

// The graph is its own input. To make the change twice does no harm, so a rerun need not know if it was made.
Workload changing(std::string name, bool trims) {
  return {.name = std::move(name),
          .prepare =
              [](const Sandbox& box, std::uint64_t seed) {
                preparing_graph(kFewNodes * 2)(box, seed);
                box.write("day.csv", fmt::format("source,target,weight,time\n1,2,0.5,7\n100,{},2,8\n", seed));
                box.write("gone.txt", "1 2\n");
                box.write("kept.txt", "1\n2\n3\n5\n8\n13\n21\n100\n");
              },
          .run =
              [=](const Sandbox& box, const Settings& settings) {
                ImportOptions options = workload_options(true);
                if (trims) options.remove = box.path("gone.txt");
                if (trims) options.keep_nodes = box.path("kept.txt");
                return import_graph({box.path(kGraphName), box.path("day.csv")}, box.path(kGraphName), options,
                                    settings)
                    .stats;
              },
          .imports = true};
}

Workload deriving() {
  return {.name = "import --largest-component --map",
          .prepare =
              [](const Sandbox& box, std::uint64_t seed) {
                preparing_graph(kFewNodes * 2)(box, seed);
                box.write("map.txt", "2 1\n3 1\n5 8\n8 8\n");
              },
          .run =
              [](const Sandbox& box, const Settings& settings) {
                ImportOptions options = workload_options(true);
                options.largest_component = true;
                options.map = box.path("map.txt");
                return import_graph({box.path("edges.csv")}, box.path(kGraphName), options, settings).stats;
              },
          .imports = true};
}

template <class Options>
using AnalysisOf = Stats (*)(const Graph&, const Options&, RowSink&, const Settings&);

template <class Options>
Workload analysing(const std::string& name, AnalysisOf<Options> analysis, const Options& options = {},
                   std::uint64_t nodes = kUsualNodes) {
  const auto prepare = preparing_graph(nodes, std::is_same_v<Options, MatchingOptions>);
  return {.name = name, .prepare = prepare, .run = [=](const Sandbox& box, const Settings& settings) {
            return analysis(Graph::open(box.path(kGraphName)), options, *open_result(box.path(kResultName)), settings);
          }};
}

template <class Options, class Field, class Owner>
Options with(Options options, Field Owner::*field, std::type_identity_t<Field> value) {
  options.*field = std::move(value);
  return options;
}

SearchOptions workload_search() { return with(SearchOptions{}, &SearchOptions::sources, {"1"}); }
PageRankOptions workload_pagerank() { return with(PageRankOptions{}, &PageRankOptions::iterations, 3); }
CdlpOptions workload_cdlp() { return with(CdlpOptions{}, &CdlpOptions::iterations, 2); }
ReachOptions workload_reach() { return with(ReachOptions{}, &ReachOptions::sources, {"1"}); }
MaxflowOptions workload_flow() { return {.sources = {"1"}, .targets = {"9"}, .flows = true}; }
BetweennessOptions workload_paths() { return with(BetweennessOptions{}, &BetweennessOptions::samples, 2); }
ClosenessOptions workload_balls() { return with(ClosenessOptions{}, &ClosenessOptions::registers, 64); }

Stats export_workload(const Sandbox& box, const Settings& settings) {
  return export_graph(Graph::open(box.path(kGraphName)), box.path(kResultName), settings);
}

Stats rank_text(const Sandbox& box, const Settings& settings) {
  const Graph graph = import_temporary({box.path("edges.csv")}, workload_options(false), settings).graph;
  return pagerank(graph, workload_pagerank(), *open_result(box.path(kResultName)), settings);
}

}  // namespace

std::vector<Workload> import_workloads() {
  return {importing("import", "", 1, false),
          importing("import --force", "", 1, true),
          importing("import of sparse ids", "", std::uint64_t{1} << 50, false),
          importing("import of names", "node-", 1, false),
          {.name = "import without weights",
           .prepare = importing("", "", 1, false).prepare,
           .run = import_unweighted,
           .imports = true},
          deriving(),
          changing("import of a day", false),
          changing("import --remove --keep-nodes", true)};
}

std::vector<Workload> reading_workloads() {
  return {
      analysing("bfs", bfs, with(workload_search(), &SearchOptions::direction, Direction::in)),
      analysing("sssp", sssp, with(workload_search(), &SearchOptions::parents, true), kFewNodes),
      analysing("pagerank", pagerank, workload_pagerank()),
      analysing("degree", degree, {}, kManyNodes),
      analysing("wcc", wcc, {}, kManyNodes),
      analysing("scc", scc, {}, kFewNodes),
      analysing("cdlp", cdlp, workload_cdlp()),
      analysing("mis", mis, {}, kFewNodes),
      analysing("lcc", lcc),
      analysing("triangles", triangles, {}, kManyNodes),
      analysing("kcore", kcore, {}, kFewNodes),
      analysing("diameter", diameter, with(DiameterOptions{}, &DiameterOptions::max_searches, 2), kFewNodes),
      analysing("msf", msf, {}, kManyNodes),
      analysing("reach", reach, workload_reach()),
      analysing("maxflow", maxflow, workload_flow(), kFewNodes),
      analysing("matching", matching, {}, kFewNodes),
      analysing("betweenness", betweenness, workload_paths()),
      analysing("harmonic", harmonic, workload_balls(), kFewNodes),
      analysing("closeness", closeness, {}, kFewNodes),
      analysing("toposort --condense", toposort, {{}, true}, kFewNodes),
      analysing("hits", hits, {{}, 2}, kFewNodes),
      analysing("similar", similar, {}, kFewNodes),
      analysing("bridges", bridges),
      analysing("cover", cover, {}, kFewNodes),
      analysing("walks", walks, {.per_node = 2, .length = 4}, kFewNodes),
      analysing("partition", partition, {}, kFewNodes),
      {.name = "export", .prepare = preparing_graph(kUsualNodes), .run = export_workload},
  };
}

std::vector<Workload> all_workloads() {
  std::vector<Workload> all = import_workloads();
  for (Workload& each : reading_workloads()) all.push_back(std::move(each));
  all.push_back({.name = "pagerank of a text file", .prepare = preparing_graph(kUsualNodes), .run = rank_text});
  return all;
}

std::vector<std::vector<Workload>> option_variants() {
  const auto searches = [](const std::string& name, AnalysisOf<SearchOptions> search, const SearchOptions& limited) {
    const SearchOptions plain = workload_search();
    return std::vector{
        analysing(name, search, plain),
        analysing(name + " --source", search, with(plain, &SearchOptions::sources, {"2"})),
        analysing(name + " --target", search, with(plain, &SearchOptions::targets, {"9"})),
        analysing(name + " --direction", search, with(plain, &SearchOptions::direction, Direction::both)),
        analysing(name + " --parents", search, with(plain, &SearchOptions::parents, true)),
        analysing(name + " with a limit", search, limited)};
  };
  const auto ranking = [](const std::string& option, auto field, const auto& value) {
    return analysing("pagerank " + option, pagerank, with(workload_pagerank(), field, value));
  };
  return {
      searches("bfs", bfs, with(workload_search(), &SearchOptions::max_depth, 2)),
      searches("sssp", sssp, with(workload_search(), &SearchOptions::max_distance, 6)),
      {analysing("pagerank", pagerank, workload_pagerank()), ranking("--damping", &PageRankOptions::damping, 0.5),
       ranking("--iterations", &PageRankOptions::iterations, 2U),
       ranking("--weighted", &PageRankOptions::weighted, true),
       ranking("--seed", &PageRankOptions::seeds, std::vector<std::string>{"5"}),
       ranking("--dangling", &PageRankOptions::dangling, Dangling::drop)},
      {analysing("cdlp", cdlp, workload_cdlp()),
       analysing("cdlp --iterations", cdlp, with(CdlpOptions{}, &CdlpOptions::iterations, 1))},
      {analysing("mis", mis), analysing("mis --seed", mis, with(MisOptions{}, &MisOptions::seed, 2))},
      {analysing("reach", reach, workload_reach()),
       analysing("reach --from", reach, with(workload_reach(), &ReachOptions::from, 9)),
       analysing("reach --until", reach, with(workload_reach(), &ReachOptions::until, 30))},
      {analysing("diameter", diameter),
       analysing("diameter --max-searches", diameter, with(DiameterOptions{}, &DiameterOptions::max_searches, 2))},
      {analysing("maxflow", maxflow, workload_flow()),
       analysing("maxflow --source", maxflow, with(workload_flow(), &MaxflowOptions::sources, {"1", "2"})),
       analysing("maxflow --target", maxflow, with(workload_flow(), &MaxflowOptions::targets, {"8"})),
       analysing("maxflow without --flows", maxflow, with(workload_flow(), &MaxflowOptions::flows, false))},
      {analysing("betweenness", betweenness, workload_paths()),
       analysing("betweenness --samples", betweenness, with(workload_paths(), &BetweennessOptions::samples, 3)),
       analysing("betweenness --seed", betweenness, with(workload_paths(), &BetweennessOptions::seed, 1))},
      {analysing("harmonic", harmonic, workload_balls()), analysing("closeness", closeness, workload_balls()),
       analysing("harmonic, exact", harmonic),
       analysing("harmonic --seed", harmonic, with(workload_balls(), &ClosenessOptions::seed, 1)),
       analysing("harmonic --direction", harmonic,
                 with(workload_balls(), &ClosenessOptions::direction, Direction::out))},
  };
}

}  // namespace graphmill::test
