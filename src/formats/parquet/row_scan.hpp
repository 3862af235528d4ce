// Some columns of a stretch of a row group's rows, in batches.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "formats/parquet/footer.hpp"

namespace graphmill::parquet {

// Gets the values of each wanted column, and returns whether to go on.
using BatchTaker = std::function<bool(std::span<const ColumnValues> batch, std::size_t rows)>;

// Hands over the group's rows from `next` up to `end`, within `memory` bytes. If it throws OverBudget, with what would
// do, `next` says where to go on. If one column is a list, the group is read whole, a row a batch, and `next` and a
// batch's `rows` count the list's items.
void scan_rows(const Footer& footer, std::span<const std::size_t> wanted, const RowGroup& group, std::uint64_t& next,
               std::uint64_t end, std::size_t memory, const BatchTaker& take);

// Names the cap that would do.
DecodeError too_large_for_cap(const OverBudget& need);

}  // namespace graphmill::parquet
