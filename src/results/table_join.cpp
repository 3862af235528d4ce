#include "results/table_join.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "graphmill/error.hpp"

namespace graphmill {
namespace {

// A key is one of these, and then a name or the bytes of an integer. So keys order as ids do.
enum KeyKind : char { kLeftId, kRightId, kNoId };

}  // namespace

TableJoin::TableJoin(Context& context, const Store& store, std::size_t memory)
    : context_(&context), store_(&store), memory_(memory), ids_(context, store), rows_(context, memory) {}

void TableJoin::read(const std::filesystem::path& table, ListValue wanted, const ListedNodeTaker& take) {
  context_->phase("tables");
  const ListHints hints{.value = wanted,
                        .integers = !store_->info().named && !store_->info().labelled,
                        .is_node = [this](std::string_view id) { return ids_.find(id).has_value(); },
                        .refuses_wide_rows = wanted != ListValue::none};
  read_node_list(*context_, table, hints, take);
}

void TableJoin::add(std::string_view id, const ListedNode& row, std::string_view payload) {
  if (files_.empty() || files_.back() != row.file) files_.emplace_back(row.file);
  const TableLine line{files_.size() - 1, row.line};
  const auto push = [&](KeyKind kind, std::string_view key) {
    rows_.push({text_of_number(kind), key}, {text_of_number(line), payload});
  };
  std::string_view bare = id;
  const bool two_sides = store_->info().bipartite;
  const KeyKind side = two_sides && take_prefix(bare, kRightPrefix) ? kRightId : kLeftId;
  if (two_sides && side == kLeftId && !take_prefix(bare, kLeftPrefix)) return push(kNoId, id);
  if (store_->info().named) return push(side, bare);
  const std::optional<std::uint64_t> integer = parse_integer_id(bare);
  integer ? push(side, text_of_number(big_endian(*integer))) : push(kNoId, id);
}

void TableJoin::join(const Found& found, const Unknown& unknown) {
  Ordinal next{};
  for (rows_.sort(memory_); !rows_.empty(); rows_.pop()) {
    const auto& [key, value] = rows_.front();
    const auto line = number_in<TableLine>(value);
    if (const std::optional<Ordinal> node = find(key, next)) {
      next = Ordinal{static_cast<std::uint32_t>(*node) + 1};
      found({ids_.node(*node), *node}, value.substr(sizeof line), line);
    } else if (unknown) {
      unknown(id_of(key), value.substr(sizeof line), line);
    }
  }
}

std::string TableJoin::place_of(TableLine line) const { return fmt::format("{}:{}", files_[line.file], line.line); }

UnknownRows TableJoin::join_distinct(const std::filesystem::path& table,
                                     const std::function<void(const Vertex& node, std::string_view payload)>& take) {
  Ordinal last = kNoOrdinal;
  TableLine last_line;
  std::string last_payload;
  const auto found = [&](const Vertex& node, std::string_view payload, TableLine line) {
    if (std::exchange(last, node.ordinal) != node.ordinal) {
      last_line = line;
      take(node, last_payload = payload);
    } else if (payload != last_payload) {
      throw InputError(fmt::format("{}: this node has another row, with other values, at {}",
                                   place_of(std::max(line, last_line)), place_of(std::min(line, last_line))));
    }
  };
  UnknownRows unknown;
  join(found, [&](std::string_view id, std::string_view, TableLine line) { unknown.add(id, files_[line.file], line); });
  if (last != kNoOrdinal) return unknown;
  context_->warn(printable(table.string()) + ": no row names a node of the graph");
  return {};
}

// Most tables have a row for every node, so a guess saves a search.
std::optional<Ordinal> TableJoin::find(std::string_view key, Ordinal guess) {
  if (key[0] == kNoId) return std::nullopt;
  if (static_cast<std::uint32_t>(guess) < store_->info().nodes && !store_->info().bipartite) {
    const std::string_view id = key.substr(1);
    const Value wanted = store_->info().named ? Value(id) : IntegerId{big_endian(number_in<std::uint64_t>(id))};
    if (ids_.id(guess) == wanted) return guess;
  }
  return ids_.find(id_of(key));
}

std::string TableJoin::id_of(std::string_view key) const {
  const std::string_view id = key.substr(1);
  if (key[0] == kNoId) return std::string(id);
  std::string text(!store_->info().bipartite ? "" : key[0] == kLeftId ? kLeftPrefix : kRightPrefix);
  return store_->info().named ? text.append(id) : text.append(std::to_string(big_endian(number_in<std::uint64_t>(id))));
}

}  // namespace graphmill
