#include "scaffold/node_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "external/page_io.hpp"
#include "formats/faults.hpp"
#include "formats/id_list.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "graphmill/column.hpp"
#include "graphmill/sorter.hpp"
#include "io/checksum.hpp"
#include "scaffold/named_nodes.hpp"

namespace graphmill {
namespace {

// Sorts after the bits of every value.
constexpr std::uint64_t kNoListedValue = std::numeric_limits<std::uint64_t>::max();
// The sorter and the cache of ids each take this share of what is spare, which leaves space to decompress the file.
constexpr std::size_t kListReadingShare = 4;

std::uint64_t listed_value_bits(const ListedNode& node, bool values_given) {
  if (!values_given) {
    if (!node.value || !looks_numeric(*node.value)) return kNoListedValue;
    throw BadLine("this node has a value, unlike the first; give one for every node or for none");
  }
  if (node.value.value_or("").empty()) {
    throw BadLine("this node has no value, unlike the first; give one for every node or for none");
  }
  const std::optional<double> value = parse_weight(*node.value);
  if (!value) throw BadLine(fmt::format("the value {} {}", excerpt(*node.value), why_not_a_number(*node.value)));
  if (*value < 0) throw BadLine(fmt::format("the value {} is negative", excerpt(*node.value)));
  return std::bit_cast<std::uint64_t>(*value);
}

// Returns whether the file has values.
bool list_node_values(Job& job, const NodeValueSource& source, Sorter<WideKey>& listed) {
  NodeNamer namer(
      job.context(), job.store(), job.context().spare() / kListReadingShare,
      [&](Ordinal node, std::uint64_t bits) { listed.push({.low = bits, .high = namer.ids().node(node)}); });
  for (const std::string& id : source.ids) namer.add_option(id, kNoListedValue, source.option);

  std::optional<bool> given;
  bool notes = false;  // text after the first id says that the column holds no values
  bool doubted = false;
  const ListHints hints{.value = ListValue::number,
                        .integers = !job.info().named && !job.info().labelled,
                        .is_node = [&](std::string_view id) { return namer.is_node(id); }};
  const auto take = [&](const ListedNode& node) {
    const auto place = [&node] { return fmt::format("{}:{}", node.file, node.line); };
    const std::string_view cell = node.value.value_or("");
    if (!given) {
      notes = !cell.empty() && !looks_numeric(cell) && !parse_weight(cell);
      given = !cell.empty() && !notes;
    }
    if (notes && looks_numeric(cell) && !std::exchange(doubted, true)) {
      job.context().warn(
          fmt::format("{}: {} is ignored, since the first node has text in place of a number", place(), excerpt(cell)));
    }
    if (source.skips_unknown && !namer.ids().find(node.id)) return;
    namer.add(node.id, notes ? kNoListedValue : listed_value_bits(node, *given), place);
  };
  if (!source.file.empty()) read_node_list(job.context(), source.file, hints, take);
  namer.finish();
  return given.value_or(false);
}

}  // namespace

NodeValues read_node_values(Job& job, const NodeValueSource& source, NodeFile& values) {
  Sorter<WideKey> listed(job.context(), job.context().spare() / kListReadingShare);
  NodeValues found{.given = list_node_values(job, source, listed)};
  listed.sort();

  NodeEditor<double> editor(values);
  RunningChecksum digest;
  while (!listed.empty()) {
    const std::uint64_t node = listed.front().high;
    double value = listed.front().low == kNoListedValue ? 1 : 0;
    for (; !listed.empty() && listed.front().high == node; listed.pop()) {
      if (listed.front().low != kNoListedValue) value += std::bit_cast<double>(listed.front().low);
    }
    value = std::min(value, std::numeric_limits<double>::max());
    editor[static_cast<Node>(node)] = value;
    editor.activate(static_cast<Node>(node));
    const std::array words{node, std::bit_cast<std::uint64_t>(value)};
    digest.add(std::as_bytes(std::span(words)));
    found.greatest = std::max(found.greatest, value);
    ++found.nodes;
  }
  editor.finish();
  job.identify_by(fmt::format("values {} {}", found.nodes, digest.value()));
  return found;
}

}  // namespace graphmill
