// The options that say how to read an input, and what graph to derive from it.
#include <algorithm>

#include "options/row.hpp"

namespace graphmill::command {
namespace {

constexpr Text kFormatWords =
    "auto|edges|adjacency|mtx|dimacs|metis|binary|matrix|triples|jsonl|parquet|bvgraph|ligra|csv|tsv|graphml|npy";
constexpr Text kTimeUnitWords = "s|ms|us|ns";
constexpr Text kIdWords = "auto|integer|string";
constexpr Text kDuplicateWords = "min|max|sum|keep";

constexpr auto kReading = std::to_array<Option>({
    {"format", text, kFormatWords, "the kind of input",
     [](Request& r, Text v) { r.import.format = to_enum<InputFormat>(v == "snap" ? "edges" : v, kFormatWords); }},
    opposed("undirected", {"directed", nothing, "", "override what the file says (directed)",
                           [](Request& r, Text v) { r.import.directed = to_switch(v); }}),
    {"ids", text, kIdWords, "whether ids are integers or names",
     [](Request& r, Text v) { r.import.ids = to_enum<IdKind>(v, kIdWords); }},
    opposed("no-bipartite", {"bipartite", nothing, "", "sources and targets are separate id spaces",
                             [](Request& r, Text v) {
                               r.import.bipartite = to_switch(v);
                               r.import.one_id_space = !r.import.bipartite;
                             }}),
    {"nodes", input_path, "PATH", "more nodes, one id a line; a file or a folder",
     [](Request& r, Text v) { r.import.nodes = v; }},
    {"labels", input_path, "PATH", "a table of id and label; a file or a folder",
     [](Request& r, Text v) { r.import.labels = v; }},
    {"source-column", text, "COLUMN", "a number from 1, or a name in the header",
     [](Request& r, Text v) { r.import.source_column = v; }},
    {"target-column", text, "COLUMN", "a number from 1, or a name in the header",
     [](Request& r, Text v) { r.import.target_column = v; }},
    {"weight-column", text, "COLUMN", "a number, a name, a NetworkX key, or none",
     [](Request& r, Text v) { r.import.weight_column = v; }},
    {"time-column", text, "COLUMN", "a column of numbers or ISO 8601 times",
     [](Request& r, Text v) { r.import.time_column = v; }},
    repeating({"missing", text, "WORD", "an end that is no node, such as NA; or none",
               [](Request& r, Text v) { r.import.missing.emplace_back(v); }}),
    {"split", text, "CHARACTER", "a target lists several nodes between these",
     [](Request& r, Text v) { r.import.split = v; }},
    opposed("no-quotes", {"quotes", nothing, "", "whether double quotes enclose fields",
                          [](Request& r, Text v) { r.import.quotes = to_switch(v); }}),
    {"delimiter", text, "CHARACTER", "one, or doubled; or tab, space, comma, semicolon, pipe",
     [](Request& r, Text v) { r.import.delimiter = v; }},
    opposed("no-header", {"header", nothing, "", "whether the first row names the columns",
                          [](Request& r, Text v) { r.import.header = to_switch(v); }}),
    {"skip-lines", text, "N", "ignore the first N lines",
     [](Request& r, Text v) { r.import.skip_lines = to_count(v); }},
    {"encoding", text, "NAME", "such as utf-16le or windows-1252", [](Request& r, Text v) { r.import.encoding = v; }},
    {"skip-bad-lines", nothing, "", "count and report bad lines, and go on",
     [](Request& r, Text v) { r.import.skip_bad_lines = to_switch(v); }},
    // From here on they apply to a stored graph too.
    {"time-unit", text, kTimeUnitWords, "the unit of times that are numbers",
     [](Request& r, Text v) { r.import.time_unit = to_enum<TimeUnit>(v, kTimeUnitWords); }},
    {"duplicates", text, kDuplicateWords, "for repeats' weights (min)",
     [](Request& r, Text v) { r.import.duplicates = to_enum<Duplicates>(v, kDuplicateWords); }},
    repeating({"where", text, "CONDITION", "keep rows that pass, as in 'score >= 700'; may be repeated",
               [](Request& r, Text v) { r.import.where.emplace_back(v); }}),
    {"remove", input_path, "FILE", "leave out the edges that it lists",
     [](Request& r, Text v) { r.import.remove = v; }},
    {"keep-nodes", input_path, "FILE", "keep only the nodes that it lists",
     [](Request& r, Text v) { r.import.keep_nodes = v; }},
    {"largest-component", nothing, "", "keep only the largest weak component",
     [](Request& r, Text v) { r.import.largest_component = to_switch(v); }},
    {"map", input_path, "FILE", "a table of id and new id; merges nodes", [](Request& r, Text v) { r.import.map = v; }},
    {"reverse", nothing, "", "turn each edge round", [](Request& r, Text v) { r.import.reverse = to_switch(v); }},
    {"symmetrize", nothing, "", "make the graph undirected",
     [](Request& r, Text v) { r.import.symmetrize = to_switch(v); }},
    {"drop-self-loops", nothing, "", "leave out edges from a node to itself",
     [](Request& r, Text v) { r.import.drop_self_loops = to_switch(v); }},
});

}  // namespace

constinit const Options kReadingOptions = kReading;
constinit const Options kDerivingOptions{std::ranges::find(kReading, "time-unit", &Option::name), kReading.end()};

}  // namespace graphmill::command
