// The options of each analysis.
#include <cmath>

#include "formats/numbers.hpp"
#include "options/row.hpp"

namespace graphmill::command {
namespace {

constexpr Text kDirectionWords = "out|in|both";
constexpr Text kDanglingWords = "spread|drop";

constexpr auto kTop = std::to_array<Option>({
    {"top", text, "K", "the K largest, ties by id; no unreached nodes",
     [](Request& r, Text v) { r.rows.top = to_count(v, 1); }},
    {"sort", nothing, "", "put all rows in that order", [](Request& r, Text v) { r.rows.sort = to_switch(v); }},
    {"positions", nothing, "", "add each row's position in that order",
     [](Request& r, Text v) { r.rows.positions = to_switch(v); }},
    {"by", text, "COLUMN", "the column that gives that order", [](Request& r, Text v) { r.rows.by = v; }},
    repeating({"with", input_path, "FILE", "add this table's columns; may be repeated",
               [](Request& r, Text v) { r.rows.with.emplace_back(v); }}),
});

constexpr auto kGroups = std::to_array<Option>({
    {"sizes", nothing, "", "a row for each group: its label and size",
     [](Request& r, Text v) { r.rows.groups.sizes = to_switch(v); }},
    {"with-size", nothing, "", "add the size of each node's group",
     [](Request& r, Text v) { r.rows.groups.with_size = to_switch(v); }},
    {"min-size", text, "N", "leave out groups of under N nodes",
     [](Request& r, Text v) { r.rows.groups.min_size = to_count(v); }},
    {"label-by", input_path, "FILE", "label a group by its member with the greatest value",
     [](Request& r, Text v) { r.rows.groups.label_by = v; }},
    {"top", text, "K", "the K rows with the last labels; with --sizes, the K largest groups", kTop[0].apply},
});

constexpr Option kTrace{"trace", folder, "DIR", "write the rows after each plain round here",
                        [](Request& r, Text v) { r.rows.trace = v; }};

constexpr auto kWcc = std::to_array<Option>({
    repeating({"threshold", text, "T", "join only by edges of weight T or more; may be repeated",
               [](Request& r, Text v) {
                 to_number(v, -HUGE_VAL);
                 r.wcc.thresholds.emplace_back(v);
               }}),
});

constexpr auto kSearch = std::to_array<Option>({
    required(repeating({"source", text, "ID", "a node to start from; may be repeated",
                        [](Request& r, Text v) { r.search.sources.emplace_back(v); }}),
             "sources pairs"),
    {"sources", input_path, "FILE", "start from all the nodes of this table",
     [](Request& r, Text v) { r.search.sources_file = v; }},
    {"pairs", input_path, "FILE", "the distance of each source and target in this table",
     [](Request& r, Text v) { r.search.pairs_file = v; }},
    repeating({"target", text, "ID", "print the path to this node; may be repeated",
               [](Request& r, Text v) { r.search.targets.emplace_back(v); }}),
    {"direction", text, kDirectionWords, "which edges to follow (out)",
     [](Request& r, Text v) { r.search.direction = to_enum<Direction>(v, kDirectionWords); }},
    {"reached-only", nothing, "", "leave out nodes that were not reached",
     [](Request& r, Text v) { r.search.reached_only = to_switch(v); }},
    {"parents", nothing, "", "add the node that each was reached from",
     [](Request& r, Text v) { r.search.parents = to_switch(v); }},
    kTrace,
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
    {"seeds", input_path, "FILE", "jump only to these nodes; a second column has their shares",
     [](Request& r, Text v) { r.pagerank.seeds_file = v; }},
    {"dangling", text, kDanglingWords, "what becomes of a dead end's rank (spread)",
     [](Request& r, Text v) { r.pagerank.dangling = to_enum<Dangling>(v, kDanglingWords); }},
    {"start", input_path, "FILE", "start from an earlier result, in fewer rounds",
     [](Request& r, Text v) { r.pagerank.start_file = v; }},
    kTrace,
});

constexpr auto kDegree = std::to_array<Option>({
    {"histogram", nothing, "", "count the nodes of each degree",
     [](Request& r, Text v) { r.degree.histogram = to_switch(v); }},
    {"weighted", nothing, "", "add up weights in place of counting edges",
     [](Request& r, Text v) { r.degree.weighted = to_switch(v); }},
});

constexpr auto kCdlp = std::to_array<Option>({
    {"iterations", text, "N", "rounds to run (10)", [](Request& r, Text v) { r.cdlp.iterations = to_count(v); }},
    kTrace,
});

constexpr auto kLeiden = std::to_array<Option>({
    {"weighted", nothing, "", "count edges by their weights",
     [](Request& r, Text v) { r.leiden.weighted = to_switch(v); }},
    {"resolution", text, "R", "greater gives smaller communities (1)",
     [](Request& r, Text v) { r.leiden.resolution = to_number(v); }},
    {"seed", text, "N", "picks the order of the moves (1)", [](Request& r, Text v) { r.leiden.seed = to_count(v); }},
});

constexpr auto kMis = std::to_array<Option>({
    {"seed", text, "N", "picks one of the possible sets (1)", [](Request& r, Text v) { r.mis.seed = to_count(v); }},
});

constexpr auto kDiameter = std::to_array<Option>({
    {"max-searches", text, "N", "settle for bounds after N searches",
     [](Request& r, Text v) { r.diameter.max_searches = to_count(v, 1); }},
});

constexpr auto kReach = std::to_array<Option>({
    required(repeating({"source", text, "ID", "a node to start from; may be repeated",
                        [](Request& r, Text v) { r.reach.sources.emplace_back(v); }}),
             "sources"),
    {"sources", input_path, "FILE", "start from all the nodes of this table",
     [](Request& r, Text v) { r.reach.sources_file = v; }},
    repeating({"target", text, "ID", "print a first journey to this node; may be repeated",
               [](Request& r, Text v) { r.reach.targets.emplace_back(v); }}),
    {"from", text, "TIME", "when to set out (the graph's first time)",
     [](Request& r, Text v) {
       r.reach.from = to_time(v);
       r.reach.from_is_date = !parse_number(v);
     }},
    {"until", text, "TIME", "use no edge later than this",
     [](Request& r, Text v) {
       r.reach.until = to_time(v);
       r.reach.until_is_date = !parse_number(v);
     }},
    {"dates", nothing, "", "print arrivals as ISO 8601", [](Request& r, Text v) { r.reach.dates = to_switch(v); }},
    {"reached-only", nothing, "", "leave out nodes that were not reached",
     [](Request& r, Text v) { r.reach.reached_only = to_switch(v); }},
    kTrace,
});

}  // namespace

constinit const Options kTopOptions = kTop;
constinit const Options kOrderOptions = std::span(kTop).first(kTop.size() - 1);
constinit const Options kUnrankedOptions = std::span(kTop).subspan(1);
constinit const Options kGroupOptions = kGroups;
constinit const Options kWccOptions = kWcc;
constinit const Options kSearchOptions = kSearch;
constinit const Options kBfsOptions = kBfs;
constinit const Options kSsspOptions = kSssp;
constinit const Options kPageRankOptions = kPageRank;
constinit const Options kDegreeOptions = kDegree;
constinit const Options kCdlpOptions = kCdlp;
constinit const Options kLeidenOptions = kLeiden;
constinit const Options kMisOptions = kMis;
constinit const Options kDiameterOptions = kDiameter;
constinit const Options kReachOptions = kReach;

}  // namespace graphmill::command
