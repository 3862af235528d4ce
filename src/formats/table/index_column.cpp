#include "formats/table/index_column.hpp"

#include <algorithm>
#include <vector>

#include "formats/text.hpp"

namespace graphmill {
namespace {

// The stems of the names after the first that could be those of ends.
std::vector<std::string> later_stems(HeaderNames header) {
  const std::optional<std::size_t> weight = find_weight_column(header);
  std::vector<std::string> stems;
  for (std::size_t column = 1; column < header.size(); ++column) {
    if (column != weight && !is_time_name(header[column])) stems.push_back(name_stem(header[column]));
  }
  return stems;
}

// "node1,node2", "user,friend" or "u,v". A name beside an id is more often its label.
bool are_paired_stems(const std::string& first, const std::string& second) {
  if (first == second || is_one_of(first + second, "uv ab ij")) return true;
  return is_node_word(first) && is_node_word(second) && first != "name" && second != "name";
}

bool has_distinct_first_cells(SampleRows data) {
  return std::ranges::all_of(data, [data](const SampleRow& row) {
    return std::ranges::count(data, row.cell(0), [](const SampleRow& other) { return other.cell(0); }) == 1;
  });
}

}  // namespace

IndexColumn judge_first_column(HeaderNames header, SampleRows data) {
  if (header.empty()) return IndexColumn::no;
  const std::string name = name_stem(header[0]);
  const std::vector<std::string> stems = later_stems(header);
  const bool numbered = std::ranges::any_of(header[0], is_digit);  // id1,id2
  if (!is_one_of(name, "id index idx x row rownum rownumber edge eid") || numbered || stems.size() < 2) {
    return IndexColumn::no;
  }
  // "row,col" and "x,y" are ends themselves.
  if (is_one_of(stems[0], "col column y")) return stems[0] == stems[1] ? IndexColumn::yes : IndexColumn::no;

  const bool paired = are_paired_stems(stems[0], stems[1]);
  if (!has_distinct_first_cells(data)) return paired ? IndexColumn::perhaps : IndexColumn::no;
  const bool could_be_source = name == "id" || is_one_of(stems[0], "neighbour neighbor parent next");
  return paired || !could_be_source ? IndexColumn::yes : IndexColumn::perhaps;
}

}  // namespace graphmill
