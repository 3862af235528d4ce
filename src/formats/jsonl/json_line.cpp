#include "formats/jsonl/json_line.hpp"

#include <simdjson.h>

#include <new>
#include <vector>

#include <deque>
#include "formats/bytes/input_stream.hpp"
#include "formats/faults.hpp"
#include "formats/intake.hpp"
#include "formats/printable.hpp"
#include "formats/table/fields.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

namespace json = simdjson::ondemand;

static_assert(simdjson::SIMDJSON_PADDING <= kChunkPadding);

void check_json(simdjson::error_code error) {
  if (error == simdjson::SUCCESS) [[likely]]
    return;
  if (error == simdjson::UTF8_ERROR) throw BadLine("the line is not UTF-8; give the file's encoding with --encoding");
  if (error == simdjson::STRING_ERROR) throw BadLine("a string has an escape that JSON does not allow");
  throw BadLine("the line is not one whole JSON object; is it cut off?");
}

// Numbers stay text, so that ids keep all their digits and the rules are those of any table.
void read_json_value(json::value value, JsonMember& member) {
  const std::string_view token = value.raw_json_token();
  if (token.starts_with('"')) {
    const simdjson::error_code error = value.get_string().get(member.text);
    // JSON allows half a surrogate pair, as in a post that was cut short. It does no harm in a field that is not used.
    const bool is_broken = error == simdjson::STRING_ERROR && contains(lower_case(token), "\\ud");
    member.kind = is_broken ? JsonMember::Kind::broken_string : JsonMember::Kind::string;
    return is_broken ? void() : check_json(error);
  }
  if (token.starts_with('{')) member.kind = JsonMember::Kind::object;
  if (token.starts_with('[')) member.kind = JsonMember::Kind::array;
  if (member.kind != JsonMember::Kind::literal) return;
  member.text = token;
  while (!member.text.empty() && static_cast<unsigned char>(member.text.back()) <= ' ') member.text.remove_suffix(1);
  if (!member.text.empty() && is_digit(member.text.front()) && is_digit(member.text.back())) return;
  // Python writes NaN and Infinity too.
  if (!member.text.starts_with('-') && !is_one_of(member.text, "true false null NaN Infinity")) {
    throw BadLine(fmt::format("{} is no JSON value", excerpt(member.text)));
  }
  if (member.text == "null") member.text = {};
}

}  // namespace

bool is_utf8(std::string_view text) {
  unsigned char all_bits = 0;
  for (const char byte : text) all_bits |= static_cast<unsigned char>(byte);
  return all_bits < 0x80 || simdjson::validate_utf8(text.data(), text.size());
}

struct JsonLine::State {
  json::parser parser;
  std::vector<JsonMember> members;
  std::deque<std::vector<JsonMember>> items;
};

JsonLine::JsonLine() : state_(std::make_unique<State>()) {
  if (state_->parser.allocate(kWindowBytes) != simdjson::SUCCESS) throw std::bad_alloc();
}
JsonLine::JsonLine(JsonLine&& other) noexcept = default;
JsonLine& JsonLine::operator=(JsonLine&& other) noexcept = default;
JsonLine::~JsonLine() = default;

std::span<const JsonMember> JsonLine::split(std::string_view line, bool with_items) {
  if (line.size() > kMaxRowBytes)
    throw BadLine(fmt::format("the line is longer than the limit of {} KiB", kMaxRowBytes / kKiB));
  std::vector<JsonMember>& members = state_->members;
  members.clear();
  state_->items.clear();
  json::document document;
  check_json(state_->parser.iterate(line.data(), line.size(), line.size() + kChunkPadding).get(document));
  json::object object;
  check_json(document.get_object().get(object));
  for (auto each : object) {
    if (members.size() == kMaxColumns) throw BadLine(fmt::format("the object has more than {} keys", kMaxColumns));
    json::field field;
    check_json(std::move(each).get(field));
    JsonMember& member = members.emplace_back();
    check_json(field.unescaped_key().get(member.key));
    read_json_value(field.value(), member);
    if (!with_items || member.kind != JsonMember::Kind::array) continue;
    std::vector<JsonMember>& items = state_->items.emplace_back();
    json::array array;
    check_json(field.value().get_array().get(array));
    for (auto item : array) {
      json::value value;
      check_json(item.get(value));
      read_json_value(value, items.emplace_back());
    }
    member.items = items;
  }
  if (document.current_location().error() != simdjson::OUT_OF_BOUNDS) check_json(simdjson::TRAILING_CONTENT);
  return members;
}

}  // namespace graphmill
