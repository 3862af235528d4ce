#include "commands.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "actions.hpp"
#include "formats/text.hpp"
#include "graphmill/error.hpp"

namespace graphmill::command {
namespace {

// Calls an analysis with the member of Request that holds its options.
template <auto analysis, auto member>
Stats with_options(const Graph& graph, const Request& request, RowSink& rows) {
  auto options = request.*member;
  if constexpr (requires { options.top; }) static_cast<RowOptions&>(options) = request.rows;
  if constexpr (requires { options.rows; }) options.rows = request.rows;
  return analysis(graph, options, rows, request.settings);
}

template <auto analysis>
Stats with_row_options(const Graph& graph, const Request& request, RowSink& rows) {
  return analysis(graph, request.rows, rows, request.settings);
}

Stats wcc_as_asked(const Graph& graph, const Request& request, RowSink& rows) {
  if (request.wcc.thresholds.empty()) return wcc(graph, request.rows, rows, request.settings);
  return with_options<wcc_at_thresholds, &Request::wcc>(graph, request, rows);
}

constexpr Command analysis(Question question, std::string_view name, std::string_view title, std::string_view summary,
                           std::string_view example, decltype(Command::groups) groups,
                           decltype(Command::analyse) analyse) {
  return {name, "GRAPH", title, summary, example, groups, perform_analysis, analyse, true, question};
}

// clang-format off
constexpr auto kCommands = std::to_array<Command>({
    {"import", "INPUT...", "store a graph, from files as they were downloaded",
     "Store the graph in some files, folders of part files, or - for standard input.",
     "web-Google.txt.gz -o web.graph", {&kImportOptions, &kReadingOptions}, perform_import},
    {"info", "GRAPH", "show a graph's counts, and how its input was read",
     "Show a graph's counts and size, and how its input was read.",
     "web.graph --json", {&kInfoOptions}, perform_info, nullptr, true},
    {"verify", "GRAPH", "check every stored byte",
     "Read every block of a stored graph and check it. Damage gives status 4.",
     "web.graph", {}, perform_verify},
    {"export", "GRAPH", "write a graph as text, Parquet or arrays",
     "Write a file that imports to the same graph: by default, a SNAP edge list.",
     "web.graph -o web.txt.zst", {&kExportOptions}, perform_export, nullptr, true},
    {"generate", "rmat|uniform|grid|web|groups [SIZE]", "make a graph for trying and measuring",
     "Write a seeded SNAP edge list. SIZE stands for --scale, or a grid's --side.",
     "rmat 20 --weights -o rmat.txt", {&kGenerateOptions}, perform_generate},
    {"run", "JOB.toml", "import if the input changed, then run several analyses",
     "Import a job's input if it changed, then make each result that is out of date.",
     "/etc/graphmill/nightly.toml --verbose", {&kRunOptions}},
    {"report", "GRAPH", "draw a page of statistics and plots",
     "Write one self-contained HTML page of statistics and plots.",
     "web.graph -o web.html", {&kReportOptions}, perform_report, nullptr, true},
    {"clean", "[DIR...]", "remove what dead runs left behind",
     "Remove what dead runs left in scratch, and in each DIR or else this folder.",
     "--scratch /var/tmp", {}, perform_clean},

    analysis(Question::distance, "bfs", "hop distances",
             "Count the hops from the nearest source to each node.",
             "web.graph --source 0 --max-depth 3 --reached-only",
             {&kSearchOptions, &kBfsOptions, &kTopOptions, &kResultOptions}, with_options<bfs, &Request::search>),
    analysis(Question::distance, "sssp", "shortest weighted paths",
             "Find the least total weight from the nearest source to each node.",
             "roads.graph --source Oslo --target Bergen",
             {&kSearchOptions, &kSsspOptions, &kTopOptions, &kResultOptions}, with_options<sssp, &Request::search>),
    analysis(Question::importance, "pagerank", "PageRank",
             "Rank nodes by the time that a random walk spends at them.",
             "web.graph --top 10 --memory 64M",
             {&kPageRankOptions, &kTopOptions, &kResultOptions}, with_options<pagerank, &Request::pagerank>),
    analysis(Question::importance, "degree", "in- and out-degrees",
             "Count the edges into and out of each node.",
             "web.graph --histogram",
             {&kDegreeOptions, &kTopOptions, &kResultOptions}, with_options<degree, &Request::degree>),
    analysis(Question::connection, "wcc", "weak components",
             "Label each node with the smallest id in its weakly connected component.",
             "web.graph -o components.tsv", {&kWccOptions, &kGroupOptions, &kUnrankedOptions, &kResultOptions}, wcc_as_asked),
    analysis(Question::connection, "scc", "strong components",
             "Label each node with the smallest id in its strongly connected component.",
             "web.graph -o components.csv", {&kGroupOptions, &kUnrankedOptions, &kResultOptions}, with_row_options<scc>),
    analysis(Question::community, "cdlp", "communities by votes",
             "Find communities by label propagation, as LDBC Graphalytics defines it.",
             "web.graph --iterations 20 -o communities.tsv",
             {&kCdlpOptions, &kGroupOptions, &kUnrankedOptions, &kResultOptions}, with_options<cdlp, &Request::cdlp>),
    analysis(Question::community, "leiden", "communities by modularity",
             "Find connected communities of high modularity, by the Leiden method.",
             "web.graph --resolution 2 -o communities.tsv",
             {&kLeidenOptions, &kGroupOptions, &kUnrankedOptions, &kResultOptions}, with_options<leiden, &Request::leiden>),
    analysis(Question::choice, "mis", "maximal independent set",
             "Pick nodes of which no two are neighbours, until no other can be added.",
             "web.graph --seed 7 -o set.tsv",
             {&kMisOptions, &kTopOptions, &kResultOptions}, with_options<mis, &Request::mis>),
    analysis(Question::density, "lcc", "local clustering",
             "Find how densely each node's neighbours are linked to one another.",
             "web.graph -o clustering.tsv.gz", {&kTopOptions, &kResultOptions}, with_row_options<lcc>),
    analysis(Question::density, "triangles", "triangles at each node",
             "Count the triangles at each node, whatever their edges' directions.",
             "web.graph --top 10", {&kTopOptions, &kResultOptions}, with_row_options<triangles>),
    analysis(Question::density, "kcore", "core numbers",
             "Find the largest k for which each node is in the k-core.",
             "web.graph --top 10", {&kTopOptions, &kResultOptions}, with_row_options<kcore>),
    analysis(Question::distance, "diameter", "exact and effective",
             "Find the longest finite hop distance, and the 90th percentile of them all.",
             "web.graph --max-searches 20",
             {&kDiameterOptions, &kResultOptions}, with_options<diameter, &Request::diameter>),
    analysis(Question::choice, "msf", "minimum spanning forest",
             "List the edges of a minimum spanning forest, whatever their directions.",
             "roads.graph -o forest.tsv", {&kOrderOptions, &kResultOptions}, with_row_options<msf>),
    analysis(Question::distance, "reach", "earliest arrival in time",
             "Find the earliest arrival at each node, over edges whose times never decrease.",
             "mail.csv --time-column sent --source ada",
             {&kReachOptions, &kTopOptions, &kResultOptions}, with_options<reach, &Request::reach>),
    analysis(Question::importance, "betweenness", "share of shortest paths",
             "Find each node's share of the shortest paths between other nodes.",
             "web.graph --samples 1000 --top 10",
             {&kBetweennessOptions, &kTopOptions, &kResultOptions}, with_options<betweenness, &Request::betweenness>),
    analysis(Question::importance, "harmonic", "harmonic centrality",
             "Sum, for each node, one over the hops to it from every other.",
             "web.graph --top 10",
             {&kClosenessOptions, &kTopOptions, &kResultOptions}, with_options<harmonic, &Request::closeness>),
    analysis(Question::importance, "closeness", "closeness centrality",
             "Find how few hops each node is from the nodes that reach it.",
             "web.graph --direction both --top 10",
             {&kClosenessOptions, &kTopOptions, &kResultOptions}, with_options<closeness, &Request::closeness>),
    analysis(Question::choice, "matching", "bipartite matching",
             "Pair as many nodes of a bipartite graph as can be paired.",
             "offers.csv --bipartite -o pairs.tsv",
             {&kMatchingOptions, &kResultOptions}, with_options<matching, &Request::matching>),
    analysis(Question::choice, "maxflow", "maximum flow and its cut",
             "List the cheapest edges whose loss parts the sources from the targets.",
             "roads.graph --source Oslo --target Bergen",
             {&kMaxflowOptions, &kOrderOptions, &kResultOptions}, with_options<maxflow, &Request::maxflow>),
    analysis(Question::distance, "toposort", "depth in a graph without cycles",
             "Count the edges on the longest path that ends at each node.",
             "citations.graph --condense --top 10",
             {&kToposortOptions, &kTopOptions, &kResultOptions}, with_options<toposort, &Request::toposort>),
    analysis(Question::importance, "hits", "hubs and authorities",
             "Score each node as a hub, which points to good authorities, and as an authority.",
             "web.graph --top 10",
             {&kHitsOptions, &kTopOptions, &kResultOptions}, with_options<hits, &Request::hits>),
    analysis(Question::likeness, "similar", "nodes that share neighbours",
             "List for each node the others whose neighbours are most like its own.",
             "friends.graph --new-only -o suggestions.tsv",
             {&kSimilarOptions, &kOrderOptions, &kResultOptions}, with_options<similar, &Request::similar>),
    analysis(Question::connection, "bridges", "edges on no cycle",
             "List the edges that are the only link between their two sides.",
             "matches.graph -o weak-links.tsv", {&kResultOptions}, with_options<bridges, &Request::bridges>),
    analysis(Question::choice, "cover", "a representative beside each node",
             "Pick representatives by falling degree, until every node is one or beside one.",
             "matches.graph -o representatives.tsv",
             {&kCoverOptions, &kTopOptions, &kResultOptions}, with_options<cover, &Request::cover>),
    analysis(Question::likeness, "walks", "random walks, for embeddings",
             "Take seeded random walks from every node.",
             "web.graph --length 40 -o walks.parquet",
             {&kWalksOptions, &kResultOptions}, with_options<walks, &Request::walks>),
    analysis(Question::community, "partition", "equal parts with a small cut",
             "Split the nodes into parts of nearly equal size, with few edges between them.",
             "web.graph --parts 16 -o parts.tsv",
             {&kPartitionOptions, &kTopOptions, &kResultOptions}, with_options<partition, &Request::partition>),
});
// clang-format on

// Each of our commands, and what other programs call it.
constexpr auto kOtherNames = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"import", "load convert"},
    {"info", "stats describe summary"},
    {"bfs", "shortest-path shortest-paths path distance distances hops"},
    {"sssp", "shortest-path shortest-paths path distance distances dijkstra"},
    {"pagerank", "pr ppr rank centrality"},
    {"wcc", "cc components connected-components weakly-connected-components"},
    {"scc", "components strongly-connected-components tarjan"},
    {"cdlp", "lpa label-propagation"},
    {"leiden", "louvain communities community modularity cluster clusters"},
    {"lcc", "clustering clustering-coefficient transitivity"},
    {"triangles", "tc triangle-count"},
    {"kcore", "core cores coreness"},
    {"msf", "mst spanning-tree minimum-spanning-tree kruskal"},
    {"betweenness", "bc centrality"},
    {"maxflow", "flow mincut min-cut"},
    {"toposort", "topological-sort topsort tsort depth"},
    {"similar", "similarity jaccard link-prediction adamic-adar"},
    {"cover", "representatives dominating-set"},
    {"walks", "random-walk random-walks deepwalk node2vec"},
    {"partition", "metis kway"},
});

