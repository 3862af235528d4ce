// A result whose rows are edges: added in any order, and written by source and then target.
#pragma once

#include <string_view>

#include "graphmill/analyses.hpp"
#include "sort/ordered_bits.hpp"
#include "sort/sorter.hpp"
#include "store/store.hpp"

namespace graphmill {

class EdgeRows {
 public:
  // Takes `memory`, and the rest of the spare memory while it writes. `writers` threads may add at once.
  EdgeRows(Context& context, std::size_t memory, unsigned writers = 1)
      : context_(&context), edges_(context, memory, writers) {}

  void add(Ordinal source, Ordinal target, double value = 0, unsigned writer = 0) {
    const auto ends = join_halves(static_cast<std::uint32_t>(source), static_cast<std::uint32_t>(target));
    edges_.push({.low = ordered_bits(value), .high = ends}, writer);
  }
  [[nodiscard]] std::uint64_t size() const { return edges_.size(); }

  // As the phase "write". `top` goes by the value. Returns the sum of all values, taken in the order of their ends.
  double write(const Store& store, std::string_view value_column, const RowOptions& options, RowSink& rows);

 private:
  Context* context_;
  Sorter<WideKey> edges_;
};

}  // namespace graphmill
