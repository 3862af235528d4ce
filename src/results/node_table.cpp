#include "results/node_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "formats/endings.hpp"
#include "formats/faults.hpp"
#include "formats/ids_text.hpp"
#include "formats/numbers.hpp"
#include "results/table_join.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kTableFrameBytes = 128 * kKiB;
// Each run of a sort must hold a row in memory, and each batch of the result too.
constexpr std::size_t kMostTableRowBytes = 256 * kKiB;

struct TableRowHead {
  Ordinal node;
  std::uint32_t bytes;
};

template <class Number>
std::optional<Number> whole_cell_as(std::string_view cell) {
  Number number{};
  const auto [end, error] = std::from_chars(cell.begin(), cell.end(), number);
  return error == std::errc() && end == cell.end() ? std::optional(number) : std::nullopt;
}

void widen_type(NodeTable::Column& column, std::string_view cell, bool exact) {
  using Type = NodeTable::Type;
  if (cell.empty() || (!is_digit(cell[0]) && is_missing_value(cell))) return;
  ++column.filled;
  column.numbers += is_digits(cell) || looks_numeric(cell) ? 1U : 0U;
  if (column.type == Type::text) return;
  const bool negative = cell[0] == '-';
  const std::string_view magnitude = cell.substr(negative ? 1 : 0);
  if (magnitude.size() > 1 && magnitude[0] == '0' && is_digit(magnitude[1])) {
    column.type = Type::text;
  } else if (is_digits(magnitude)) {
    const std::optional<std::uint64_t> count = whole_cell_as<std::uint64_t>(magnitude);
    column.exceeds_double = column.exceeds_double || !count || *count > kMostExactWhole;
    if (negative || !count) column.type = Type::real;
  } else {
    const bool spelt = cell == "inf" || (!magnitude.empty() && !is_letter(magnitude[0]));
    // JSON's negative numbers are exact too.
    column.type = spelt && (!exact || negative) && whole_cell_as<double>(cell) ? Type::real : Type::text;
  }
  if (column.type == Type::real && column.exceeds_double) column.type = Type::text;
}

std::string stem_of_table(std::filesystem::path path) {
  if (!path.has_filename()) path = path.parent_path();
  return (compression_ending(path).empty() ? path : path.stem()).stem().string();
}

}  // namespace

NodeTable::NodeTable(Context& context, const Store& store, const std::filesystem::path& table)
    : context_(&context), stem_(stem_of_table(TableName(table).path)), rows_(std::make_unique<FrameStream>(context)) {
  TableJoin nodes(context, store, context.spare() / 2);  // the other half is for reading and decompressing
  PackedValues packed;
  bool any_row = false;
  nodes.read(table, ListValue::all, [&](const ListedNode& row) {
    if (!std::exchange(any_row, true)) {
      for (const std::string& name : row.names) columns_.push_back({name});
      if (columns_.empty()) throw BadLine("the table has no column beside its ids, so there is nothing to add");
    }
    packed.clear();
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      widen_type(columns_[i], row.values[i], row.exact[i] != 0);
      if (!row.values[i].empty()) columns_[i].has_cells = true;
      packed.add(row.values[i]);
    }
    if (packed.bytes().size() > kMostTableRowBytes) {
      throw BadLine(fmt::format("the row is longer than the limit of {}", describe_size(kMostTableRowBytes)));
    }
    nodes.add(row.id, row, packed.bytes());
  });
  for (Column& column : columns_) {
    if (column.has_cells && column.filled == 0) column.type = Type::text;
    empty_row_.add(std::string_view());
  }

  RecordWriter writer(context.budget(), *rows_, kTableFrameBytes);
  nodes.join_distinct(table, [&](const Vertex& node, std::string_view cells) {
    writer.put(TableRowHead{node.ordinal, static_cast<std::uint32_t>(cells.size())}, bytes_of(cells));
  });
  writer.finish();
}

std::string NodeTable::free_name(const Column& column, std::span<const std::string> taken) const {
  std::string name = column.name;
  while (std::ranges::find(taken, name) != taken.end()) name.insert(0, stem_ + '_');
  return name;
}

void NodeTable::unpack(const char*& next, Value* cells) const {
  for (const Column& column : columns_) {
    const auto cell = std::get<std::string_view>(PackedValues::unpack(next));
    if (cell.empty() || column.type == Type::text) {
      *cells++ = cell;
    } else if (!is_digit(cell[0]) && is_missing_value(cell)) {
      *cells++ = std::string_view();
    } else if (column.type == Type::count) {
      *cells++ = whole_cell_as<std::uint64_t>(cell).value_or(0);
    } else {
      *cells++ = whole_cell_as<double>(cell).value_or(0);
    }
  }
}

NodeTable::Reader::Reader(const NodeTable& table)
    : table_(&table), records_(*table.context_, *table.rows_, Pass::keep) {}

std::string_view NodeTable::Reader::row(Ordinal node) {
  while (node_ < node && !records_.empty()) {
    const auto head = records_.get<TableRowHead>();
    node_ = head.node;
    row_ = text_of(records_.tail(head.bytes));
  }
  return node_ == node ? row_ : table_->empty_row_.bytes();
}

}  // namespace graphmill
