// One column of an Arrow stream, as the typed values that Parquet gives too.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <optional>
#include "arrow_abi.hpp"
#include "formats/typed/columns.hpp"
#include "formats/typed/pandas_index.hpp"

namespace graphmill::python {

// The row numbers of a pandas frame that has been filtered or sorted come last, in a column so named. It is not read.
inline constexpr std::string_view kPandasIndexPrefix = "__index_level_";

// What converted values point into. One thread's, for one column.
struct ValueBuffers {
  std::vector<std::uint64_t> words;
  std::vector<std::string_view> texts;
  std::vector<std::uint8_t> present;
  std::vector<std::string> made_texts;
};

// `index` counts from the array's own offset.
bool is_valid(const ArrowArray& array, std::int64_t index);

// The value of a key in a schema's metadata; empty if it has none.
std::string_view metadata_value(const ArrowSchema& schema, std::string_view key);

class ArrowColumn {
 public:
  explicit ArrowColumn(const ArrowSchema& field);
  // Of pandas' index where that is a range, which no array holds.
  explicit ArrowColumn(const IndexLevel& level) : typed_{level.name, ColumnType::integer}, range_(level.range) {}

  [[nodiscard]] const TypedColumn& typed() const { return typed_; }
  [[nodiscard]] const std::optional<IndexRange>& range() const { return range_; }
  // Of a list: where the items of a row start in the array's child, and how many there are.
  [[nodiscard]] std::pair<std::int64_t, std::int64_t> items_of(const ArrowArray& array, std::int64_t row) const;
  // Of a column that is not ColumnType::unread; for a list, `array` is the child. Throws BadLine for a code that its
  // dictionary lacks.
  ColumnValues convert(const ArrowArray& array, std::int64_t first, std::size_t rows, ValueBuffers& buffers) const;

 private:
  // Each takes a place in the buffers, with the offset added.
  using WordAt = std::uint64_t (*)(const ArrowArray&, std::int64_t place);
  using TextAt = std::string_view (*)(const ArrowArray&, std::int64_t place);

  void choose_values(const ArrowSchema& field);
  void choose_type(std::string_view format);
  void choose_decimal(std::string_view parameters);

  TypedColumn typed_;
  std::optional<IndexRange> range_;
  WordAt offset_at_ = nullptr;  // of a list
  std::size_t list_size_ = 0;   // of a list without offsets
  std::size_t byte_width_ = 0;  // of bytes without offsets
  bool uuid_ = false;
  WordAt code_at_ = nullptr;  // if the values are in a dictionary
  WordAt word_at_ = nullptr;
  TextAt text_at_ = nullptr;  // if neither is set, all values are null
  bool long_decimal_ = false;
  unsigned long_scale_ = 0;
};

}  // namespace graphmill::python
