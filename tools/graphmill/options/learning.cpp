// The options of the analyses that prepare a graph for learning.
#include "options/row.hpp"

namespace graphmill::command {
namespace {

constexpr Text kSimilarityWords = "jaccard|common|adamic-adar";

constexpr auto kToposort = std::to_array<Option>({
    {"condense", nothing, "", "count each strong component as one node",
     [](Request& r, Text v) { r.toposort.condense = to_switch(v); }},
});

constexpr auto kHits = std::to_array<Option>({
    {"iterations", text, "N", "run exactly N iterations", [](Request& r, Text v) { r.hits.iterations = to_count(v); }},
    {"tolerance", text, "T", "or stop when the L1 change is under T (1e-8)",
     [](Request& r, Text v) { r.hits.tolerance = to_number(v); }},
    {"max-iterations", text, "N", "give up after N, with status 7 (200)",
     [](Request& r, Text v) { r.hits.max_iterations = to_count(v, 1); }},
});

constexpr auto kSimilar = std::to_array<Option>({
    {"per-node", text, "K", "list this many for each node (10)",
     [](Request& r, Text v) { r.similar.per_node = to_count(v, 1); }},
    {"measure", text, kSimilarityWords, "the score (jaccard)",
     [](Request& r, Text v) { r.similar.measure = to_enum<Similarity>(v, kSimilarityWords); }},
    {"new-only", nothing, "", "leave out each node's neighbours",
     [](Request& r, Text v) { r.similar.new_only = to_switch(v); }},
    {"max-degree", text, "D", "count no shared neighbour of higher degree",
     [](Request& r, Text v) { r.similar.max_degree = to_count(v); }},
});

constexpr auto kCover = std::to_array<Option>({
    {"seed", text, "N", "breaks ties another way (1)", [](Request& r, Text v) { r.cover.seed = to_count(v); }},
});

constexpr auto kWalks = std::to_array<Option>({
    {"per-node", text, "K", "start this many at each node (10)",
     [](Request& r, Text v) { r.walks.per_node = to_count(v, 1); }},
    {"length", text, "L", "the most nodes in a walk (80)",
     [](Request& r, Text v) { r.walks.length = to_count(v, 1, kLongestWalk); }},
    {"weighted", nothing, "", "choose edges by their weights",
     [](Request& r, Text v) { r.walks.weighted = to_switch(v); }},
    {"seed", text, "N", "picks other walks (1)", [](Request& r, Text v) { r.walks.seed = to_count(v); }},
});

constexpr auto kPartition = std::to_array<Option>({
    required({"parts", text, "K", "how many parts to make",
              [](Request& r, Text v) { r.partition.parts = to_count(v, 1, kMostParts); }}),
    {"seed", text, "N", "picks another partition (1)", [](Request& r, Text v) { r.partition.seed = to_count(v); }},
});

}  // namespace

constinit const Options kToposortOptions = kToposort;
constinit const Options kHitsOptions = kHits;
constinit const Options kSimilarOptions = kSimilar;
constinit const Options kCoverOptions = kCover;
constinit const Options kWalksOptions = kWalks;
constinit const Options kPartitionOptions = kPartition;

}  // namespace graphmill::command
