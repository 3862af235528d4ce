// Turns the cells of one row into an edge, whatever kind of file they came from. Here the guesses that the first rows
// gave are checked against every other.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "formats/intake.hpp"
#include "formats/table/layout.hpp"

namespace graphmill {

// For one thread. It keeps references to both arguments.
class EdgeMaker {
 public:
  EdgeMaker(const TableLayout& layout, Batcher& batcher) : layout_(layout), batcher_(batcher) {}

  // `cells` reach the last column in use. Counts the row in `tally`, at its present line. Throws BadLine.
  void add_row(std::span<const Field> cells, RowTally& tally);

  // A node that is listed by itself.
  void add_node(const Field& id, Side side, RowTally& tally);

 private:
  void add_kept(std::span<const Field> cells, RowTally& tally);
  void add_fan(std::span<const Field> cells, RowTally& tally);
  void add_edge(std::span<const Field> cells, std::size_t target_column, RowTally& tally);
  // Empty if the end is missing.
  std::optional<ReadId> end_of(const Field& field, const IdRange& range, std::string& buffer, RowTally& tally) const;
  void check_name(std::string_view name, RowTally& tally) const;
  void check_not_list(std::string_view target, RowTally& tally) const;
  [[nodiscard]] bool is_total(std::span<const Field> cells) const;
  void check_not_total(std::span<const Field> cells, RowTally& tally) const;
  void check_unmangled(std::string_view id) const;
  [[nodiscard]] bool runs_backward(std::span<const Field> fields) const;
  [[nodiscard]] double weight_of(std::string_view text) const;
  [[nodiscard]] double time_of(std::string_view text, RowTally& tally) const;

  const TableLayout& layout_;
  Batcher& batcher_;
  std::vector<Field> cells_;  // of a row that gets keys, or one item in place of a list
  std::string list_buffer_;
  std::string source_buffer_;
  std::string target_buffer_;
};

// Whether a row whose ends are integers or plain names, as the layout has them, and whose weight and time are numbers,
// is an edge with no more ado.
bool has_plain_cells(const TableLayout& layout);
// `name` is ASCII, and not empty.
bool is_plain_name(std::string_view name, const TableLayout& layout);

// The text of a key's value in NetworkX's {'weight': 2, ...}, if it has that key.
std::optional<std::string_view> attribute_of(std::string_view attributes, std::string_view key);

}  // namespace graphmill
