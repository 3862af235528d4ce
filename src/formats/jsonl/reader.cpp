// The columns are the keys of the first lines, in the order of the fullest. A key that a line lacks is null.
#include <algorithm>

#include "formats/faults.hpp"
#include "formats/guess/column_names.hpp"
#include "formats/jsonl/json_line.hpp"
#include "formats/jsonl/jsonl.hpp"
#include "formats/printable.hpp"
#include "formats/table/cell_table.hpp"
#include "formats/table/rows.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

using Kind = JsonMember::Kind;

struct JsonSample {
  std::vector<TypedColumn> columns;  // unread if it has only objects, and real if it has no strings
  std::vector<std::vector<std::string>> rows;

  [[nodiscard]] std::vector<std::string> keys() const {
    std::vector<std::string> keys(columns.size());
    std::ranges::transform(columns, keys.begin(), &TypedColumn::name);
    return keys;
  }

  std::size_t column_of(std::string_view key) {
    const auto column = static_cast<std::size_t>(std::ranges::find(columns, key, &TypedColumn::name) - columns.begin());
    if (column == columns.size() && column < kMaxColumns) columns.push_back({std::string(key), ColumnType::real});
    return column;
  }

  void add(std::span<const JsonMember> members) {
    constexpr std::size_t kLongestCell = 128;
    std::vector<std::string>& row = rows.emplace_back();
    for (const JsonMember& member : members) {
      const std::size_t column = column_of(member.key);
      if (column == kMaxColumns) continue;
      const JsonMember& value = member.items.empty() ? member : member.items[0];
      row.resize(std::max(row.size(), column + 1));
      row[column] = value.text.substr(0, kLongestCell);
      // A later line that differs from the first is a bad line.
      if (member.kind == Kind::array && rows.size() <= first_value(column)) columns[column].list = true;
      if (value.kind == Kind::object && rows.size() <= first_value(column)) columns[column].type = ColumnType::unread;
      if (value.kind == Kind::string && columns[column].type == ColumnType::real)
        columns[column].type = ColumnType::text;
    }
  }

  // How many rows there are up to the first that has a value.
  [[nodiscard]] std::size_t first_value(std::size_t column) const {
    const auto has_value = [column](const std::vector<std::string>& row) {
      return column < row.size() && !row[column].empty();
    };
    return static_cast<std::size_t>(std::ranges::find_if(rows, has_value) - rows.begin()) + 1;
  }
};

std::span<const JsonMember> split_copy(JsonLine& json, std::string_view line, std::string& buffer, bool with_items) {
  buffer.assign(line).append(kChunkPadding, '\0');
  return json.split({buffer.data(), line.size()}, with_items);
}

// Calls take(members) for the first lines. Bad ones are left for the reading to report, unless there are no others.
template <class Take>
void for_first_lines(InputStream& stream, JsonLine& json, bool skips_bad_lines, const Take& take) {
  LineTally bad;
  std::string buffer;
  std::string_view text = stream.peek();
  std::size_t lines = 0;
  for (std::uint64_t number = stream.line(); !text.empty() && lines < kProfiledRows; ++number) {
    const std::string_view line = trimmed(take_line(text));
    try {
      if (line.empty()) continue;
      if (!take(split_copy(json, line, buffer, true))) return;
      ++lines;
    } catch (const BadLine& cause) {
      bad.add(number, cause.what());
    }
  }
  if (lines == 0 && bad.count > 0 && !skips_bad_lines) throw line_error(stream.name(), bad.first_line, bad.first_cause);
}

// Spark leaves out the keys of nulls, so only the fullest line shows the columns' order.
JsonSample sample_json(InputStream& stream, JsonLine& json, bool skips_bad_lines = false) {
  JsonSample sample;
  for_first_lines(stream, json, skips_bad_lines, [&](std::span<const JsonMember> members) {
    if (members.size() <= sample.columns.size()) return true;
    sample.columns.clear();
    for (const JsonMember& member : members) sample.column_of(member.key);
    return true;
  });
  for_first_lines(stream, json, skips_bad_lines, [&](std::span<const JsonMember> members) {
    sample.add(members);
    return sample.rows.size() * sample.columns.size() < kProfiledCells;
  });
  return sample;
}

// Puts the values of some keys in their columns.
class JsonCells {
 public:
  // The column `list` may have arrays.
  JsonCells(const std::vector<std::string>& keys, std::vector<std::size_t> used, std::size_t list = kMaxColumns)
      : keys_(keys), used_(std::move(used)), list_(list), cells_(keys.size()) {}

  // Calls take(cells), once for each item if there is an array.
  template <class Take>
  void for_each(std::span<const JsonMember> members, const Take& take) {
    std::span<const JsonMember> items;
    for (const std::size_t column : used_) {
      const JsonMember* found = nullptr;
      for (const JsonMember& member : members) {
        if (member.key != keys_[column]) continue;
        if (found != nullptr) throw BadLine(fmt::format("the key {} comes twice", excerpt(member.key)));
        found = &member;
      }
      const bool is_list = found != nullptr && column == list_ && found->kind == Kind::array;
      if (is_list) items = found->items;
      cells_[column] = found != nullptr && !is_list ? field_of(*found, keys_[column]) : Field{};
    }
    if (items.empty()) return take(cells_);
    for (const JsonMember& item : items) {
      cells_[list_] = field_of(item, keys_[list_]);
      take(cells_);
    }
  }

