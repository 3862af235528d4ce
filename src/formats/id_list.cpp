#include "formats/id_list.hpp"

#include <algorithm>

#include "formats/bytes/input_files.hpp"
#include "formats/bytes/signatures.hpp"
#include "formats/faults.hpp"
#include "formats/id_list_text.hpp"
#include "formats/ids_text.hpp"
#include "formats/jsonl/jsonl.hpp"
#include "formats/parquet/parquet.hpp"
#include "formats/text.hpp"

namespace graphmill {

bool is_id_column_name(std::string_view name) {
  return is_one_of(lower_case(name), "id node nodes node_id nodeid vertex vertex_id");
}

bool is_listed_integer(std::string_view id) {
  if (!take_prefix(id, kLeftPrefix)) take_prefix(id, kRightPrefix);
  return parse_integer_id(id).has_value();
}

void NodeListRows::header(std::span<const std::string> names) {
  const auto column_where = [&](std::size_t from, const auto& test) -> std::optional<std::size_t> {
    for (std::size_t column = from; column < names.size(); ++column) {
      if (test(column, lower_case(names[column]))) return column;
    }
    return std::nullopt;
  };
  const std::size_t first = names.size() > 1 && names[0].empty() ? 1 : 0;  // past pandas' row numbers
  id_ = first;
  if (hints_.value == ListValue::label) {
    id_ =
        column_where(first, [](std::size_t, std::string_view name) { return is_id_column_name(name); }).value_or(first);
    for (const std::string_view words : {"label", "name title"}) {
      value_ = column_where(
          first, [&](std::size_t column, std::string_view name) { return column != id_ && is_one_of(name, words); });
      if (value_) return;
    }
  }
  value_ =
      column_where(first, [&](std::size_t column, std::string_view name) { return column != id_ && name != "label"; });
}

std::vector<std::size_t> NodeListRows::choose_columns(std::span<const std::string> names) {
  // pandas saves a frame's index last: its row numbers, or else the ids.
  while (names.size() > 1 && names.back().starts_with("__index_level_")) names = names.first(names.size() - 1);
  header(names);
  const auto named = static_cast<std::size_t>(std::ranges::find_if(names, is_id_column_name) - names.begin());
  if (named < names.size() && named != id_) value_ = std::exchange(id_, named);
  if (hints_.value == ListValue::none || !value_) return {id_};
  return {id_, *value_};
}

void NodeListRows::row(std::span<const Field> cells, std::uint64_t line) {
  const auto cell = [&](std::size_t column, std::string& room) {
    return column < cells.size() ? cells[column].value(room) : std::string_view();
  };
  // Some indexes of a crawl give the name first, and then its number.
  if (std::exchange(first_, false) && hints_.value == ListValue::label && hints_.integers && value_ &&
      !is_listed_integer(cell(id_, id_room_)) && is_listed_integer(cell(*value_, value_room_))) {
    std::swap(id_, *value_);
  }
  ListedNode node{cell(id_, id_room_), {}, file_, line};
  if (hints_.value != ListValue::none && value_ && *value_ < cells.size()) node.value = cell(*value_, value_room_);
  try {
    take_(node);
  } catch (const BadLine& bad) {
    throw line_error(file_, line, bad.what());
  }
}

void read_listed_nodes(InputStream& stream, const ListHints& hints, const ListedNodeTaker& take) {
  NodeListRows rows(stream.name(), hints, take);
  if (is_parquet(stream.peek(1))) return read_parquet_list(stream, rows);
  stream.decode_text(hints.encoding);
  if (looks_like_jsonl(stream.peek())) return read_jsonl_list(stream, rows);
  read_text_list(stream, hints, rows);
}

void read_node_list(Context& context, const std::filesystem::path& path, const ListHints& hints,
                    const ListedNodeTaker& take) {
  const InputFiles files = list_input_files(context, {path});
  StreamMemory memory(context.budget());
  for (const std::string& file : files.edges) {
    InputStream stream(context, file, memory);
    read_listed_nodes(stream, hints, take);
  }
}

}  // namespace graphmill
