#include "formats/bvgraph/parameters.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "formats/bytes/input_files.hpp"
#include "formats/format_reader.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "formats/properties.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// The codes of wider zeta parameters would not fit a word.
constexpr std::uint64_t kLargestZetaK = 16;

std::uint64_t count_property(const Properties& properties, const std::string& key, std::uint64_t most) {
  const auto found = properties.find(key);
  if (found == properties.end()) throw BadLine(fmt::format("the property {} is missing", key));
  const std::optional<std::uint64_t> count = parse_count(found->second);
  if (count && *count <= most) return *count;
  throw BadLine(fmt::format("{} is {}, not a whole number up to the limit of {}", key, excerpt(found->second), most));
}

// A flag is a part of the list and its code, such as RESIDUALS_DELTA.
void apply_compression_flag(BvParameters& parameters, std::string_view flag) {
  using Part = std::pair<std::string_view, BitCode BvParameters::*>;
  constexpr std::array kParts = {Part{"OUTDEGREES_", &BvParameters::outdegrees},
                                 Part{"REFERENCES_", &BvParameters::references},
                                 Part{"BLOCK_COUNT_", &BvParameters::block_counts},
                                 Part{"BLOCKS_", &BvParameters::blocks}, Part{"RESIDUALS_", &BvParameters::residuals}};
  constexpr std::array<std::string_view, 6> kCodes = {"UNARY", "GAMMA", "DELTA", "ZETA", "NIBBLE", "GOLOMB"};
  if (flag.empty() || flag.starts_with("OFFSETS_")) return;
  for (const auto& [prefix, part] : kParts) {
    if (!flag.starts_with(prefix)) continue;
    const auto* code = std::ranges::find(kCodes, flag.substr(prefix.size()));
    if (code == kCodes.end()) break;
    parameters.*part = static_cast<BitCode>(code - kCodes.begin());
    return;
  }
  throw BadLine(fmt::format("the compression flag {} is not read", excerpt(flag)));
}

BvParameters parse_bv_parameters(Properties properties) {
  if (const std::string& kind = properties["graphclass"]; !kind.ends_with("BVGraph")) {
    throw BadLine(fmt::format("graphclass is {}, and only BVGraph is read", excerpt(kind)));
  }
  if (properties["endianness"] == "little" || !(properties["version"].empty() || properties["version"] == "0")) {
    throw BadLine("only version 0 of BVGraph is read, which is big-endian");
  }
  constexpr std::uint64_t kMostArcs = std::uint64_t{1} << 63U;
  BvParameters parameters{.nodes = count_property(properties, "nodes", kMostDeclaredNodes),
                          .arcs = count_property(properties, "arcs", kMostArcs),
                          .window = count_property(properties, "windowsize", kWidestBvWindow),
                          .shortest_interval = count_property(properties, "minintervallength", kMostDeclaredNodes)};
  if (properties.contains("zetak")) {
    parameters.k = static_cast<unsigned>(count_property(properties, "zetak", kLargestZetaK));
  }
  if (parameters.k == 0) throw BadLine("zetak is 0");
  for (std::string_view flags = properties["compressionflags"]; !flags.empty(); take_char(flags, '|')) {
    apply_compression_flag(parameters, trimmed(take_while(flags, [](char c) { return c != '|'; })));
  }
  // webgraph-rs, which alone states the endianness, gives a list's count of blocks the code of its blocks.
  if (!properties["endianness"].empty() && !contains(properties["compressionflags"], "BLOCK_COUNT_"))
    parameters.block_counts = parameters.blocks;
  return parameters;
}

}  // namespace

BvParameters read_bv_parameters(const InputStream& graph) {
  const std::filesystem::path path = sibling_file(graph.path(), ".properties");
  if (path.empty()) {
    throw file_error(graph.name(),
                     "a BVGraph cannot be read without its NAME.properties, and there is none beside it; if this file "
                     "is something else, see --format");
  }
  try {
    return parse_bv_parameters(read_properties(graph.context(), path));
  } catch (const BadLine& bad) {
    throw file_error(printable(path.string()), bad.what());
  }
}

}  // namespace graphmill
