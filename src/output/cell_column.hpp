// Some thousands of cells of one column, on their way to a file.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>
#include "output/signed_ids.hpp"

namespace graphmill {

enum class CellType { none, whole, real, text };

struct CellColumn {
  void add_real(double value) { words.push_back(std::bit_cast<std::uint64_t>(value)); }
  void add_text(std::string_view value) { words.push_back(text.append(value).size()); }
  void add_null() { nulls.push_back(static_cast<std::uint32_t>(rows())); }
  // Leaves the cells as they are unless they are all text that is a signed_id().
  void turn_to_signed() {
    if (type != CellType::text) return;
    std::vector<std::uint64_t> ids;
    for (std::size_t i = 0; i < words.size(); ++i) {
      const std::optional<std::int64_t> id = signed_id(text_at(i));
      if (!id) return;
      ids.push_back(static_cast<std::uint64_t>(*id));
    }
    words = std::move(ids);
    type = CellType::whole;
    is_signed = true;
  }
  // Keeps the type.
  void clear() {
    words.clear();
    text.clear();
    nulls.clear();
    list_starts.clear();
  }

  [[nodiscard]] std::size_t rows() const { return words.size() + nulls.size(); }
  // These count values, and not rows.
  [[nodiscard]] double real_at(std::size_t i) const { return std::bit_cast<double>(words[i]); }
  [[nodiscard]] std::string_view text_at(std::size_t i) const {
    return {text.data() + (i == 0 ? 0 : words[i - 1]), text.data() + words[i]};
  }

  CellType type = CellType::none;
  bool is_signed = false;            // of whole numbers
  std::vector<std::uint64_t> words;  // whole numbers, the bits of real ones, or where each text ends
  std::string text;
  std::vector<std::uint32_t> nulls;        // the rows that have no value
  std::vector<std::uint32_t> list_starts;  // if the rows above are the items of lists, where each list begins
};

}  // namespace graphmill