 private:
  static Field field_of(const JsonMember& value, std::string_view key) {
    if (value.kind == Kind::literal) return {.text = value.text, .exact = value.text.starts_with('-')};
    if (value.kind == Kind::string) return {.text = value.text, .exact = true};
    throw BadLine(fmt::format("the value of {} {}", excerpt(key),
                              value.kind == Kind::broken_string ? "has an escape that is half a character"
                                                                : "is an object or array, and not one value"));
  }

  const std::vector<std::string>& keys_;
  std::vector<std::size_t> used_;
  std::size_t list_;
  std::vector<Field> cells_;
};

class JsonLinesReader final : public FormatReader {
 public:
  explicit JsonLinesReader(const ImportOptions& options) : options_(options), table_(options) {}

  std::optional<FileKind> start(InputStream& stream, const Preamble& /*preamble*/) override {
    if (lines_.empty()) {
      lines_.resize(stream.context().threads());
      claim_ = Claim(stream.context().budget(), lines_.size() * JsonLine::kBytes);
    }
    const bool skips = options_.schema && options_.skip_bad_lines && !options_.schema->names.empty();
    JsonSample sample = sample_json(stream, lines_[0], skips);
    if (sample.rows.empty() && !skips) return std::nullopt;
    const bool is_one_document = sample.rows.size() == 1 && options_.target_column.empty() &&
                                 std::ranges::any_of(sample.columns, &TypedColumn::list);
    if (is_one_document && !options_.schema && options_.format != InputFormat::jsonl) {
      throw file_error(stream.name(),
                       "this is one JSON document, which is not read; save each edge as an object on a line "
                       "of its own, or use --format jsonl if it is one edge");
    }
    if (options_.schema) add_missing_keys(*options_.schema, stream, sample);
    for (std::vector<std::string>& row : sample.rows) row.resize(sample.columns.size());
    keys_ = sample.keys();
    FileKind kind = table_.start(stream.name(), stream.path(), sample.columns, sample.rows);
    kind.reading.format = "jsonl";
    return kind;
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    table_.warn(intake.context());
    const bool lacks_weights =
        options_.weight_column.empty() && !table_.layout().weight && std::ranges::count(keys_, "weight") == 0;
    const bool lists = table_.layout().lists;
    return read_lines(stream, intake, [&](unsigned worker) -> LineTaker {
      return
          [&json = lines_[worker], lacks_weights, lists,
           cells = JsonCells(keys_, table_.used_columns(), lists ? table_.layout().target : kMaxColumns),
           maker = EdgeMaker(table_.layout(), intake.batcher(worker))](std::string_view line, RowTally& tally) mutable {
            const std::span<const JsonMember> members = json.split(line, lists);
            if (lacks_weights && std::ranges::count(members, "weight", &JsonMember::key) > 0) {
              throw BadLine("this edge has a weight, which the first lines lack; --weight-column none ignores it");
            }
            cells.for_each(members, [&](std::span<const Field> row) { maker.add_row(row, tally); });
          };
    });
  }

 private:
  // A key that all the first lines lack is still null, if the file is the schema's.
  static void add_missing_keys(const Schema& schema, const InputStream& stream, JsonSample& sample) {
    std::vector<std::string> keys = sample.keys();
    for (const PartitionKey& key : partition_keys(stream.path())) keys.push_back(key.name);
    const auto has = [&](const std::string& name) { return !name.empty() && find_named_column(keys, name); };
    if (schema.width == 0 || (!sample.rows.empty() && !has(schema.source.name) && !has(schema.target.name))) return;
    for (const std::string& name : schema.names) {
      if (!has(name)) sample.column_of(name);
    }
  }

  const ImportOptions& options_;
  CellTable table_;
  std::vector<std::string> keys_;
  std::vector<JsonLine> lines_;
  Claim claim_;
};

}  // namespace

bool looks_like_jsonl(std::string_view text) {
  std::string_view line = trimmed(take_line(text));
  return take_char(line, '{') && trimmed(line).starts_with('"') && line.ends_with('}') && contains(line, ':');
}

std::unique_ptr<FormatReader> make_jsonl_reader(const ImportOptions& options) {
  return std::make_unique<JsonLinesReader>(options);
}

void read_jsonl_list(InputStream& stream, ListReader& rows) {
  const Claim claim(stream.context().budget(), JsonLine::kBytes);
  JsonLine json;
  const std::vector<std::string> keys = sample_json(stream, json).keys();
  if (keys.empty()) return;
  JsonCells cells(keys, rows.choose_columns(keys, keys.size()));
  std::string buffer;
  do {
    try {
      const std::string_view line = trimmed(stream.peek_line());
      if (line.empty()) continue;
      cells.for_each(split_copy(json, line, buffer, false),
                     [&](std::span<const Field> row) { rows.row(row, stream.line()); });
    } catch (const BadLine& bad) {
      throw line_error(stream.name(), stream.line(), bad.what());
    }
  } while (stream.skip_line());
}

}  // namespace graphmill
