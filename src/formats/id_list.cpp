#include "formats/id_list.hpp"

#include "formats/edge_source.hpp"
#include "formats/endings.hpp"
#include "formats/faults.hpp"
#include "formats/preamble.hpp"
#include "formats/table/fields.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

bool is_id_header(std::string_view line) {
  take_char(line, '"');
  const std::string word = lower_case(take_while(line, [](char c) { return is_letter(c) || c == '_'; }));
  return is_one_of(word, "id node nodes node_id nodeid vertex vertex_id") &&
         (line.empty() || contains("\"\t,;", line[0]));
}

Delimiter id_list_delimiter(InputStream& stream, bool has_header) {
  std::string_view line = stream.peek_line();
  if (contains(line, '\t') || (!has_header && format_ending(stream.path()) != ".csv")) return {"\t"};
  return {contains(line, ';') && !contains(line, ',') ? ";" : ","};
}

}  // namespace

void read_ids(InputStream& stream, const std::function<void(std::string_view id, std::uint64_t line)>& take) {
  read_preamble(stream);
  const bool has_header = is_id_header(stream.peek_line());
  RowSplitter splitter(id_list_delimiter(stream, has_header));
  if (has_header) stream.skip_line();
  std::string room;
  for (std::string_view text = stream.peek(kMaxRowBytes); !text.empty(); text = stream.peek(kMaxRowBytes)) {
    std::string_view rest = text;
    const RowKind kind = splitter.take_row(rest);
    try {
      if (rest.size() < kLongestLineEnd && !stream.ended()) throw BadLine("the line is too long for an id");
      if (kind == RowKind::bad) throw BadLine(std::string(splitter.problem()));
      if (kind == RowKind::data) take(splitter.fields()[0].value(room), stream.line());
    } catch (const BadLine& bad) {
      throw line_error(stream.name(), stream.line(), bad.what());
    }
    stream.skip(text.size() - rest.size(), splitter.lines());
  }
}

void read_id_list(Context& context, const std::filesystem::path& path,
                  const std::function<void(std::string_view id, std::uint64_t line)>& take) {
  StreamMemory memory(context.budget());
  InputStream stream(context, path, memory);
  stream.decode_text({});
  read_ids(stream, take);
}

}  // namespace graphmill
