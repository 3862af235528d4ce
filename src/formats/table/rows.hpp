// Reads the rows of a table on all threads, and reports as if it had read them in order.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

#include "formats/bytes/input_stream.hpp"
#include "formats/intake.hpp"
#include "formats/table/layout.hpp"

namespace graphmill {

// Sends the rest of `stream`, and returns the number of edges. An error is always the first in the file.
std::uint64_t read_rows(InputStream& stream, const TableLayout& layout, Intake& intake);

struct TextTable {
  InputStream* stream;
  TableLayout layout;
  RowTally above{};         // what the lines before the stream's front showed
  std::uint64_t edges = 0;  // set by reading
};
// The same for several at once. An error is the first in the first table that has one.
std::uint64_t read_tables(std::span<TextTable> tables, Intake& intake);

// Gets a line that is not blank, with kChunkPadding readable bytes after it. It may throw BadLine.
using LineTaker = std::function<void(std::string_view line, RowTally& tally)>;
// The same for a format that splits its own lines, with a taker for each thread. If it `cuts_long_lines`, one of
// kCutLineBytes or more may lack its end.
inline constexpr std::size_t kCutLineBytes = kMaxRowBytes - 2 * kLongestLineEnd;
std::uint64_t read_lines(InputStream& stream, Intake& intake,
                         const std::function<LineTaker(unsigned worker)>& make_taker, bool cuts_long_lines = false);

}  // namespace graphmill
