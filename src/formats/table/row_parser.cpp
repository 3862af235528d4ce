#include "formats/table/row_parser.hpp"

#include <algorithm>

#include "formats/faults.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "formats/table/plain_rows.hpp"
#include "formats/text.hpp"

namespace graphmill {

RowParser::RowParser(const TableLayout& layout, Batcher& batcher, bool skip_bad_lines)
    : layout_(layout),
      batcher_(batcher),
      skip_bad_lines_(skip_bad_lines),
      plain_(has_plain_rows(layout)),
      splitter_(layout.delimiter),
      maker_(layout, batcher) {}

RowTally RowParser::parse(std::string_view text) {
  RowTally report;
  while (!text.empty() && (skip_bad_lines_ || report.bad.count == 0)) {
    if (plain_) {
      const EdgeBuffer buffer = batcher_.free_space();
      const std::size_t rows = take_plain_rows(text, layout_, buffer);
      batcher_.added(rows);
      report.lines += rows;
      report.edges += rows;
      if (rows == buffer.capacity || text.empty()) continue;
    }
    take_row(text, report);
  }
  if (plain_ && layout_.named) batcher_.flush();  // the names are in the text
  return report;
}

void RowParser::take_row(std::string_view& text, RowTally& report) {
  std::string_view start = text;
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
      add_listed_node(batcher_, fields[1].value(buffer_), layout_.named, layout_.bipartite);
    } else if (kind == RowKind::comment) {
      check_comment(take_line(start), layout_, report);
    } else if (kind == RowKind::data) {
      read_data(fields, report);
    }
  } catch (const BadLine& bad) {
    report.bad.add(report.lines, bad.what());
  }
  report.lines += splitter_.lines();
}

void RowParser::read_data(std::span<const Field> fields, RowTally& report) {
  if (layout_.tag != 0 && fields[0].text != std::string_view(&layout_.tag, 1)) {
    throw BadLine(fmt::format("the line starts with {} rather than '{}'", excerpt(fields[0].text), layout_.tag));
  }
  if (is_header(fields)) return;
  if (is_reordered_header(fields)) {
    report.fatal.add(report.lines,
                     "this row names the columns in another order; give the files that were joined here one by one");
    return;
  }
  if (!fields.back().quoted && fields.back().text.ends_with(std::string_view("\0\0", 2))) {
    throw BadLine("the row ends in NUL bytes; the file looks cut off or padded");
  }
  if (!layout_.fans_out) check_width(fields);
  const auto has_digit = [](const Field& field) { return std::ranges::any_of(field.text, is_digit); };
  if (!layout_.named && layout_.weight && layout_.missing.empty() && layout_.filter.empty() &&
      std::ranges::none_of(fields, has_digit)) {
    throw BadLine(
        fmt::format("the row starting {} has no numbers, so it may be a header or a note", excerpt(fields[0].text)));
  }
  if (splitter_.swallowed_rows()) {
    report.doubt(RowDoubt::swallowed_rows, [] {
      return std::string(
          "a quoted field takes in lines that look like rows; --no-quotes reads them as rows, and "
          "--quotes says that it is meant so");
    });
  }
  maker_.add_row(fields, report);
}

bool RowParser::is_header(std::span<const Field> fields) const {
  return std::ranges::equal(fields, layout_.header, {}, &Field::text);
}

bool RowParser::is_reordered_header(std::span<const Field> fields) const {
  const std::vector<std::string>& header = layout_.header;
  const auto is_name = [&](const Field& field) {
    return std::ranges::count(header, field.text) > 0 && !is_digits(field.text);
  };
  return fields.size() == header.size() && fields.size() > 1 && fields[0].text != fields[1].text &&
         std::ranges::all_of(fields, is_name);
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
  if (fields.size() == 1 && contains(fields[0].text, "::")) return "; if :: parts its cells, give --delimiter ::";
  if (fields.size() == 1) return "; is it cut off? If not, see --delimiter, --skip-lines and --format adjacency";
  const std::size_t number = layout_.weight.value_or(layout_.width - 1);
  if (layout_.delimiter.text == "," && !layout_.header.empty() && fields.size() == layout_.width + 1 && number >= 2 &&
      looks_numeric(fields[number].text) && is_digits(fields[number + 1].text)) {
    return "; if a number has a decimal comma, put it in quotes or save it with a decimal point";
  }
  if (layout_.header.size() > 2) return "; a field that holds the delimiter needs double quotes";
  return "; if each line is a node and its neighbours, use --format adjacency";
}

void check_comment(std::string_view comment, const TableLayout& layout, RowTally& report) {
  std::string_view line = trimmed(comment);
  if (layout.declared || line.size() < 2 || contains(" \t#%/", line[1])) return;
  // An integer cannot start with the mark, but a cell before the ids can, as #N/A does.
  if (!layout.named && (layout.source == 0 || layout.target == 0)) return;
  line.remove_prefix(1);
  RowSplitter splitter(layout.delimiter);
  if (splitter.take_row(line) != RowKind::data) return;
  const std::span<const Field> fields = splitter.fields();
  if (fields.size() < layout.least_width || fields.size() > layout.width) return;
  if (layout.weight.value_or(0) != 0 && !looks_numeric(fields[*layout.weight].text)) return;
  const auto is_id = [&](std::size_t end) { return end < fields.size() && parse_integer_id(fields[end].text); };
  if (!layout.named && !(is_id(layout.source) && is_id(layout.target))) return;
  report.doubt(RowDoubt::comment, [&] {
    return fmt::format(
        "skipped the comment {}, which is shaped like an edge; a {} that starts with # or % needs "
        "double quotes",
        excerpt(comment), layout.named ? "name" : "row's first cell");
  });
}

void add_listed_node(Batcher& batcher, std::string_view text, bool named, bool bipartite) {
  const bool right = bipartite && take_prefix(text, kRightPrefix);
  if (bipartite && !right && !take_prefix(text, kLeftPrefix)) {
    throw BadLine(fmt::format("the node {} of a bipartite graph needs left: or right: before it", excerpt(text)));
  }
  batcher.add_node(read_id(text, named), right ? Side::right : Side::left);
}

}  // namespace graphmill
