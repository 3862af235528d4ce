#include "formats/id_list.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "formats/bytes/signatures.hpp"
#include "formats/faults.hpp"
#include "formats/guess/column_names.hpp"
#include "formats/guess/ends.hpp"
#include "formats/ids_text.hpp"
#include "formats/jsonl/jsonl.hpp"
#include "formats/parquet/parquet.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "io/paths.hpp"

namespace graphmill {
namespace {

bool has_word(std::string_view name, std::string_view word) {
  return std::ranges::count(words_of_name(name), word) > 0;
}

// The better a column's name suits the value, the greater. Neptune's ~label and Neo4j's :LABEL are kinds of node.
int merit_as_value(std::string_view name, ListValue value) {
  if (value == ListValue::id && has_word(name, "new")) return 2;
  if (value != ListValue::label) return lower_case(name) == "label" ? 0 : 1;
  if (plain_name(name) == "label") return is_letter(name[0]) ? 3 : 0;
  return is_one_of(plain_name(name), "name title") ? 2 : 1;
}

}  // namespace

bool is_id_column_name(std::string_view name) {
  take_char(name, '~');
  return is_one_of(lower_case(name), "id node nodes node_id nodeid vertex vertex_id") || name.ends_with(":ID") ||
         contains(name, ":ID(");
}

bool is_listed_integer(std::string_view id) {
  if (!take_prefix(id, kLeftPrefix)) take_prefix(id, kRightPrefix);
  return parse_integer_id(id).has_value();
}

TableName::TableName(const std::filesystem::path& given) : path(given) {
  const std::string& text = given.native();
  const auto exists = [](const std::string& name) {
    return name == "-" || path_status(name).kind != PathKind::missing;
  };
  if (!contains(text, ':') || exists(text)) return;
  // A column's name may hold a colon too.
  std::size_t colon = text.find(':');
  while (colon != std::string::npos && !exists(text.substr(0, colon))) colon = text.find(':', colon + 1);
  if (colon == std::string::npos) return;
  path = text.substr(0, colon);
  std::string_view rest = std::string_view(text).substr(colon + 1);
  do {
    columns.emplace_back(take_while(rest, [](char c) { return c != ','; }));
  } while (take_char(rest, ','));
}

void ListReader::read(InputStream& stream) {
  stream_ = &stream;
  if (is_parquet(stream.peek(1))) return read_parquet_list(stream, *this);
  stream.decode_text(hints_.encoding);
  if (looks_like_jsonl(stream.peek())) return read_jsonl_list(stream, *this);
  read_text_list(stream, *this);
}

std::vector<std::size_t> ListReader::choose_columns(std::vector<std::string> names, std::size_t width,
                                                    SampleRows sample) {
  width_ = width;
  keys_ = names.empty() ? std::vector<PartitionKey>() : partition_keys(stream_->path(), names);
  for (const PartitionKey& key : keys_) names.push_back(key.name);
  if (columns_.empty()) {
    decide(names, width + keys_.size(), sample);
  } else if (!names.empty()) {
    match(names);
  }
  buffers_.resize(columns_.size());
  values_.resize(columns_.size() - 1);
  exact_.resize(values_.size());
  std::vector<std::size_t> in_file = columns_;
  std::erase_if(in_file, [width](std::size_t column) { return column >= width; });
  return in_file;
}

void ListReader::take_stated_columns(std::span<const std::string> names, std::size_t width, bool one_value) {
  if (hints_.value != ListValue::all && asked_.size() > (one_value ? 2U : 1U)) {
    throw UsageError(fmt::format("{}: name at most {} of its columns", stream_->name(), one_value ? "two" : "one"));
  }
  for (const std::string& asked : asked_) {
    const std::optional<std::size_t> column = find_asked_column(names, width, asked);
    if (!column) throw UsageError(fmt::format("{} has no column {}", stream_->name(), excerpt(asked)));
    columns_.push_back(*column);
  }
  if (const EndColumns ends = find_end_columns(names);
      hints_.value == ListValue::target && ends.source && ends.target && asked_.empty()) {
    columns_ = {*ends.source, *ends.target};
  }
  const auto old = std::ranges::find_if(names, [](const std::string& name) { return has_word(name, "old"); });
  if (hints_.value == ListValue::id && asked_.empty() && old != names.end())
    columns_ = {static_cast<std::size_t>(old - names.begin())};
}

// Takes the columns of pairs that an import would take as ends. Returns whether they are in doubt.
bool ListReader::take_ends(std::span<const std::string> names, SampleRows sample) {
  if (hints_.value != ListValue::target || !columns_.empty() || names.empty() || width_ < 2) return false;
  if (names[0] == "node" && names[1] == "other") return false;  // a result of `similar`
  try {
    const TableProfile table(names.first(width_), sample, width_, 0, {});
    const EndVerdict ends = choose_ends(table, {.asked = {}, .taken = {}, .any_ids = true});
    columns_ = {ends.source, ends.target};
    return width_ > 2 && !ends.warning.empty();
  } catch (const BadLine&) {
    return width_ > 2;
  }
}

// Whether the ids come from a column that is called something else, or in a map could as well be the new ones.
bool ListReader::is_id_guessed() const {
  if (!asked_.empty() || hints_.value == ListValue::label || hints_.value == ListValue::target) return false;
  if (is_one_of(name_stem(names_[0]), "index idx row rownum rownumber")) return true;
  return hints_.value == ListValue::id && columns_.size() == 2 && columns_[1] < columns_[0] &&
         plain_name(names_[0]) == "id" && !has_word(names_[1], "new");
}

// Whether another column would do as well as the one that was taken beside the ids.
bool ListReader::is_value_guessed(std::span<const std::string> names) const {
  const bool is_map = hints_.value == ListValue::id;
  if ((!is_map && hints_.value != ListValue::number) || asked_.size() > 1 || columns_.size() < 2) return false;
  if (names_[0] == "node" && is_one_of(names_[1], is_map ? "component community part representative" : "rank"))
    return false;
  return std::ranges::any_of(names, [&](const std::string& name) {
    const bool describes = name == "position" || (!is_map && is_one_of(plain_name(name), "name title"));
    return std::ranges::count(names_, name) == 0 && !is_index_name(name) && !describes &&
           merit_as_value(name, hints_.value) >= merit_as_value(names_[1], hints_.value);
  });
}

void ListReader::warn_of_guess(std::span<const std::string> names) const {
  const bool two = hints_.value != ListValue::all && names_.size() > 1;
  warn(fmt::format("{}{} taken, of the columns {}; {} confirms that, or names others", excerpt(names_[0]),
                   two ? " and " + excerpt(names_[1]) + " were" : " was",
                   printable(fmt::format("{}", fmt::join(names, ", "))), two ? "FILE:COLUMN,COLUMN" : "FILE:COLUMN"));
}

void ListReader::decide(std::span<const std::string> names, std::size_t width, SampleRows sample) {
  const bool one_value = hints_.value != ListValue::none && hints_.value != ListValue::all;
  take_stated_columns(names, width, one_value);
  const bool doubts_ends = take_ends(names, sample);

  const auto name_of = [&](std::size_t column) {
    return column < names.size() ? names[column] : fmt::format("column{}", column + 1);
  };
  std::vector<std::size_t> others;
  const std::size_t least_width = one_value && names.empty() ? 2 : 1;
  for (std::size_t column = 0; column < std::max(width, least_width); ++column) {
    if (std::ranges::count(columns_, column) == 0 && (width == 1 || !is_index_name(name_of(column))))
      others.push_back(column);
  }
  if (columns_.empty()) {
    const auto called = std::ranges::find_if(others, is_id_column_name, name_of);
    const bool may_repeat = hints_.value == ListValue::target || hints_.value == ListValue::number;
    if (called == others.end() && !names.empty() && others.size() > 1 && !may_repeat) first_ids_.emplace();
    const std::size_t first = others.empty() ? 0 : others[0];
    columns_ = {called != others.end() ? *called : first};
    std::erase(others, columns_[0]);
  }
  if (columns_.size() == 1 && hints_.value == ListValue::all)
    columns_.insert(columns_.end(), others.begin(), others.end());
  if (columns_.size() == 1 && one_value && !others.empty()) {
    const auto merit = [&](std::size_t column) { return merit_as_value(name_of(column), hints_.value); };
    const std::size_t best = *std::ranges::max_element(others, {}, merit);
    if (merit(best) > 0 || hints_.value != ListValue::number) columns_.push_back(best);
  }
  for (const std::size_t column : columns_) names_.push_back(name_of(column));
  has_header_ = !names.empty();
  if (names.size() > 1 && (doubts_ends || is_id_guessed() || is_value_guessed(names))) warn_of_guess(names);
}

void ListReader::match(std::span<const std::string> names) {
  const auto has = [&](const std::string& name) { return find_named_column(names, name).has_value(); };
  if (!has_header_ || std::ranges::none_of(names_, has)) return;
  for (std::size_t i = 0; i < names_.size(); ++i) {
    const std::optional<std::size_t> column = find_named_column(names, names_[i]);
    if (!column)
      throw file_error(stream_->name(),
                       fmt::format("it lacks the column {} of the parts before it", excerpt(names_[i])));
    columns_[i] = *column;
  }
}

bool ListReader::knows_name(std::string_view name) const {
  return !is_digits(name) && !name.empty() &&
         (find_named_column(asked_, name) || (has_header_ && find_named_column(names_, name)));
}

void ListReader::warn(std::string_view doubt) const {
  if (!hints_.quiet) stream_->context().warn(file_error(stream_->name(), doubt).what());
}

std::string_view ListReader::cell(std::span<const Field> cells, std::size_t chosen) {
  const std::size_t column = columns_[chosen];
  if (column >= width_ && column - width_ < keys_.size()) return keys_[column - width_].value;
  return column < cells.size() ? cells[column].value(buffers_[chosen]) : std::string_view();
}

// A column that was taken only for being the first should at least tell the rows apart.
void ListReader::check_id_column(std::string_view id) {
  constexpr std::size_t kCheckedIds = 32;
  if (!first_ids_) return;
  const bool repeats = !first_ids_->emplace(id).second;
  if (repeats) {
    warn(fmt::format("the ids were taken from the column {}, where {} repeats; FILE:COLUMN names their column",
                     excerpt(names_[0]), excerpt(id)));
  }
  if (repeats || first_ids_->size() == kCheckedIds) first_ids_.reset();
}

void ListReader::row(std::span<const Field> cells, std::uint64_t line) try {
  // Some indexes of a crawl give the name first, and then its number.
  if (std::exchange(first_row_, false) && hints_.value == ListValue::label && hints_.integers && asked_.empty() &&
      columns_.size() == 2 && !is_listed_integer(cell(cells, 0)) && is_listed_integer(cell(cells, 1))) {
    std::swap(columns_[0], columns_[1]);
    std::swap(names_[0], names_[1]);
  }
  for (std::size_t i = 0; i < values_.size(); ++i) {
    values_[i] = cell(cells, i + 1);
    exact_[i] = columns_[i + 1] < cells.size() && cells[columns_[i + 1]].exact ? 1 : 0;
  }
  ListedNode node{cell(cells, 0), {}, stream_->name(), line, values_, std::span(names_).subspan(1), exact_};
  if (!values_.empty() && (columns_[1] < cells.size() || !keys_.empty())) node.value = values_[0];
  check_id_column(node.id);
  take_(node);
} catch (const BadLine& bad) {
  throw line_error(stream_->name(), line, bad.what());
}

void read_node_list(Context& context, const std::filesystem::path& table, const ListHints& hints,
                    const ListedNodeTaker& take) {
  const TableName name(table);
  const InputFiles files = list_input_files(context, {name.path});
  StreamMemory memory(context.budget());
  ListReader reader(name.columns, hints, take);
  for (const std::string& file : files.edges) {
    InputStream stream(context, file, memory);
    reader.read(stream);
  }
}

}  // namespace graphmill
