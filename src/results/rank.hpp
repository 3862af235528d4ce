// The order of --top, --sort and --positions: the greatest value first, and ties by the rows' own order.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

#include "external/sort/ordered_bits.hpp"
#include "graphmill/rows.hpp"
#include "graphmill/types.hpp"

namespace graphmill {

// The least is the first row. Counts and real numbers compare exactly with one another, and a node as its id does.
struct RowRank {
  static constexpr std::uint64_t kNoValue = ~std::uint64_t{0};
  static constexpr unsigned kRowBits = 53;

  // `row` rises with the rows' own order. What is infinite, not a number, no node or text comes last.
  template <class Variant>
  RowRank(const Variant& cell, std::uint64_t row) : rest(row) {
    std::visit([this](auto held) { this->set(held); }, cell);
  }

  [[nodiscard]] bool has_value() const { return value != kNoValue; }
  static std::uint64_t row_in(std::uint64_t rest) { return rest % (std::uint64_t{1} << kRowBits); }
  [[nodiscard]] std::uint64_t row() const { return row_in(rest); }
  friend auto operator<=>(const RowRank&, const RowRank&) = default;

  std::uint64_t value = kNoValue;
  std::uint64_t rest;  // from the top: what a double cannot hold of a large count, and the row

 private:
  static constexpr std::uint64_t kMostExcess = kNoValue >> kRowBits;

  void set(double real, std::uint64_t excess = 0) {
    if (!std::isfinite(real)) return;
    value = ~ordered_bits(real + 0.0);  // -0 ties with 0
    rest |= (kMostExcess - excess) << kRowBits;
  }
  void set(std::uint64_t count) {
    const std::uint64_t excess = count >> kRowBits == 0 ? 0 : count & kMostExcess;
    set(static_cast<double>(count - excess), excess);
  }
  void set(Ordinal node) {
    if (node != kNoOrdinal) set(static_cast<double>(static_cast<std::uint32_t>(node)));
  }
  void set(IntegerId id) { set(static_cast<std::uint64_t>(id)); }
  void set(std::string_view /*missing*/) {}
};

}  // namespace graphmill
