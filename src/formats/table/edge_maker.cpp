#include "formats/table/edge_maker.hpp"

#include <algorithm>
#include <utility>

#include "formats/faults.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "formats/table/directions.hpp"
#include "formats/text.hpp"
#include "formats/times.hpp"

namespace graphmill {
namespace {

// Spares nearly every name the search among the words.
bool could_be_missing_word(std::string_view name) {
  constexpr std::size_t kLongestWord = 4;
  return name.size() <= kLongestWord && contains("nN#<\\", name[0]) && is_missing_value(name);
}

bool is_total_word(std::string_view cell) {
  return cell.size() >= 3 && contains("TtSsGg", cell[0]) && cell.size() <= 12 && contains("OoUuRr", cell[1]) &&
         (is_one_of(lower_case(cell), "total total: totals subtotal") || is_one_of(cell, "Sum SUM") ||
          lower_case(cell) == "grand total");
}

bool seems_mangled(std::string_view name, const TableLayout& layout) {
  if (!is_digit(name[0]) || is_digits(name)) return false;
  return has_lost_digits(name) ||
         (layout.among_integers && (is_integer_list(name) || (contains(name, '/') && parse_weight(name))));
}

std::string missing_advice(std::string_view word) {
  return fmt::format("--missing '{}' leaves out such edges and keeps their other ends", word);
}

}  // namespace

void EdgeMaker::add_row(std::span<const Field> cells, RowTally& tally) {
  if (layout_.keys.empty() && layout_.split.empty()) return add_kept(cells, tally);
  cells_.assign(cells.begin(), cells.end());
  if (!layout_.keys.empty()) cells_.resize(layout_.width);
  for (const std::string& key : layout_.keys) cells_.push_back({.text = key, .exact = true});
  if (layout_.split.empty() || layout_.target >= cells_.size()) return add_kept(cells_, tally);

  Field& target = cells_[layout_.target];
  CellItems items(target.value(list_buffer_), layout_.split);
  target.quoted = false;
  std::optional<std::string_view> item = items.next();
  do {
    target.text = item.value_or("");
    add_kept(cells_, tally);
  } while ((item = items.next()));
}

void EdgeMaker::add_node(const Field& id, Side side, RowTally& tally) {
  if (const std::optional<ReadId> node = end_of(id, layout_.sources, source_buffer_, tally))
    batcher_.add_node(*node, side);
}

void EdgeMaker::add_kept(std::span<const Field> cells, RowTally& tally) {
  if (!layout_.filter.empty() && !layout_.filter.passes(cells)) {
    ++tally.filtered;
  } else if (layout_.fans_out) {
    add_fan(cells, tally);
  } else {
    check_not_total(cells, tally);
    add_edge(cells, layout_.target, tally);
    if (layout_.list_items) check_not_list(cells[layout_.target].text, tally);
  }
}

// A spreadsheet's row of totals adds up the ids too, or leaves them empty.
bool EdgeMaker::is_total(std::span<const Field> cells) const {
  const std::string_view target = cells[layout_.target].text;
  return layout_.wary_of_ids && is_total_word(cells[0].text) && (target.empty() || looks_numeric(target));
}

void EdgeMaker::check_not_total(std::span<const Field> cells, RowTally& tally) const {
  if (!is_total(cells)) return;
  const auto cause = [first = cells[0].text] {
    return fmt::format("the row starting '{0}' may be a total of the others; --where '1!={0}' leaves it out", first);
  };
  // The usual advice for these faults would make a node of the word.
  const bool lacks_end =
      (cells[layout_.target].text.empty() || cells[layout_.source].text.empty()) && layout_.missing.empty();
  if (lacks_end || (!layout_.named && layout_.source == 0)) throw BadLine(cause());
  tally.doubt(RowDoubt::total,
              [&] { return fmt::format("{}, and --ids {} keeps it", cause(), layout_.named ? "string" : "integer"); });
}

void EdgeMaker::check_not_list(std::string_view target, RowTally& tally) const {
  if (target.find_first_of(",;|[") == std::string_view::npos) return;
  const std::optional<char> separator = layout_.list_items->separator_of(target);
  if (!separator) return;
  tally.doubt(RowDoubt::list, [&] {
    return fmt::format(
        "{} was read as one node, but looks like a list; --split '{}' gives an edge to each item, and --ids string "
        "says that it is a name",
        excerpt(target), *separator);
  });
}

void EdgeMaker::add_fan(std::span<const Field> cells, RowTally& tally) {
  while (cells.size() > 1 && cells.back().text.empty()) cells = cells.first(cells.size() - 1);
  if (cells.size() == 2) throw BadLine(fmt::format("the relation {} has no target", excerpt(cells[1].text)));
  for (std::size_t target = 2; target < cells.size(); ++target) add_edge(cells, target, tally);
  if (cells.size() == 1) add_node(cells[0], Side::left, tally);
}

void EdgeMaker::add_edge(std::span<const Field> cells, std::size_t target_column, RowTally& tally) {
  std::optional<ReadId> source = end_of(cells[layout_.source], layout_.sources, source_buffer_, tally);
  std::optional<ReadId> target;
  if (!layout_.lists || !cells[target_column].text.empty())
    target = end_of(cells[target_column], layout_.targets, target_buffer_, tally);
  if (runs_backward(cells)) std::swap(source, target);
  if (source && target) {
    const double weight = layout_.weight ? weight_of(cells[*layout_.weight].text) : 1;
    batcher_.add_edge(*source, *target, weight, layout_.time ? time_of(cells[*layout_.time].text, tally) : 0);
    ++tally.edges;
  } else if (source) {
    batcher_.add_node(*source);
  } else if (target) {
    batcher_.add_node(*target, layout_.bipartite ? Side::right : Side::left);
  }
}

std::optional<ReadId> EdgeMaker::end_of(const Field& field, const IdRange& range, std::string& buffer,
                                        RowTally& tally) const {
  if (layout_.declared) {
    const std::optional<std::uint64_t> id = parse_integer_id(field.text);
    if (id && range.holds(*id)) return ReadId{*id};
    throw BadLine(
        fmt::format("{} is not one of the declared nodes, {} to {}", excerpt(field.text), range.least, range.most));
  }
  std::string_view text = field.value(buffer);
  if (layout_.sided && !take_prefix(text, kLeftPrefix)) take_prefix(text, kRightPrefix);
  if (std::ranges::find(layout_.missing, text) != layout_.missing.end()) return std::nullopt;
  if (text.empty()) throw BadLine("an id is empty; " + missing_advice(text));
  if (layout_.named) {
    check_name(text, tally);
  } else if (field.exact && layout_.wary_of_ids && !is_plain_integer(text)) {
    const std::string cause = fmt::format(
        "{} is no integer from 0 to 2^64-1, and its type keeps it as it is; to read all ids as names, use --ids string",
        excerpt(text));
    tally.typed_names.add(tally.lines, cause);
    throw BadLine(cause);
  } else if (could_be_missing_word(text)) {
    throw BadLine(fmt::format("{} is not an integer id; {}", excerpt(text), missing_advice(text)));
  } else if (layout_.wary_of_ids) {
    check_unmangled(text);
  }
  return read_id(text, layout_.named);
}

void EdgeMaker::check_name(std::string_view name, RowTally& tally) const {
  const bool is_dash = layout_.among_integers && name.size() == 1 && contains("-?.", name[0]);
  if (layout_.wary_of_missing && (is_dash || could_be_missing_word(name))) {
    tally.doubt(RowDoubt::missing_word, [&] {
      return fmt::format(
          "{} was read as a node, but may mark a missing value; {}, and --missing none says that it "
          "is a name",
          excerpt(name), missing_advice(name));
    });
  }
  if (layout_.wary_of_ids && seems_mangled(name, layout_)) {
    tally.doubt(RowDoubt::mangled_name, [&] {
      std::string_view cause = "seems to have lost digits to rounding, which joins different nodes; save ids in full";
      if (!has_lost_digits(name))
        cause = "stands among integers; use --format adjacency or --split if it lists neighbours";
      if (contains(name, '/')) cause = "is a fraction among integers; give --source-column and --target-column";
      return fmt::format("the name {} {}, or --ids string if it is meant so", excerpt(name), cause);
    });
  }
  if (!layout_.relations.empty() && std::ranges::binary_search(layout_.relations, name, std::less<>())) {
    tally.doubt(RowDoubt::relation_as_node, [&] {
      return fmt::format(
          "{} is a node here, but its column was taken for relations; give --source-column and "
          "--target-column",
          excerpt(name));
    });
  }
}

// Throws BadLine if the row is directed and the graph is not, or the other way round.
bool EdgeMaker::runs_backward(std::span<const Field> fields) const {
  if (!layout_.direction || *layout_.direction >= fields.size()) return false;
  const std::string_view cell = fields[*layout_.direction].text;
  const std::optional<RowDirection> direction = row_direction(cell);
  if (direction && layout_.directed == (direction == RowDirection::both)) {
    throw BadLine(fmt::format("{} mixes directed and undirected edges; use --directed or --undirected for them all",
                              excerpt(cell)));
  }
  return layout_.follows_arrows && direction == RowDirection::backward;
}

void EdgeMaker::check_unmangled(std::string_view id) const {
  if (!contains(id, '.') || !parse_integer_id(id)) return;
  if (has_lost_digits(id)) {
    throw BadLine(
        fmt::format("the id {} seems to have lost digits to rounding; save ids in full, or use --ids integer "
                    "if it is exact",
                    excerpt(id)));
  }
  if (layout_.delimiter.text == ";" && might_be_thousands(id, '.')) {
    throw BadLine(
        fmt::format("the id {} may have a thousands separator; save it without, or use --ids integer if the "
                    "point is decimal",
                    excerpt(id)));
  }
}

double EdgeMaker::weight_of(std::string_view text) const {
  if (!layout_.weight_key.empty() && text.starts_with('{') && text.ends_with('}')) {
    text = attribute_of(text, layout_.weight_key).value_or("1");  // as in NetworkX
  }
  if (const std::optional<double> weight = parse_weight(text, layout_.mark)) return *weight;
  if (text.empty()) throw BadLine("the weight is empty; --weight-column none ignores weights");
  if (is_integer_list(text) && !contains(why_not_a_number(text), "thousands")) {
    throw BadLine(
        fmt::format("the weight {} is a list; if it lists neighbours, use --format adjacency, and if not, "
                    "--weight-column none",
                    excerpt(text)));
  }
  throw BadLine(
      fmt::format("the weight {} {}; --weight-column none ignores weights", excerpt(text), why_not_a_number(text)));
}

double EdgeMaker::time_of(std::string_view text, RowTally& tally) const {
  if (const std::optional<double> number = parse_number(text, layout_.mark)) {
    if (layout_.rounds_times || parse_time(text, layout_.mark)) return *number;
  } else if (const std::optional<double> date = parse_date(text)) {
    if (!layout_.rounds_times && is_finer_than_microseconds(text)) {
      tally.doubt(RowDoubt::rounded_time, [&] {
        return fmt::format(
            "the time {} is rounded, so edges under a microsecond apart may lose their order; --time-unit ns accepts "
            "that",
            excerpt(text));
      });
    }
    return *date * layout_.date_ticks;
  }
  throw BadLine(fmt::format("the time {} {}", excerpt(text), why_not_a_time(text)));
}

bool has_plain_cells(const TableLayout& layout) {
  const auto is_integer = [](const std::string& word) { return parse_integer_id(word).has_value(); };
  const bool plain_ends = layout.named ? layout.missing.empty() && layout.relations.empty() && !layout.declared
                                       : std::ranges::none_of(layout.missing, is_integer);
  return plain_ends && layout.filter.empty() && layout.weight_key.empty() && !layout.fans_out && !layout.direction &&
         !layout.lists && !layout.sided && layout.keys.empty();
}

bool is_plain_name(std::string_view name, const TableLayout& layout) {
  return (is_digit(name[0]) || is_letter(name[0])) && name.size() <= kMaxNameBytes && !could_be_missing_word(name) &&
         !(layout.wary_of_ids && (is_total_word(name) || seems_mangled(name, layout)));
}

std::optional<std::string_view> attribute_of(std::string_view attributes, std::string_view key) {
  if (!attributes.starts_with('{')) return std::nullopt;
  const std::size_t at =
      std::min(attributes.find(fmt::format("'{}':", key)), attributes.find(fmt::format("\"{}\":", key)));
  if (at == std::string_view::npos) return std::nullopt;
  attributes.remove_prefix(at + key.size() + std::string_view("'':").size());
  std::string_view value = trimmed(attributes.substr(0, attributes.find_first_of(",}")));
  if (value.ends_with(')')) {  // np.float64(2.5)
    value.remove_suffix(1);
    value.remove_prefix(value.find('(') + 1);
  }
  if (value.size() > 2 && value.starts_with('\'') && value.ends_with('\'')) value = value.substr(1, value.size() - 2);
  return value;
}

}  // namespace graphmill
