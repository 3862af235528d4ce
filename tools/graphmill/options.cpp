#include "options.hpp"

#include <array>

#include "values.hpp"

namespace graphmill::command {
namespace {

using enum Takes;
using Text = std::string_view;

constexpr std::uint64_t kMostThreads = 4096;

// Each lists the members of an enumeration, in order.
constexpr Text kFormatWords = "auto|edges|adjacency|mtx|dimacs|metis|binary";
constexpr Text kIdWords = "auto|integer|string";
constexpr Text kDuplicateWords = "min|max|sum|keep";
constexpr Text kOutputFormatWords = "auto|tsv|csv|jsonl|graphalytics";
constexpr Text kDirectionWords = "out|in|both";
constexpr Text kDanglingWords = "spread|drop";

constexpr Option repeating(Option option) {
  option.repeats = true;
  return option;
}

constexpr Option required(Option option) {
  option.required = true;
  return option;
}

constexpr Option lettered(char letter, Option option) {
  option.letter = letter;
  return option;
}

constexpr Option opposed(Text opposite, Option option) {
  option.opposite = opposite;
  return option;
}

constexpr Option output(Text value, Text help) {
  return lettered('o', {"output", output_path, value, help, [](Request& r, Text v) { r.output = v; }});
}

void set_verbosity(Request& request, Verbosity verbosity, Text value) {
  if (to_switch(value)) {
    request.verbosity = verbosity;
  } else if (request.verbosity == verbosity) {
    request.verbosity = Verbosity::normal;
  }
}

constexpr auto kCommon = std::to_array<Option>({
    {"memory", text, "SIZE", "cap on peak memory, from 32M (a quarter of RAM)",
     [](Request& r, Text v) { r.settings.memory = to_memory(v); }},
    {"threads", text, "N", "most threads to use (the CPUs allowed)",
     [](Request& r, Text v) { r.settings.threads = static_cast<unsigned>(to_count(v, 1, kMostThreads)); }},
    repeating({"scratch", folder, "DIR", "folder for temporary data; repeat to stripe",
               [](Request& r, Text v) { r.settings.scratch.emplace_back(v); }}),
    opposed("no-direct-io", {"direct-io", nothing, "", "bypass the page cache (if the graph cannot fit)",
                             [](Request& r, Text v) { r.settings.direct_io = to_switch(v); }}),
    {"stats", output_path, "FILE", "write times, rounds and sizes as JSON", [](Request& r, Text v) { r.stats = v; }},
    {"checkpoint-every", text, "SECONDS", "time between checkpoints; 0 is every round (60)",
     [](Request& r, Text v) { r.settings.checkpoint_every = to_number(v); }},
    {"restart", nothing, "", "ignore any checkpoint of an earlier run",
     [](Request& r, Text v) { r.settings.restart = to_switch(v); }},
    lettered('q', {"quiet", nothing, "", "show no progress bar or summary",
                   [](Request& r, Text v) { set_verbosity(r, Verbosity::quiet, v); }}),
    lettered('v', {"verbose", nothing, "", "show phases and a summary, even off a terminal",
                   [](Request& r, Text v) { set_verbosity(r, Verbosity::verbose, v); }}),
    // Read while the choices are gathered, before any is applied.
    {"config", input_path, "FILE", "read these options from a TOML file", [](Request&, Text) {}},
});

constexpr auto kReading = std::to_array<Option>({
    {"format", text, kFormatWords, "the kind of input",
     [](Request& r, Text v) { r.import.format = to_enum<InputFormat>(v, kFormatWords); }},
    opposed("undirected", {"directed", nothing, "", "override what the file says (directed)",
                           [](Request& r, Text v) { r.import.directed = to_switch(v); }}),
    {"ids", text, kIdWords, "whether ids are integers or names",
     [](Request& r, Text v) { r.import.ids = to_enum<IdKind>(v, kIdWords); }},
    {"bipartite", nothing, "", "sources and targets are separate id spaces",
     [](Request& r, Text v) { r.import.bipartite = to_switch(v); }},
    {"duplicates", text, kDuplicateWords, "for repeats' weights (min)",
     [](Request& r, Text v) { r.import.duplicates = to_enum<Duplicates>(v, kDuplicateWords); }},
    {"drop-self-loops", nothing, "", "leave out edges from a node to itself",
     [](Request& r, Text v) { r.import.drop_self_loops = to_switch(v); }},
    {"nodes", input_path, "FILE", "more nodes, one id a line", [](Request& r, Text v) { r.import.nodes = v; }},
    {"source-column", text, "COLUMN", "a number from 1, or a name in the header",
     [](Request& r, Text v) { r.import.source_column = v; }},
    {"target-column", text, "COLUMN", "a number from 1, or a name in the header",
     [](Request& r, Text v) { r.import.target_column = v; }},
    {"weight-column", text, "COLUMN", "a number, a name, or none",
     [](Request& r, Text v) { r.import.weight_column = v; }},
    {"time-column", text, "COLUMN", "a column of numbers or ISO 8601 times",
     [](Request& r, Text v) { r.import.time_column = v; }},
    {"delimiter", text, "CHARACTER", "one character, tab or space", [](Request& r, Text v) { r.import.delimiter = v; }},
    opposed("no-header", {"header", nothing, "", "whether the first row names the columns",
                          [](Request& r, Text v) { r.import.header = to_switch(v); }}),
    {"skip-lines", text, "N", "ignore the first N lines",
     [](Request& r, Text v) { r.import.skip_lines = to_count(v); }},
    {"encoding", text, "NAME", "such as utf-16le or windows-1252", [](Request& r, Text v) { r.import.encoding = v; }},
    {"skip-bad-lines", nothing, "", "count and report bad lines, and go on",
     [](Request& r, Text v) { r.import.skip_bad_lines = to_switch(v); }},
});

constexpr auto kImport = std::to_array<Option>({
    output("GRAPH", "the folder to make"),
    lettered('f', {"force", nothing, "", "replace the graph that is there",
                   [](Request& r, Text v) { r.import.force = to_switch(v); }}),
    lettered('n', {"dry-run", nothing, "", "only show how the input would be read",
                   [](Request& r, Text v) { r.dry_run = to_switch(v); }}),
});

constexpr auto kInfo = std::to_array<Option>({
    {"json", nothing, "", "print one JSON object", [](Request& r, Text v) { r.json = to_switch(v); }},
});

constexpr std::array kExport{output("FILE", "write here; .gz and .zst compress")};
constexpr std::array kReport{required(output("FILE", "the page to write"))};

constexpr auto kGenerate = std::to_array<Option>({
    {"scale", text, "N", "rmat and uniform have 2^N ids",
     [](Request& r, Text v) { r.generate.scale = static_cast<unsigned>(to_count(v, 1, kLargestScale)); }},
    {"side", text, "N", "a grid has N by N nodes",
     [](Request& r, Text v) { r.generate.side = to_count(v, 2, kLargestSide); }},
    {"edge-factor", text, "N", "edges for each id (rmat 16, uniform 4)",
     [](Request& r, Text v) { r.generate.edge_factor = to_count(v, 1, kLargestEdgeFactor); }},
    {"seed", text, "N", "the same seed gives the same bytes (1)",
     [](Request& r, Text v) { r.generate.seed = to_count(v); }},
    {"weights", nothing, "", "add whole weights from 1 to 255",
     [](Request& r, Text v) { r.generate.weights = to_switch(v); }},
    {"sparse", nothing, "", "spread the ids over all 64 bits",
     [](Request& r, Text v) { r.generate.sparse = to_switch(v); }},
    {"binary", nothing, "", "write little-endian uint32 pairs",
     [](Request& r, Text v) { r.generate.binary = to_switch(v); }},
    kExport.front(),
});

constexpr auto kResult = std::to_array<Option>({
    output("FILE", "write here; may end in .csv or .jsonl, .gz, .zst"),
    {"output-format", text, kOutputFormatWords, "the format, whatever the file's ending",
     [](Request& r, Text v) { r.output_format = to_enum<OutputFormat>(v, kOutputFormatWords); }},
});

constexpr auto kTop = std::to_array<Option>({
    {"top", text, "K", "only the K largest values, ties by id", [](Request& r, Text v) { r.top = to_count(v, 1); }},
});

constexpr auto kSearch = std::to_array<Option>({
    required(repeating({"source", text, "ID", "a node to start from; may be repeated",
                        [](Request& r, Text v) { r.search.sources.emplace_back(v); }})),
    repeating({"target", text, "ID", "print the path to this node; may be repeated",
               [](Request& r, Text v) { r.search.targets.emplace_back(v); }}),
    {"direction", text, kDirectionWords, "which edges to follow (out)",
     [](Request& r, Text v) { r.search.direction = to_enum<Direction>(v, kDirectionWords); }},
    {"reached-only", nothing, "", "leave out nodes that were not reached",
     [](Request& r, Text v) { r.search.reached_only = to_switch(v); }},
    {"parents", nothing, "", "add the node that each was reached from",
     [](Request& r, Text v) { r.search.parents = to_switch(v); }},
});

constexpr auto kBfs = std::to_array<Option>({
    {"max-depth", text, "K", "go no further than K hops", [](Request& r, Text v) { r.search.max_depth = to_count(v); }},
});

constexpr auto kSssp = std::to_array<Option>({
    {"max-distance", text, "D", "go no further than D",
     [](Request& r, Text v) { r.search.max_distance = to_number(v); }},
});

constexpr auto kPageRank = std::to_array<Option>({
    {"damping", text, "D", "one minus the chance of a jump (0.85)",
     [](Request& r, Text v) { r.pagerank.damping = to_number(v, 0, 1); }},
    {"iterations", text, "N", "run exactly N rounds", [](Request& r, Text v) { r.pagerank.iterations = to_count(v); }},
    {"tolerance", text, "T", "stop when the L1 change is under T (1e-8)",
     [](Request& r, Text v) { r.pagerank.tolerance = to_number(v); }},
    {"max-iterations", text, "N", "give up after N rounds, with status 7 (200)",
     [](Request& r, Text v) { r.pagerank.max_iterations = to_count(v, 1); }},
    {"weighted", nothing, "", "share rank in proportion to weights",
     [](Request& r, Text v) { r.pagerank.weighted = to_switch(v); }},
    repeating({"seed", text, "ID", "jump only to this node; may be repeated",
               [](Request& r, Text v) { r.pagerank.seeds.emplace_back(v); }}),
    {"seeds", input_path, "FILE", "jump only to these nodes, one id a line",
     [](Request& r, Text v) { r.pagerank.seeds_file = v; }},
    {"dangling", text, kDanglingWords, "what becomes of a dead end's rank (spread)",
     [](Request& r, Text v) { r.pagerank.dangling = to_enum<Dangling>(v, kDanglingWords); }},
});

constexpr auto kDegree = std::to_array<Option>({
    {"histogram", nothing, "", "count the nodes of each degree",
     [](Request& r, Text v) { r.degree.histogram = to_switch(v); }},
});

constexpr auto kCdlp = std::to_array<Option>({
    {"iterations", text, "N", "rounds to run (10)", [](Request& r, Text v) { r.cdlp.iterations = to_count(v); }},
});

constexpr auto kDiameter = std::to_array<Option>({
    {"max-searches", text, "N", "settle for bounds after N searches",
     [](Request& r, Text v) { r.diameter.max_searches = to_count(v, 1); }},
});

constexpr auto kReach = std::to_array<Option>({
    required(repeating({"source", text, "ID", "a node to start from; may be repeated",
                        [](Request& r, Text v) { r.reach.sources.emplace_back(v); }})),
    {"from", text, "TIME", "when to set out (the graph's first time)",
     [](Request& r, Text v) { r.reach.from = to_time(v); }},
    {"until", text, "TIME", "use no edge later than this", [](Request& r, Text v) { r.reach.until = to_time(v); }},
    {"reached-only", nothing, "", "leave out nodes that were not reached",
     [](Request& r, Text v) { r.reach.reached_only = to_switch(v); }},
});

}  // namespace

constinit const Options kCommonOptions = kCommon;
constinit const Options kReadingOptions = kReading;
constinit const Options kImportOptions = kImport;
constinit const Options kInfoOptions = kInfo;
constinit const Options kExportOptions = kExport;
constinit const Options kReportOptions = kReport;
constinit const Options kGenerateOptions = kGenerate;
constinit const Options kResultOptions = kResult;
constinit const Options kTopOptions = kTop;
constinit const Options kSearchOptions = kSearch;
constinit const Options kBfsOptions = kBfs;
constinit const Options kSsspOptions = kSssp;
constinit const Options kPageRankOptions = kPageRank;
constinit const Options kDegreeOptions = kDegree;
constinit const Options kCdlpOptions = kCdlp;
constinit const Options kDiameterOptions = kDiameter;
constinit const Options kReachOptions = kReach;

}  // namespace graphmill::command
