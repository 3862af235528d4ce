// Each edge is a pure function of the seed and its own number, in integer arithmetic, so threads can share the work
// in any way.
#include "output/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <vector>

#include "graphmill/error.hpp"
#include "io/context.hpp"
#include "output/random_edges.hpp"
#include "output/text_output.hpp"
#include "output/unwritten_formats.hpp"

namespace graphmill {
namespace {

// Edges, or a grid's nodes, that a thread makes between writes.
constexpr std::uint64_t kDrawsInBatch = 16384;
constexpr std::size_t kLongestGeneratedLine = 20 + 1 + 20 + 1 + 3 + 1;
constexpr std::size_t kGridNeighbours = 4;
constexpr std::uint64_t kHeaviestGenerated = 255;

std::uint64_t edge_factor_of(const GenerateOptions& options) {
  return options.edge_factor.value_or(options.shape == Shape::uniform ? 4 : options.shape == Shape::groups ? 8 : 16);
}

class GraphGenerator {
 public:
  explicit GraphGenerator(const GenerateOptions& options)
      : options_(options),
        key_(avalanche(~options.seed)),
        side_(options.side.value_or(1)),
        scale_(options.scale.value_or(std::bit_width(side_ * side_ - 1))),
        id_mask_((std::uint64_t{1} << scale_) - 1) {}

  [[nodiscard]] std::uint64_t draws() const {
    return options_.shape == Shape::grid ? side_ * side_ : generated_edges(options_);
  }

  [[nodiscard]] std::size_t batch_bytes() const {
    return kDrawsInBatch * kLongestGeneratedLine * (options_.shape == Shape::grid ? kGridNeighbours : 1);
  }

  // Writes the edges of the draws from `first` to before `last`, and returns their end.
  char* fill(std::uint64_t first, std::uint64_t last, char* out) const {
    for (std::uint64_t draw = first; draw < last; ++draw) {
      if (options_.shape == Shape::grid) {
        out = put_grid_node(draw, out);
      } else {
        out = put(drawn_edge(draw), out);
      }
    }
    return out;
  }

 private:
  // Consecutive ids that belong together: a site, or a community.
  struct Cluster {
    std::uint64_t first;
    std::uint64_t size;  // a power of two
  };

  [[nodiscard]] DrawnEdge drawn_edge(std::uint64_t draw) const {
    if (options_.shape == Shape::web) return web_edge(draw);
    if (options_.shape == Shape::groups) return group_edge(draw);
    return options_.shape == Shape::rmat ? rmat_edge(draw) : uniform_edge(draw);
  }

  // The ids are halved again and again, and each part has a chance of staying whole.
  [[nodiscard]] Cluster cluster_of(std::uint64_t id) const {
    constexpr std::uint64_t kSmallest = 16;
    constexpr std::uint64_t kLargest = 16384;
    std::uint64_t size = std::min(kLargest, id_mask_ / 4 + 1);
    while (size > kSmallest && random_word(key_ + 1, id / size * size + size / 2) % 8 != 0) size /= 2;
    return {id / size * size, size};
  }

  // Of eight links, three go to the site's menu, four to later pages nearby, and one to a popular site. A closed site
  // keeps that one too, which makes PageRank as slow to settle as on a crawl.
  [[nodiscard]] DrawnEdge web_edge(std::uint64_t draw) const {
    constexpr std::uint64_t kNearby = 64;
    const std::uint64_t link = draw % edge_factor_of(options_);
    std::uint64_t page = draw / edge_factor_of(options_);
    const Cluster site = cluster_of(page);
    // A dead end's links are the home page's.
    if (random_word(key_ + 2, page) % 8 == 0) page = site.first;
    const bool closed = random_word(key_ + 3, site.first) % 8 == 0;
    if (link % 8 == 7 && !closed) return {page, cluster_of(rmat_edge(draw).target).first};
    const std::uint64_t offset = link % 8 < 3 ? link / 8 * 3 + link % 8 : page + 1 + random_word(key_, draw) % kNearby;
    return {page, site.first + offset % site.size};
  }

  [[nodiscard]] DrawnEdge group_edge(std::uint64_t draw) const {
    DrawnEdge edge = uniform_edge(draw);
    const Cluster group = cluster_of(edge.source);
    if (random_word(key_ + 2, draw) % 10 < 7) edge.target = group.first + edge.target % group.size;
    return {shuffled(edge.source), shuffled(edge.target)};
  }

