
// The one reader of the tables that options name: nodes, labels, seeds, maps, pairs, or one of our own results. It
// streams text, JSON Lines and Parquet, so a table may be of any size.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/bytes/input_files.hpp"
#include "formats/bytes/input_stream.hpp"
#include "formats/table/fields.hpp"
#include "formats/table/sample.hpp"

namespace graphmill {

// What is wanted beside the ids.
enum class ListValue {
  none,
  number,  // or a date
  label,
  id,      // what the node maps to
  target,  // the id is a source
  all,     // every other column
};

// What is known of the nodes beforehand. It tells "1 0.5", an id and its value, from "Route 66", and a header from a
// row.
struct ListHints {
  ListValue value = ListValue::none;
  bool integers = false;
  std::function<bool(std::string_view id)> is_node{};  // if there is a graph to ask
  std::string encoding{};
  bool quiet = false;              // the table has been read before, and its doubts were raised then
  bool refuses_wide_rows = false;  // those with filled cells beyond the header's
};

// Its text lasts only for the call, and is as it was meant: without quotes or escapes. A null is empty.
struct ListedNode {
  std::string_view id;
  std::optional<std::string_view> value;  // the first of `values`; none if the table or the row has no such column
  std::string_view file;
  std::uint64_t line = 0;
  std::span<const std::string_view> values{};  // one for each of `names`
  std::span<const std::string> names{};        // the same for every row; "column2" and so on without a header
  std::span<const std::uint8_t> exact{};       // Field::exact of each of `values`
};
// It may throw BadLine, which becomes an InputError with the file and line.
using ListedNodeTaker = std::function<void(const ListedNode&)>;

// FILE, or FILE:COLUMN[,COLUMN...] where no file has that name. A column is a name, or a number from 1.
struct TableName {
  explicit TableName(const std::filesystem::path& given);

  std::filesystem::path path;  // a file, or a folder of its parts
  std::vector<std::string> columns;
};

// `table` is as for TableName. It takes a StreamMemory. Throws UsageError for a column that the table lacks.
void read_node_list(Context& context, const std::filesystem::path& table, const ListHints& hints,
                    const ListedNodeTaker& take);

// Picks the ids and values out of a table's parts. The first part decides, and the others are matched to it by name.
class ListReader {
 public:
  // Keeps references to all three.
  ListReader(const std::vector<std::string>& asked, const ListHints& hints, const ListedNodeTaker& take)
      : asked_(asked), hints_(hints), take_(take) {}
  // `stream` has just been opened.
  void read(InputStream& stream);

  // The rest is for each format's reading. `names` is empty without a header. Returns the columns that row() looks
  // at, the id first. `sample` is of the rows below the header, if the format has one ready.
  std::vector<std::size_t> choose_columns(std::vector<std::string> names, std::size_t width, SampleRows sample = {});
  void row(std::span<const Field> cells, std::uint64_t line);
  // Whether an option or an earlier part has given a column this name.
  [[nodiscard]] bool knows_name(std::string_view name) const;
  [[nodiscard]] const std::vector<std::string>& asked() const { return asked_; }
  [[nodiscard]] const ListHints& hints() const { return hints_; }
  void warn(std::string_view doubt) const;

 private:
  void take_stated_columns(std::span<const std::string> names, std::size_t width, bool one_value);
  bool take_ends(std::span<const std::string> names, SampleRows sample);
  void decide(std::span<const std::string> names, std::size_t width, SampleRows sample);
  [[nodiscard]] bool is_id_guessed() const;
  [[nodiscard]] bool is_value_guessed(std::span<const std::string> names) const;
  void warn_of_guess(std::span<const std::string> names) const;
  void match(std::span<const std::string> names);
  [[nodiscard]] std::string_view cell(std::span<const Field> cells, std::size_t chosen);
  void check_id_column(std::string_view id);

  const std::vector<std::string>& asked_;
  const ListHints& hints_;
  const ListedNodeTaker& take_;
  const InputStream* stream_ = nullptr;
  std::vector<PartitionKey> keys_;  // they are the columns from `width_` on
  std::size_t width_ = 0;
  std::vector<std::size_t> columns_;  // the id, and then the values
  std::vector<std::string> names_;    // of those
  bool has_header_ = false;
  bool first_row_ = true;
  std::optional<std::set<std::string, std::less<>>> first_ids_;  // while the id's column is in doubt
  std::vector<std::string> buffers_;
  std::vector<std::string_view> values_;
  std::vector<std::uint8_t> exact_;
};

// Whether it is an integer id, perhaps after its side.
bool is_listed_integer(std::string_view id);
// Whether a column so named holds the ids of a list.
bool is_id_column_name(std::string_view name);

// Finds the delimiter and any header, and hands over every row.
void read_text_list(InputStream& stream, ListReader& rows);

}  // namespace graphmill