void append_options(OptionList& list, Options options) {
  for (const Option& option : options) list.push_back(&option);
}

}  // namespace

OptionList Command::own_options() const {
  OptionList list;
  for (const Options* group : groups) {
    if (group != nullptr) append_options(list, *group);
  }
  return list;
}

OptionList Command::step_options() const {
  OptionList list = own_options();
  if (reads_input) append_options(list, kDerivingOptions);
  return list;
}

OptionList Command::all_options() const {
  OptionList list = own_options();
  if (reads_input) append_options(list, kReadingOptions);
  append_options(list, kCommonOptions);
  return list;
}

std::span<const Command> commands() { return kCommands; }

const Command& find_command(std::string_view name) {
  Words known{"help"};
  for (const Command& command : kCommands) {
    if (command.name == name) return command;
    known.emplace_back(command.name);
  }
  const std::string hint = hint_for_command(name, known);
  throw UsageError(fmt::format("unknown command '{}'{}", name, hint.empty() ? "; see 'graphmill --help'" : hint));
}

std::string hint_for_command(std::string_view typed, const Words& known) {
  const std::string name = replace_all(lower_case(typed), "_", "-");
  Words ours;
  for (const auto& [command, others] : kOtherNames) {
    if (is_one_of(name, others) && std::ranges::count(known, command) > 0) ours.push_back(fmt::format("'{}'", command));
  }
  return ours.empty() ? nearest_of(typed, known).hint() : fmt::format("; did you mean {}?", in_prose(ours, "or"));
}

OptionList list_of(Options options) {
  OptionList list;
  append_options(list, options);
  return list;
}

Words names_of(const OptionList& options, std::string_view prefix) {
  Words names;
  for (const Option* option : options) {
    names.push_back(std::string(prefix).append(option->name));
    if (!option->opposite.empty()) names.push_back(std::string(prefix).append(option->opposite));
  }
  return names;
}

}  // namespace graphmill::command
