// A list as one cell of text, for the sinks that have no lists.
#include <fmt/format.h>

#include <iterator>
#include <string>
#include <vector>

#include "graphmill/rows.hpp"

namespace graphmill {

void RowSink::list_row(std::span<const Value> cells, std::span<const Value> items) {
  std::string text;
  for (const Value& item : items) {
    if (!text.empty()) text += ' ';
    std::visit(
        [&text]<class Item>(Item value) {
          if constexpr (std::is_same_v<Item, IntegerId>) {
            text += fmt::to_string(static_cast<std::uint64_t>(value));
          } else {
            fmt::format_to(std::back_inserter(text), "{}", value);
          }
        },
        item);
  }
  std::vector<Value> all(cells.begin(), cells.end());
  all.emplace_back(std::string_view(text));
  row(all);
}

}  // namespace graphmill
