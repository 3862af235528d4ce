#include "output/graph_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/directives.hpp"
#include "formats/endings.hpp"
#include "formats/ids_text.hpp"
#include "formats/text.hpp"
#include "graphmill/error.hpp"

namespace graphmill {
namespace {

// Other programs would go by such an ending, and misread the file.
std::filesystem::path checked_export_path(const std::filesystem::path& path) {
  const std::string ending = format_ending(path);
  if (!is_one_of(ending, ".csv .json .jsonl .ndjson")) return path;
  throw UsageError(fmt::format(
      "an export is an edge list with tabs and comments, not a {} file; end its name in .txt or .tsv", ending));
}

}  // namespace

GraphWriter::GraphWriter(Context& context, const std::filesystem::path& path, const GraphInfo& graph, bool repeats)
    : context_(context),
      out_(checked_export_path(path), context.settings().cancel),
      bipartite_(graph.bipartite),
      weighted_(graph.weighted),
      timed_(graph.timed) {
  put_header(graph, repeats);
}

void GraphWriter::put_header(const GraphInfo& graph, bool repeats) {
  out_.put(fmt::format("# {} graph\n# Nodes: {} Edges: {}\n", graph.directed ? "Directed" : "Undirected", graph.nodes,
                       graph.edges));
  directive_ = directive::kGraph;
  const auto say = [this](bool holds, std::string_view word) {
    if (holds) directive_.append(" ").append(word);
  };
  say(graph.named, directive::kNames);
  say(bipartite_, directive::kBipartite);
  say(weighted_, directive::kWeights);
  say(timed_, directive::kTimes);
  say(repeats, directive::kRepeats);
  directive_ += '\n';
  if (graph.named || bipartite_ || timed_ || repeats) out_.put(std::exchange(directive_, {}));
  out_.put(fmt::format("# FromNodeId\tToNodeId{}{}\n", weighted_ ? "\tWeight" : "", timed_ ? "\tTime" : ""));
}

void GraphWriter::edge(const Value& source, const Value& target, double weight, double time) {
  directive_.clear();
  if (bipartite_) {
    // The column tells the side.
    std::string_view left = std::get<std::string_view>(source);
    std::string_view right = std::get<std::string_view>(target);
    if (left.starts_with(kRightPrefix)) std::swap(left, right);
    put_name(left.substr(kLeftPrefix.size()));
    out_.put('\t');
    put_name(right.substr(kRightPrefix.size()));
  } else {
    put_id(source);
    out_.put('\t');
    put_id(target);
  }
  if (weighted_) {
    out_.put('\t');
    out_.put_number(weight);
  }
  if (timed_) {
    out_.put('\t');
    out_.put_number(time);
  }
  out_.put('\n');
}

void GraphWriter::lone_node(const Value& node) {
  out_.put(std::exchange(directive_, {}));
  out_.put(directive::kNode);
  out_.put('\t');
  put_id(node);
  out_.put('\n');
}

void GraphWriter::finish() {
  context_.check();
  out_.commit();
}

void GraphWriter::put_id(const Value& id) {
  if (const auto* integer = std::get_if<IntegerId>(&id)) {
    out_.put_number(static_cast<std::uint64_t>(*integer));
  } else {
    put_name(std::get<std::string_view>(id));
  }
}

// Quotes go round whatever a reader could take for a comment, a rule, padding or a separator.
void GraphWriter::put_name(std::string_view name) {
  const auto is_plain = [](char c) { return c > ' ' && c <= '~' && c != '"'; };
  if (!name.empty() && (is_letter(name[0]) || is_digit(name[0])) && std::ranges::all_of(name, is_plain)) {
    out_.put(name);
  } else {
    out_.put_quoted(name);
  }
}

}  // namespace graphmill
