// A user's table of nodes, as --with names it, copied to scratch in id order.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "external/records.hpp"
#include "graphmill/types.hpp"
#include "results/packed_values.hpp"
#include "store/store.hpp"

namespace graphmill {

// A column holds counts if all its cells are digits, else real numbers if all are numbers, and else text. A number that
// would lose something, such as a leading zero, is text. Among numbers, a word such as NA is a missing value. Movable.
class NodeTable {
 public:
  enum class Type { count, real, text };
  struct Column {
    std::string name;
    Type type = Type::count;
    bool exceeds_double = false;  // it has a count that a real number would round
    bool has_cells = false;
    std::uint64_t filled = 0;  // cells, but for missing values
    std::uint64_t numbers = 0;
  };

  // For one thread at a time. It takes a frame of the table.
  class Reader {
   public:
    explicit Reader(const NodeTable& table);
    // A node's row, for unpack(); of empty cells if it has none. Nodes must not fall. It lasts until the next call.
    std::string_view row(Ordinal node);

   private:
    const NodeTable* table_;
    RecordReader records_;
    std::optional<Ordinal> node_;
    std::string_view row_;
  };

  // With all spare memory. Rows of nodes that the graph lacks are left out. Throws InputError if a node has two rows
  // that differ.
  NodeTable(Context& context, const Store& store, const std::filesystem::path& table);

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  // The column's name, after as many of the file's stem and '_' as make it none of `taken`.
  [[nodiscard]] std::string free_name(const Column& column, std::span<const std::string> taken) const;
  // Fills a cell for each column from the row at `next`, which moves past it. A missing value is empty text.
  void unpack(const char*& next, Value* cells) const;

 private:
  Context* context_;
  std::string stem_;
  std::vector<Column> columns_;
  std::unique_ptr<FrameStream> rows_;
  PackedValues empty_row_;
};

}  // namespace graphmill
