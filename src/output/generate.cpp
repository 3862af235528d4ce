// Each edge is a pure function of the seed and its own number, in integer arithmetic, so threads can share the work
// in any way. R-MAT (Chakrabarti, Zhan and Faloutsos, 2004) picks a quadrant of the adjacency matrix at each level;
// here an alias table picks six levels at once.
#include "output/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

#include "graphmill/error.hpp"
#include "io/context.hpp"
#include "output/text_output.hpp"

namespace graphmill {
namespace {

// Edges, or a grid's nodes, that a thread makes between writes.
constexpr std::uint64_t kDrawsInBatch = 16384;
constexpr std::size_t kLongestGeneratedLine = 20 + 1 + 20 + 1 + 3 + 1;
constexpr std::size_t kGridNeighbours = 4;
constexpr std::uint64_t kHeaviestGenerated = 255;

// MurmurHash3's finaliser: a bijection that keeps 0 and spreads every other word.
constexpr std::uint64_t avalanche(std::uint64_t word) {
  word = (word ^ (word >> 33)) * 0xff51afd7ed558ccd;
  word = (word ^ (word >> 33)) * 0xc4ceb9fe1a85ec53;
  return word ^ (word >> 33);
}

// The random word at a position in a seed's sequence.
constexpr std::uint64_t random_word(std::uint64_t key, std::uint64_t position) {
  constexpr std::uint64_t kOddStride = 0xd1342543de82ef95;
  return avalanche(key + position * kOddStride);
}

struct DrawnEdge {
  std::uint64_t source = 0;
  std::uint64_t target = 0;
};

class QuadrantTable {
 public:
  static constexpr unsigned kLevels = 6;

  // Walker's method: each column keeps part of its own outcome's chance, and is topped up from a likelier outcome.
  QuadrantTable() : columns_(kOutcomes) {
    std::vector<std::uint64_t> mass(kOutcomes);
    std::vector<std::uint16_t> light;
    std::vector<std::uint16_t> heavy;
    for (std::uint16_t outcome = 0; outcome < kOutcomes; ++outcome) {
      mass[outcome] = chance_of(outcome) * kOutcomes;
      columns_[outcome] = {.keep_below = 0, .alias = outcome};
      (mass[outcome] < kCertain ? light : heavy).push_back(outcome);
    }
    while (!light.empty() && !heavy.empty()) {
      const std::uint16_t filled = light.back();
      const std::uint16_t donor = heavy.back();
      light.pop_back();
      columns_[filled] = {static_cast<std::uint32_t>((mass[filled] << kCoinBits) / kCertain), donor};
      mass[donor] -= kCertain - mass[filled];
      if (mass[donor] >= kCertain) continue;
      heavy.pop_back();
      light.push_back(donor);
    }
  }

  // Adds kLevels bits to each end of the edge.
  void descend(DrawnEdge& edge, std::uint32_t random) const {
    const std::uint32_t own = random % kOutcomes;
    const Column column = columns_[own];
    // By a mask, since a branch here would be mispredicted half the time.
    const std::uint32_t keep = -static_cast<std::uint32_t>(random / kOutcomes < column.keep_below);
    const std::uint32_t outcome = (own & keep) | (column.alias & ~keep);
    edge.source = edge.source << kLevels | outcome >> kLevels;
    edge.target = edge.target << kLevels | outcome % (1U << kLevels);
  }

 private:
  static constexpr std::uint16_t kOutcomes = 1U << (2 * kLevels);
  static constexpr unsigned kCoinBits = 32 - 2 * kLevels;
  static constexpr std::uint64_t kCertain = 1'000'000'000'000;  // 100 to the power kLevels

  struct Column {
    std::uint32_t keep_below = 0;
    std::uint32_t alias = 0;
  };

  static std::uint64_t chance_of(unsigned outcome) {
    constexpr std::array<std::uint64_t, 4> kGraph500Percent{57, 19, 19, 5};
    std::uint64_t chance = 1;
    for (unsigned level = 0; level < kLevels; ++level) {
      chance *= kGraph500Percent.at(2 * (outcome >> (kLevels + level) & 1) + (outcome >> level & 1));
    }
    return chance;
  }

  std::vector<Column> columns_;
};

class GraphGenerator {
 public:
  explicit GraphGenerator(const GenerateOptions& options)
      : options_(options),
        key_(avalanche(~options.seed)),
        scale_(options.scale.value_or(0)),
        side_(options.side.value_or(0)),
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
        out = put(options_.shape == Shape::rmat ? rmat_edge(draw) : uniform_edge(draw), out);
      }
    }
    return out;
  }

 private:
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
    if (options_.binary) {
      const std::uint64_t pair = edge.source | edge.target << 32;
      for (unsigned shift = 0; shift < 64; shift += 8) *out++ = static_cast<char>(pair >> shift);
      return out;
    }
    out = put_field(options_.sparse ? avalanche(edge.source) : edge.source, out);
    out = put_field(options_.sparse ? avalanche(edge.target) : edge.target, out);
    if (options_.weights) {
      const std::uint64_t ends = std::min(edge.source, edge.target) << 32 | std::max(edge.source, edge.target);
      out = put_field(1 + random_word(~key_, ends) % kHeaviestGenerated, out);
    }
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
  unsigned scale_;
  std::uint64_t side_;
  std::uint64_t id_mask_;
  QuadrantTable quadrants_;
};

void write_generated(Context& context, const GraphGenerator& generator, TextOutput& file) {
  const std::uint64_t draws = generator.draws();
  const std::size_t room = generator.batch_bytes();
  const Buffer<char> batches(context.budget(), room * context.threads());
  std::vector<std::string_view> made(context.threads());
  context.phase("generate", "draws", draws);
  for (std::uint64_t done = 0; done < draws;) {
    const std::uint64_t end = std::min(draws, done + kDrawsInBatch * context.threads());
    context.parallel([&](unsigned worker) {
      const std::uint64_t first = done + worker * kDrawsInBatch;
      char* start = batches.data() + worker * room;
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
  return options.edge_factor.value_or(options.shape == Shape::rmat ? 16 : 4) << *options.scale;
}

Stats generate(const GenerateOptions& options, const std::filesystem::path& path, const Settings& settings) {
  const std::uint64_t edges = generated_edges(options);
  Context context(settings);
  TextOutput file(path, settings.cancel);
  if (!options.binary) file.put(fmt::format("# Directed graph: made by graphmill from seed {}\n", options.seed));
  write_generated(context, GraphGenerator(options), file);
  file.commit();
  context.summarise("edges", edges);
  return context.finish();
}

}  // namespace graphmill
