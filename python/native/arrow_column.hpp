// One column of an Arrow stream, as the typed values that Parquet gives too.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "arrow_abi.hpp"
#include "formats/typed/columns.hpp"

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

class ArrowColumn {
 public:
  explicit ArrowColumn(const ArrowSchema& field);

  [[nodiscard]] const TypedColumn& typed() const { return typed_; }
  // Of a column that is not ColumnType::unread. Throws BadLine for a code that its dictionary lacks.
  ColumnValues convert(const ArrowArray& array, std::int64_t first, std::size_t rows, ValueBuffers& buffers) const;

 private:
  // Each takes a place in the buffers, with the offset added.
  using WordAt = std::uint64_t (*)(const ArrowArray&, std::int64_t place);
  using TextAt = std::string_view (*)(const ArrowArray&, std::int64_t place);

  void choose_type(std::string_view format);
  void choose_decimal(std::string_view parameters);

  TypedColumn typed_;
  WordAt code_at_ = nullptr;  // if the values are in a dictionary
  WordAt word_at_ = nullptr;
  TextAt text_at_ = nullptr;  // if neither is set, all values are null
  bool long_decimal_ = false;
  unsigned long_scale_ = 0;
};

}  // namespace graphmill::python
