// The options of the centralities, matching and flow.
#include "options/row.hpp"

namespace graphmill::command {
namespace {

constexpr Text kDistanceWords = "out|in|both";

constexpr auto kCloseness = std::to_array<Option>({
    {"direction", text, kDistanceWords, "distances from a node, or to it (in)",
     [](Request& r, Text v) { r.closeness.direction = to_enum<Direction>(v, kDistanceWords); }},
    {"exact", nothing, "", "do not estimate, whatever the graph's size",
     [](Request& r, Text v) { r.closeness.exact = to_switch(v); }},
    {"registers", text, "N", "estimate, to about 1.6/sqrt(N) (256)",
     [](Request& r, Text v) { r.closeness.registers = to_count(v, 1); }},
    {"samples", text, "K", "estimate from about K sources",
     [](Request& r, Text v) { r.closeness.samples = to_count(v, 1); }},
    {"weighted", nothing, "", "take weights as lengths",
     [](Request& r, Text v) { r.closeness.weighted = to_switch(v); }},
    {"seed", text, "N", "picks another estimate (0)", [](Request& r, Text v) { r.closeness.seed = to_count(v); }},
});

constexpr auto kBetweenness = std::to_array<Option>({
    {"exact", nothing, "", "count the paths from every node",
     [](Request& r, Text v) { r.betweenness.exact = to_switch(v); }},
    {"samples", text, "K", "estimate from K random sources (256)",
     [](Request& r, Text v) { r.betweenness.samples = to_count(v, 1); }},
    repeating({"source", text, "ID", "count only paths from here; may be repeated",
               [](Request& r, Text v) { r.betweenness.sources.emplace_back(v); }}),
    {"weighted", nothing, "", "take weights as lengths",
     [](Request& r, Text v) { r.betweenness.weighted = to_switch(v); }},
    {"seed", text, "N", "picks other samples (0)", [](Request& r, Text v) { r.betweenness.seed = to_count(v); }},
});

constexpr auto kMatching = std::to_array<Option>({
    {"cover", nothing, "", "list a vertex cover of the same size",
     [](Request& r, Text v) { r.matching.cover = to_switch(v); }},
});

constexpr auto kMaxflow = std::to_array<Option>({
    required(repeating({"source", text, "ID", "where the flow starts; may be repeated",
                        [](Request& r, Text v) { r.maxflow.sources.emplace_back(v); }})),
    required(repeating({"target", text, "ID", "where the flow ends; may be repeated",
                        [](Request& r, Text v) { r.maxflow.targets.emplace_back(v); }})),
    {"sides", nothing, "", "list each node's side of the cut",
     [](Request& r, Text v) { r.maxflow.sides = to_switch(v); }},
    {"flows", nothing, "", "list the flow on each edge that has any",
     [](Request& r, Text v) { r.maxflow.flows = to_switch(v); }},
});

}  // namespace

constinit const Options kClosenessOptions = kCloseness;
constinit const Options kBetweennessOptions = kBetweenness;
constinit const Options kMatchingOptions = kMatching;
constinit const Options kMaxflowOptions = kMaxflow;

}  // namespace graphmill::command
