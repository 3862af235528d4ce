// The columns are the keys of the first lines, in the order in which they appear. A key that a line lacks is null.
#include <algorithm>

#include "formats/faults.hpp"
#include "formats/jsonl/json_line.hpp"
#include "formats/jsonl/jsonl.hpp"
#include "formats/printable.hpp"
#include "formats/table/cell_table.hpp"
#include "formats/table/rows.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

struct JsonSample {
  std::vector<std::string> keys;
  std::vector<std::vector<std::string>> rows;
  bool has_array = false;

  void add(std::span<const JsonMember> members) {
    constexpr std::size_t kLongestCell = 128;
    std::vector<std::string>& row = rows.emplace_back();
    for (const JsonMember& member : members) {
      const auto column = static_cast<std::size_t>(std::ranges::find(keys, member.key) - keys.begin());
      if (column == kMaxColumns) continue;
      if (column == keys.size()) keys.emplace_back(member.key);
      row.resize(std::max(row.size(), column + 1));
      row[column] = member.text.substr(0, kLongestCell);
      has_array = has_array || member.kind == JsonMember::Kind::array;
    }
  }
};

std::span<const JsonMember> split_copy(JsonLine& json, std::string_view line, std::string& room) {
  room.assign(line).append(kChunkPadding, '\0');
  return json.split({room.data(), line.size()});
}

// Bad lines are left for the reading to report, unless there are no others. `keys` come first.
JsonSample sample_json(InputStream& stream, JsonLine& json, const std::vector<std::string>& keys) {
  JsonSample sample{keys, {}};
  LineTally bad;
  std::string room;
  std::string_view text = stream.peek();
  for (std::uint64_t number = stream.line(); !text.empty() && sample.rows.size() < kProfiledRows; ++number) {
    const std::string_view line = trimmed(take_line(text));
    try {
      if (!line.empty()) sample.add(split_copy(json, line, room));
    } catch (const BadLine& cause) {
      bad.add(number, cause.what());
    }
    if (sample.rows.size() * sample.keys.size() >= kProfiledCells) break;
  }
  if (sample.rows.empty() && bad.count > 0) throw line_error(stream.name(), bad.first_line, bad.first_cause);
  for (std::vector<std::string>& row : sample.rows) row.resize(sample.keys.size());
  return sample;
}

// Puts the values of some keys in their columns.
class JsonCells {
 public:
  JsonCells(const std::vector<std::string>& keys, std::vector<std::size_t> used)
      : keys_(keys), used_(std::move(used)), cells_(std::ranges::max(used_) + 1) {}

  std::span<const Field> of(std::span<const JsonMember> members) {
    for (const std::size_t column : used_) {
      const JsonMember* found = nullptr;
      for (const JsonMember& member : members) {
        if (member.key != keys_[column]) continue;
        if (found != nullptr) throw BadLine(fmt::format("the key {} comes twice", excerpt(member.key)));
        if (member.kind != JsonMember::Kind::scalar) {
          throw BadLine(fmt::format("the value of {} is an object or array, and not one value", excerpt(member.key)));
        }
        found = &member;
      }
      cells_[column].text = found != nullptr ? found->text : std::string_view();
    }
    return cells_;
  }

 private:
  const std::vector<std::string>& keys_;
  std::vector<std::size_t> used_;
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
    JsonSample sample = sample_json(stream, lines_[0], keys_);
    if (sample.rows.empty()) return std::nullopt;
    if (sample.rows.size() == 1 && sample.has_array && keys_.empty() && options_.format != InputFormat::jsonl) {
      throw file_error(stream.name(),
                       "this is one JSON document, which is not read; save each edge as an object on a line "
                       "of its own, or use --format jsonl if it is one edge");
    }
    keys_ = std::move(sample.keys);
    FileKind kind = table_.start(stream.name(), keys_, sample.rows);
    kind.reading.format = "jsonl";
    return kind;
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    table_.warn(intake.context());
    const bool lacks_weights =
        options_.weight_column.empty() && !table_.layout().weight && std::ranges::count(keys_, "weight") == 0;
    return read_lines(stream, intake, [&](unsigned worker) -> LineTaker {
      return
          [&json = lines_[worker], lacks_weights, cells = JsonCells(keys_, table_.used_columns()),
           maker = EdgeMaker(table_.layout(), intake.batcher(worker))](std::string_view line, RowTally& tally) mutable {
            const std::span<const JsonMember> members = json.split(line);
            if (lacks_weights && std::ranges::count(members, "weight", &JsonMember::key) > 0) {
              throw BadLine("this edge has a weight, which the first lines lack; --weight-column none ignores it");
            }
            maker.add_row(cells.of(members), tally);
          };
    });
  }

 private:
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

void read_jsonl_list(InputStream& stream, NodeListRows& rows) {
  const Claim claim(stream.context().budget(), JsonLine::kBytes);
  JsonLine json;
  const std::vector<std::string> keys = sample_json(stream, json, {}).keys;
  if (keys.empty()) return;
  JsonCells cells(keys, rows.choose_columns(keys));
  std::string room;
  do {
    try {
      const std::string_view line = trimmed(stream.peek_line());
      if (!line.empty()) rows.row(cells.of(split_copy(json, line, room)), stream.line());
    } catch (const BadLine& bad) {
      throw line_error(stream.name(), stream.line(), bad.what());
    }
  } while (stream.skip_line());
}

}  // namespace graphmill