  [[nodiscard]] DrawnEdge rmat_edge(std::uint64_t draw) const {
    constexpr unsigned kLevelsInWord = 2 * QuadrantTable::kLevels;
    constexpr unsigned kMostWords = kLargestScale / kLevelsInWord + 1;
    DrawnEdge edge;
    for (unsigned word = 0; word * kLevelsInWord < scale_; ++word) {
      const std::uint64_t random = random_word(key_, draw * kMostWords + word);
      quadrants_.descend(edge, static_cast<std::uint32_t>(random));
      quadrants_.descend(edge, static_cast<std::uint32_t>(random >> 32));
    }
    return {shuffled(edge.source), shuffled(edge.target)};
  }

  // A bijection on the low `scale_` bits. Without it an id's bits would give away its degree.
  [[nodiscard]] std::uint64_t shuffled(std::uint64_t id) const {
    for (const std::uint64_t odd : {0x85ebca6bU, 0xc2b2ae35U}) {
      id = id * odd & id_mask_;
      id ^= id >> (scale_ + 1) / 2;
    }
    return id;
  }

  [[nodiscard]] DrawnEdge uniform_edge(std::uint64_t draw) const {
    const std::uint64_t random = random_word(key_, draw);
    return {random & id_mask_, random >> 32 & id_mask_};
  }

  char* put_grid_node(std::uint64_t node, char* out) const {
    const std::uint64_t row = node / side_;
    const std::uint64_t column = node % side_;
    if (row != 0) out = put({node, node - side_}, out);
    if (column != 0) out = put({node, node - 1}, out);
    if (column != side_ - 1) out = put({node, node + 1}, out);
    if (row != side_ - 1) out = put({node, node + side_}, out);
    return out;
  }

  char* put(DrawnEdge edge, char* out) const {
    const std::uint64_t ends = std::min(edge.source, edge.target) << 32 | std::max(edge.source, edge.target);
    if (options_.shuffle) edge = {shuffled(edge.source), shuffled(edge.target)};
    if (options_.binary) {
      const std::uint64_t pair = edge.source | edge.target << 32;
      for (unsigned shift = 0; shift < 64; shift += 8) *out++ = static_cast<char>(pair >> shift);
      return out;
    }
    out = put_field(options_.sparse ? avalanche(edge.source) : edge.source, out);
    out = put_field(options_.sparse ? avalanche(edge.target) : edge.target, out);
    if (options_.weights) out = put_field(1 + random_word(~key_, ends) % kHeaviestGenerated, out);
    out[-1] = '\n';
    return out;
  }

  static char* put_field(std::uint64_t number, char* out) {
    out = std::to_chars(out, out + 20, number).ptr;
    *out = '\t';
    return out + 1;
  }

  GenerateOptions options_;
  std::uint64_t key_;
  std::uint64_t side_;
  unsigned scale_;
  std::uint64_t id_mask_;
  QuadrantTable quadrants_;
};

void write_generated(Context& context, const GraphGenerator& generator, TextOutput& file) {
  const std::uint64_t draws = generator.draws();
  const std::size_t capacity = generator.batch_bytes();
  const Buffer<char> batches(context.budget(), capacity * context.threads());
  std::vector<std::string_view> made(context.threads());
  context.phase("generate", "draws", draws);
  for (std::uint64_t done = 0; done < draws;) {
    const std::uint64_t end = std::min(draws, done + kDrawsInBatch * context.threads());
    context.parallel([&](unsigned worker) {
      const std::uint64_t first = done + worker * kDrawsInBatch;
      char* start = batches.data() + worker * capacity;
      made[worker] = {start, generator.fill(first, std::min(end, first + kDrawsInBatch), start)};
    });
    for (const std::string_view text : made) file.put(text);
    context.advance(end - done);
    done = end;
  }
}

}  // namespace

std::uint64_t generated_edges(const GenerateOptions& options) {
  if (options.binary && (options.weights || options.sparse)) {
    throw UsageError("--binary holds only 32-bit pairs, so it cannot have --weights or --sparse");
  }
  if (options.shape == Shape::grid) {
    if (!options.side || options.scale || options.edge_factor) {
      throw UsageError("a grid's size is its --side alone, as in 'generate grid 1000'");
    }
    return kGridNeighbours * *options.side * (*options.side - 1);
  }
  if (!options.scale || options.side) throw UsageError("this graph's size is its --scale, as in 'generate rmat 20'");
  return edge_factor_of(options) << *options.scale;
}

Stats generate(const GenerateOptions& options, const std::filesystem::path& path, const Settings& settings) {
  const std::uint64_t edges = generated_edges(options);
  Context context(settings);
  TextOutput file(path, settings.cancel);
  if (const auto doubt = doubt_about_ending(path, "an edge list", "")) context.warn(*doubt);
  if (!options.binary) file.put(fmt::format("# Directed graph: made by graphmill from seed {}\n", options.seed));
  write_generated(context, GraphGenerator(options), file);
  file.commit();
  context.summarise("edges", edges);
  return context.finish();
}

}  // namespace graphmill
