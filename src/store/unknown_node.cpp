#include "store/unknown_node.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/ids_text.hpp"
#include "formats/nearest_word.hpp"
#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "store/labels.hpp"

namespace graphmill {
namespace {

// An error should come at once, and this many names are compared in about a second.
constexpr std::uint64_t kMostCompared = std::uint64_t{1} << 21;

Ordinal to_ordinal(std::uint64_t number) { return Ordinal{static_cast<std::uint32_t>(number)}; }

// How many ids sort before `id`, which is of their type.
std::uint64_t count_ids_before(IdLookup& ids, std::uint64_t nodes, const Value& id) {
  std::uint64_t low = 0;
  for (std::uint64_t high = nodes; low < high;) {
    const std::uint64_t middle = (low + high) / 2;
    if (ids.id(to_ordinal(middle)) < id) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

std::uint64_t nearest_integer_id(IdLookup& ids, std::uint64_t nodes, std::uint64_t typed) {
  const auto id_at = [&](std::uint64_t i) {
    return static_cast<std::uint64_t>(std::get<IntegerId>(ids.id(to_ordinal(i))));
  };
  const std::uint64_t before = count_ids_before(ids, nodes, IntegerId{typed});
  if (before == 0) return id_at(0);
  const std::uint64_t lower = id_at(before - 1);
  return before == nodes || typed - lower <= id_at(before) - typed ? lower : id_at(before);
}

// Those that sort nearest to it, if there are too many.
void offer_names(IdLookup& ids, std::uint64_t nodes, std::string_view name, NearestWord& nearest) {
  const std::uint64_t count = std::min(nodes, kMostCompared);
  const std::uint64_t before = count_ids_before(ids, nodes, name);
  const std::uint64_t first = std::min(before - std::min(before, count / 2), nodes - count);
  for (std::uint64_t i = first; i < first + count; ++i)
    nearest.offer(std::get<std::string_view>(ids.id(to_ordinal(i))));
}

std::string hint_for_node(Context& context, const Store& store, IdLookup& ids, std::string_view name) {
  const GraphInfo& info = store.info();
  if (info.nodes == 0) return "";
  const bool integers = !info.named && !info.bipartite;
  if (const auto id = parse_integer_id(name); id && integers) {
    return fmt::format("; the nearest is {}", nearest_integer_id(ids, info.nodes, *id));
  }
  const bool sideless = info.bipartite && !name.starts_with(kLeftPrefix) && !name.starts_with(kRightPrefix);
  NearestWord nearest(name);
  if (!integers && !sideless) offer_names(ids, info.nodes, name, nearest);
  if (info.labelled) {
    LabelLookup labels(context, store);
    for (std::uint64_t i = 0; i < std::min(info.nodes, kMostCompared); ++i) nearest.offer(labels.label(to_ordinal(i)));
  }
  if (!nearest.word().empty()) return nearest.hint();
  if (sideless) return "; it is bipartite, so write left:ID or right:ID";
  return integers && !info.labelled ? "; its ids are integers" : "";
}

}  // namespace

std::string describe_unknown_node(Context& context, const Store& store, IdLookup& ids, std::string_view name,
                                  std::string_view origin) {
  return fmt::format("{}: the graph has no node {}{}{}", origin, store.info().labelled ? "with the id or label " : "",
                     excerpt(name), hint_for_node(context, store, ids, name));
}

void refuse_unknown_node(Context& context, const Store& store, IdLookup& ids, std::string_view name,
                         std::string_view origin) {
  throw UsageError(describe_unknown_node(context, store, ids, name, origin));
}

}  // namespace graphmill
