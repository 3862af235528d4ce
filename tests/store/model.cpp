#include "store/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>
#include <random>

#include "store/arc_scan.hpp"
#include "store/arc_sorter.hpp"
#include "store/id_writer.hpp"

namespace graphmill::test {
namespace {

// Names share long beginnings, so that their search keys tie, and have bytes above 127.
void add_random_side(Model& model, std::mt19937_64& random, std::size_t count, bool right) {
  std::vector<std::uint64_t> ids{0, ~std::uint64_t{0}};
  while (ids.size() < count) ids.push_back(ids.size() % 2 == 0 ? random() : ids.size());
  std::sort(ids.begin(), ids.end());
  std::vector<std::string> names;
  names.reserve(ids.size());
  for (const std::uint64_t id : ids) {
    names.push_back(fmt::format("{}{}", std::array{"https://example.org/", "é", "n", "a b "}[id % 4], id));
  }
  std::sort(names.begin(), names.end());
  for (std::size_t i = 0; i < count; ++i) {
    model.nodes.push_back(
        {ids[i], names[i], right, static_cast<unsigned>(random() % 3 == 0 ? random() % kClasses : 1)});
  }
}

// Adds without error, provided that the sum is under 2^37 and no weight has a bit below 2^-90.
class WideSum {
 public:
  double add(double weight) {
    total_ += static_cast<Wide>(std::ldexp(weight, kFractionBits));
    return std::ldexp(static_cast<double>(total_), -kFractionBits);
  }

 private:
  __extension__ using Wide = __int128;
  static constexpr int kFractionBits = 90;
  Wide total_ = 0;
};

std::vector<ModelArc> merged(std::vector<ModelArc> arcs, Duplicates rule, bool weighted) {
  std::sort(arcs.begin(), arcs.end());
  std::vector<ModelArc> kept;
  WideSum sum;
  for (const ModelArc& arc : arcs) {
    if (rule == Duplicates::keep || kept.empty() || kept.back().source != arc.source ||
        kept.back().target != arc.target || kept.back().time != arc.time) {
      kept.push_back(arc);
      sum = {};
    }
    if (weighted && rule == Duplicates::max) kept.back().weight = arc.weight;
    if (weighted && rule == Duplicates::sum) kept.back().weight = sum.add(arc.weight);
  }
  return kept;
}

ModelArc reversed(const ModelArc& arc) { return {arc.target, arc.source, arc.time, arc.weight}; }

IdRecord write_model_ids(const Model& model, Context& context, StagedFolder& folder) {
  IdWriter ids(context, folder, model.kind.named);
  for (const ModelNode& node : model.nodes) {
    const Side side = node.right ? Side::right : Side::left;
    model.kind.named ? ids.add(node.name, node.node_class, side) : ids.add(node.id, node.node_class, side);
  }
  return ids.finish();
}

ViewRecord write_model_arcs(const Model& model, Context& context, StagedFolder& folder) {
  const std::size_t memory = context.spare();
  ArcSorter sorter(context, memory, {model.nodes.size(), model.kind.weighted, model.kind.timed});
  context.parallel([&](unsigned worker) {
    for (std::size_t i = worker; i < model.edges.size(); i += context.threads()) {
      const ModelArc& edge = model.edges[i];
      const ArcBatch batch{{&edge.source, 1}, {&edge.target, 1}, {&edge.weight, 1}, {&edge.time, 1}};
      model.kind.directed ? sorter.add(worker, batch) : sorter.add_both_ways(worker, batch);
    }
  });
  return sorter.write(folder, View::out, model.duplicates, memory);
}

}  // namespace

Model Model::random(std::uint64_t seed, const Reading& kind, std::size_t nodes, std::size_t edges) {
  std::mt19937_64 random(seed);
  Model model;
  model.kind = kind;
  const std::size_t left = kind.bipartite ? nodes / 3 : nodes;
  add_random_side(model, random, left, false);
  add_random_side(model, random, nodes - left, true);

  const std::vector<Node> numbers = model.numbers();
  const auto skewed = [&](std::size_t count) { return random() % (1 + random() % count) / 2 * 2; };
  while (model.edges.size() < edges) {
    ModelArc edge;
    edge.source = numbers[random() % 4 == 0 ? 1 : skewed(left)];
    edge.target = numbers[kind.bipartite ? left + skewed(nodes - left) : skewed(nodes)];
    for (std::size_t copies = random() % 8 == 0 ? 5 : 1; copies > 0; --copies) {
      if (kind.weighted) edge.weight = (static_cast<double>(random() % 40) - 5) / 10;
      if (kind.timed) edge.time = static_cast<double>(random() % 3);
      model.edges.push_back(edge);
    }
  }
  return model;
}

Graph Model::write(const std::filesystem::path& path, const Settings& settings) const {
  Context context(settings, path);
  StagedFolder folder(context, path);
  Manifest manifest;
  manifest.reading = kind;
  manifest.ids = write_model_ids(*this, context, folder);
  manifest.out = write_model_arcs(*this, context, folder);
  write_manifest(folder, manifest);
  folder.publish();
  return Graph::open(path);
}

std::vector<ModelArc> Model::expected(View view) const {
  std::vector<ModelArc> arcs = edges;
  for (const ModelArc& edge : edges) {
    if (!kind.directed && edge.source != edge.target) arcs.push_back(reversed(edge));
  }
  arcs = merged(arcs, duplicates, kind.weighted);
  if (view == View::out) return arcs;

  std::vector<ModelArc> derived;
  for (ModelArc arc : arcs) {
    if (view == View::simple && arc.source == arc.target) continue;
    if (view == View::simple) arc.time = 0;
    if (view == View::simple) derived.push_back(arc);
    derived.push_back(reversed(arc));
  }
  return merged(derived, view == View::simple ? Duplicates::min : Duplicates::keep, kind.weighted);
}

std::vector<Node> Model::numbers() const {
  std::vector<std::size_t> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](auto a, auto b) { return std::pair(nodes[b].node_class, a) < std::pair(nodes[a].node_class, b); });
  std::vector<Node> numbers(nodes.size());
  for (Node node = 0; node < order.size(); ++node) numbers[order[node]] = node;
  return numbers;
}

std::string Model::shown_id(std::size_t ordinal) const {
  const ModelNode& node = nodes[ordinal];
  const std::string side = node.right ? "right:" : "left:";
  return (kind.bipartite ? side : "") + (kind.named ? node.name : std::to_string(node.id));
}

Reading graph_kind(std::string_view letters) {
  const auto has = [&](char letter) { return letters.find(letter) != std::string_view::npos; };
  Reading kind;
  kind.directed = !has('u');
  kind.weighted = has('w');
  kind.timed = has('t');
  kind.named = has('n');
  kind.bipartite = has('b');
  return kind;
}

std::string text_of_value(const Value& value) {
  if (const auto* id = std::get_if<IntegerId>(&value)) return std::to_string(static_cast<std::uint64_t>(*id));
  if (const auto* count = std::get_if<std::uint64_t>(&value)) return fmt::format("#{}", *count);
  if (const auto* real = std::get_if<double>(&value)) return fmt::format("~{}", *real);
  return std::string(std::get<std::string_view>(value));
}

std::vector<std::filesystem::path> files_under(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

void overwrite(const std::filesystem::path& path, std::string_view contents) {
  // Without truncating first, which makes some file systems write the file out at once.
  std::ofstream(path, std::ios::app).close();
  std::ofstream(path, std::ios::binary | std::ios::in) << contents;
  std::filesystem::resize_file(path, contents.size());
}

}  // namespace graphmill::test
