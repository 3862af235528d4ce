// The fast path: rows of two plain integers or names and perhaps further numbers, read many bytes at a time.
// It takes only what the general path would read the same way, and stops before anything else.
#pragma once

#include <cstddef>
#include <string_view>

#include "formats/batcher.hpp"
#include "formats/table/layout.hpp"

namespace graphmill {

bool has_plain_rows(const TableLayout& layout);

// Takes one-line rows off the front of `text`, which kChunkPadding zeros follow, until the space
// is full. Returns how many.
std::size_t take_plain_rows(std::string_view& text, const TableLayout& layout, const EdgeBuffer& buffer);

}  // namespace graphmill
