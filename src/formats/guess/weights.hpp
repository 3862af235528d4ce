// Which column holds the weights. A doubt about that matters only to an analysis that uses them, so it is kept with
// the graph for that one to raise.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "formats/guess/profile.hpp"
#include "formats/table/layout.hpp"
#include "graphmill/input.hpp"

namespace graphmill {

// The column of NetworkX's attributes, if some row has `key` in it and no column is called so.
std::optional<std::size_t> attribute_column(const TableProfile& table, std::string_view key);

// After the ends, and any weight that an option gives. Sets the layout's weight and its key, and adds to the reading
// a reason and any doubt.
void choose_weight(TableLayout& layout, const TableProfile& table, bool has_header, const ImportOptions& options,
                   Reading& reading);

}  // namespace graphmill
