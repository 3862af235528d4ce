#include "formats/table/row_parser.hpp"

#include <algorithm>
#include <utility>

#include "formats/faults.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "formats/table/directions.hpp"
#include "formats/table/plain_rows.hpp"
#include "formats/text.hpp"
#include "formats/times.hpp"

namespace graphmill {

RowParser::RowParser(const TableLayout& layout, Batcher& batcher, bool skip_bad_lines)
    : layout_(layout),
      batcher_(batcher),
      skip_bad_lines_(skip_bad_lines),
      plain_(has_plain_rows(layout)),
      splitter_(layout.delimiter) {}

ChunkReport RowParser::parse(std::string_view text) {
  ChunkReport report;
  while (!text.empty() && (skip_bad_lines_ || report.bad.count == 0)) {
    if (plain_) {
      const EdgeRoom room = batcher_.room();
      const std::size_t rows = take_plain_rows(text, layout_, room);
      batcher_.added(rows);
      report.lines += rows;
      report.edges += rows;
      if (rows == room.capacity || text.empty()) continue;
    }
    take_row(text, report);
  }
  return report;
}

void RowParser::take_row(std::string_view& text, ChunkReport& report) {
  const std::string_view start = text;
  if (layout_.dimacs && (text.starts_with('c') || text.starts_with('n'))) {  // a comment, or a node's supply
    take_line(text);
    ++report.lines;
    return;
  }
  const RowKind kind = splitter_.take_row(text);
  const std::span<const Field> fields = splitter_.fields();
  try {
    if (kind == RowKind::bad) throw BadLine(std::string(splitter_.problem()));
    if (kind == RowKind::node) {
      if (fields.size() != 2) throw BadLine("a node's directive must hold one id");
      add_listed_node(batcher_, fields[1].value(source_room_), layout_.named, layout_.bipartite);
    } else if (kind == RowKind::comment) {
      read_comment(start, report);
    } else if (kind == RowKind::data && add_edge(fields)) {
      ++report.edges;
    }
  } catch (const BadLine& bad) {
    report.bad.add(report.lines, bad.what());
  }
  report.lines += splitter_.lines();
}

bool RowParser::add_edge(std::span<const Field> fields) {
  if (layout_.tag != 0 && fields[0].text != std::string_view(&layout_.tag, 1)) {
    throw BadLine(fmt::format("the line starts with {} rather than '{}'", excerpt(fields[0].text), layout_.tag));
  }
  if (is_header(fields)) return false;
  if (!fields.back().quoted && fields.back().text.ends_with(std::string_view("\0\0", 2))) {
    throw BadLine("the row ends in NUL bytes; the file looks cut off or padded");
  }
  check_width(fields);
  ReadId source = id_of(fields[layout_.source], layout_.sources, source_room_);
  ReadId target = id_of(fields[layout_.target], layout_.targets, target_room_);
  if (runs_backward(fields)) std::swap(source, target);
  const double weight = layout_.weight ? weight_of(fields[*layout_.weight].text) : 1;
  batcher_.add_edge(source, target, weight, layout_.time ? time_of(fields[*layout_.time].text) : 0);
  return true;
}

void RowParser::read_comment(std::string_view line, ChunkReport& report) {
  line = take_line(line);
  if (is_doubtful_comment(line, layout_)) report.doubtful.add(report.lines, excerpt(line));
}

bool RowParser::is_header(std::span<const Field> fields) const {
  return std::ranges::equal(fields, layout_.header, {}, &Field::text);
}

void RowParser::check_width(std::span<const Field> fields) const {
  if (fields.size() >= layout_.least_width) {
    if (fields.size() <= layout_.width || layout_.ragged) return;
    const std::span<const Field> extra = fields.subspan(layout_.width);
    if (!layout_.named && extra[0].text.starts_with('#')) return;
    if (std::ranges::all_of(extra, [](const Field& field) { return field.text.empty(); })) return;
  }
  throw BadLine(fmt::format("the row starting {} has {} field{}, not {}{}", excerpt(fields[0].text), fields.size(),
                            fields.size() == 1 ? "" : "s",
                            fields.size() > layout_.width ? layout_.width : layout_.least_width,
                            layout_.declared ? "" : width_remedy(fields)));
}

std::string_view RowParser::width_remedy(std::span<const Field> fields) const {
  if (fields.size() == 1) return "; is it cut off? If not, see --delimiter, --skip-lines and --format adjacency";
  const std::size_t number = layout_.weight.value_or(layout_.width - 1);
  if (layout_.delimiter.text == "," && !layout_.header.empty() && fields.size() == layout_.width + 1 && number >= 2 &&
      looks_numeric(fields[number].text) && is_digits(fields[number + 1].text)) {
    return "; if a number has a decimal comma, put it in quotes or save it with a decimal point";
  }
  return "; if each line is a node and its neighbours, use --format adjacency";
}

// Throws BadLine if the row is directed and the graph is not, or the other way round.
bool RowParser::runs_backward(std::span<const Field> fields) const {
  if (!layout_.direction || *layout_.direction >= fields.size()) return false;
  const std::string_view cell = fields[*layout_.direction].text;
  const std::optional<RowDirection> direction = row_direction(cell);
  if (direction && layout_.directed == (direction == RowDirection::both)) {
    throw BadLine(fmt::format("{} mixes directed and undirected edges; use --directed or --undirected for them all",
                              excerpt(cell)));
  }
  return layout_.follows_arrows && direction == RowDirection::backward;
}

void RowParser::check_unmangled(std::string_view id) const {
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

ReadId RowParser::id_of(const Field& field, const IdRange& range, std::string& room) const {
  if (layout_.wary_of_ids && !layout_.named) check_unmangled(field.text);
  if (!layout_.declared) return read_id(field.value(room), layout_.named);
  const std::optional<std::uint64_t> id = parse_integer_id(field.text);
  if (id && range.holds(*id)) return {*id};
  throw BadLine(
      fmt::format("{} is not one of the declared nodes, {} to {}", excerpt(field.text), range.least, range.most));
}

double RowParser::weight_of(std::string_view text) const {
  if (layout_.weight_is_attribute) {
    if (text.starts_with('{') && text.ends_with('}') && !contains(text, "weight")) return 1;  // as in NetworkX
    text = weight_attribute(text).value_or(text);
  }
  if (const std::optional<double> weight = parse_number(text, layout_.mark)) return *weight;
  if (text.empty()) throw BadLine("the weight is empty; --weight-column none ignores weights");
  throw BadLine(
      fmt::format("the weight {} {}; --weight-column none ignores weights", excerpt(text), why_not_a_number(text)));
}

double RowParser::time_of(std::string_view text) const {
  if (const std::optional<double> time = parse_time(text, layout_.mark)) return *time;
  throw BadLine(fmt::format("the time {} {}", excerpt(text), why_not_a_time(text)));
}

bool is_doubtful_comment(std::string_view line, const TableLayout& layout) {
  line = trimmed(line);
  if (!layout.named || layout.declared || line.size() < 2 || contains(" \t#%/", line[1])) return false;
  line.remove_prefix(1);
  RowSplitter splitter(layout.delimiter);
  if (splitter.take_row(line) != RowKind::data) return false;
  const std::span<const Field> fields = splitter.fields();
  return fields.size() >= layout.least_width && fields.size() <= layout.width &&
         (!layout.weight || looks_numeric(fields[*layout.weight].text));
}

std::optional<std::string_view> weight_attribute(std::string_view attributes) {
  constexpr std::string_view kKey = "'weight':";
  const std::size_t key = attributes.find(kKey);
  if (!attributes.starts_with('{') || key == std::string_view::npos) return std::nullopt;
  attributes.remove_prefix(key + kKey.size());
  std::string_view value = trimmed(attributes.substr(0, attributes.find_first_of(",}")));
  if (value.ends_with(')')) {  // np.float64(2.5)
    value.remove_suffix(1);
    value.remove_prefix(value.find('(') + 1);
  }
  return value;
}

void add_listed_node(Batcher& batcher, std::string_view text, bool named, bool bipartite) {
  const bool right = bipartite && take_prefix(text, kRightPrefix);
  if (bipartite && !right && !take_prefix(text, kLeftPrefix)) {
    throw BadLine(fmt::format("the node {} of a bipartite graph needs left: or right: before it", excerpt(text)));
  }
  batcher.add_node(read_id(text, named), right ? Side::right : Side::left);
}

}  // namespace graphmill
