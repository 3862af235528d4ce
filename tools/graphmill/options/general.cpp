// The options of every command, and of those that are no analysis.
#include "options/row.hpp"

namespace graphmill::command {
namespace {

constexpr std::uint64_t kMostThreads = 4096;

constexpr Text kOutputFormatWords = "auto|tsv|csv|jsonl|graphalytics|parquet";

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
    {"memory", text, "SIZE", "cap on peak memory: 32M or more, or 50% (25%)",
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

constexpr auto kRun = std::to_array<Option>({
    {"date", text, "DATE", "stands in for today in {date}, as in 2024-05-17",
     [](Request& r, Text v) { r.day = to_day(v); }},
    lettered('n', {"dry-run", nothing, "", "only list what would be done, and why",
                   [](Request& r, Text v) { r.dry_run = to_switch(v); }}),
});

constexpr auto kReport = std::to_array<Option>({
    required(output("FILE", "the page to write")),
    {"title", text, "TEXT", "the page's heading (the graph's name)", [](Request& r, Text v) { r.report.title = v; }},
    opposed("no-communities", {"communities", nothing, "", "find and map them (unless the graph is large)",
                               [](Request& r, Text v) { r.report.communities = to_switch(v); }}),
});
constexpr auto kExport = std::to_array<Option>({
    output("FILE", "may end in .csv, .mtx, .graphml, .parquet, .gz, .zst"),
    {"csr", folder, "DIR", "or write a sparse matrix here, as NumPy arrays", [](Request& r, Text v) { r.csr = v; }},
    repeating({"with", input_path, "FILE", "add this table to GraphML's nodes; may be repeated",
               [](Request& r, Text v) { r.rows.with.emplace_back(v); }}),
});

constexpr auto kGenerate = std::to_array<Option>({
    {"scale", text, "N", "all shapes but grid have 2^N ids",
     [](Request& r, Text v) { r.generate.scale = static_cast<unsigned>(to_count(v, 1, kLargestScale)); }},
    {"side", text, "N", "a grid has N by N nodes",
     [](Request& r, Text v) { r.generate.side = to_count(v, 2, kLargestSide); }},
    {"edge-factor", text, "N", "edges for each id (uniform 4, groups 8, else 16)",
     [](Request& r, Text v) { r.generate.edge_factor = to_count(v, 1, kLargestEdgeFactor); }},
    {"seed", text, "N", "the same seed gives the same bytes (1)",
     [](Request& r, Text v) { r.generate.seed = to_count(v); }},
    {"weights", nothing, "", "add whole weights from 1 to 255",
     [](Request& r, Text v) { r.generate.weights = to_switch(v); }},
    {"shuffle", nothing, "", "give ids without locality, as a map export has",
     [](Request& r, Text v) { r.generate.shuffle = to_switch(v); }},
    {"sparse", nothing, "", "spread the ids over all 64 bits",
     [](Request& r, Text v) { r.generate.sparse = to_switch(v); }},
    {"binary", nothing, "", "write little-endian uint32 pairs",
     [](Request& r, Text v) { r.generate.binary = to_switch(v); }},
    output("FILE", "write here; .gz and .zst compress"),
});

constexpr auto kResult = std::to_array<Option>({
    output("FILE", "write here; may end in .csv, .jsonl, .parquet, .gz, .zst"),
    {"output-format", text, kOutputFormatWords, "the format, whatever the file's ending",
     [](Request& r, Text v) { r.output_format = to_enum<OutputFormat>(v, kOutputFormatWords); }},
});

}  // namespace

constinit const Options kCommonOptions = kCommon;
constinit const Options kImportOptions = kImport;
constinit const Options kInfoOptions = kInfo;
constinit const Options kExportOptions = kExport;
constinit const Options kRunOptions = kRun;
constinit const Options kReportOptions = kReport;
constinit const Options kGenerateOptions = kGenerate;
constinit const Options kResultOptions = kResult;

}  // namespace graphmill::command
