// A manifest is JSON. Its first line has one fixed form in every version: it gives the version and the checksum of
// the other lines, so both are known before anything is parsed.
#include "store/manifest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <type_traits>

#include "formats/text.hpp"
#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "store/stored_file.hpp"

namespace graphmill {
namespace {

using Json = nlohmann::json;

constexpr std::string_view kManifestMagic = R"({"graphmill_format":)";
// Ours are about 2 KiB. These leave later versions space, and keep a stray file from taking the memory.
constexpr std::uint64_t kMaxManifestBytes = 64 * kKiB;
constexpr std::size_t kMaxNoteBytes = kKiB;

Bytes text_bytes(std::string_view text) { return std::as_bytes(std::span(text)); }

std::string first_line(std::uint64_t version, std::string_view rest) {
  return fmt::format("{}{},\"checksum\":\"{:016x}\",\"contents\":\n", kManifestMagic, version,
                     checksum(text_bytes(rest), version));
}

constexpr std::array<std::string_view, 4> kRuleWords{"min", "max", "sum", "keep"};

Duplicates rule_called(std::string_view word) {
  const auto* const found = std::ranges::find(kRuleWords, word);
  if (found == kRuleWords.end()) throw std::invalid_argument("its rule for repeated edges is unknown");
  return static_cast<Duplicates>(found - kRuleWords.begin());
}

// Checksums are written in hexadecimal, since many readers of JSON round large numbers.
template <class Word>
struct Hex {
  Word& word;
};

// A member that was added within a format version. It is left out while it is empty, and may be missing.
template <class Member>
struct Added {
  Member& member;
  bool present;
};

// Calls field(key, member) for each stored member of a record, to write it or to read it.
template <class Record, class Field>
void for_each_field(Record& r, const Field& field) {
  using Type = std::remove_const_t<Record>;
  const auto hex = [](auto& word) { return Hex<std::remove_reference_t<decltype(word)>>{word}; };
  const auto added = [](auto& member, bool present) {
    return Added<std::remove_reference_t<decltype(member)>>{member, present};
  };
  if constexpr (std::is_same_v<Type, Range>) {
    field("least", r.least);
    field("greatest", r.greatest);
  } else if constexpr (std::is_same_v<Type, FileRecord>) {
    field("name", r.name);
    field("size", r.size);
    field("checksum", hex(r.checksum));
  } else if constexpr (std::is_same_v<Type, ViewRecord>) {
    field("arcs", r.arcs);
    field("self_loops", r.self_loops);
    field("arcs_merged", r.arcs_merged);
    field("loops_merged", r.loops_merged);
    field("repeats_kept", r.repeats_kept);
    field("blocks", r.blocks);
    field("weighted", r.weighted);
    field("timed", r.timed);
    field("weights", r.weights);
    field("times", r.times);
    field("weights_lost", added(r.weights_lost, r.weights_lost));
    field("seal", hex(r.seal));
    field("files", r.files);
  } else if constexpr (std::is_same_v<Type, IdRecord>) {
    field("nodes", r.nodes);
    field("left_nodes", r.left_nodes);
    field("class_sizes", r.class_sizes);
    field("id_blocks", r.blocks);
    field("ordinal_blocks", r.ordinal_blocks);
    field("id_seal", hex(r.id_seal));
    field("ordinal_seal", hex(r.ordinal_seal));
    field("files", r.files);
  } else if constexpr (std::is_same_v<Type, Reading>) {
    field("format", r.format);
    field("compression", r.compression);
    field("encoding", r.encoding);
    field("delimiter", r.delimiter);
    field("columns", r.columns);
    field("header", r.header);
    field("weighted", r.weighted);
    field("timed", r.timed);
    field("weight_doubt", added(r.weight_doubt, !r.weight_doubt.empty()));
    field("time_unit", added(r.time_unit, !r.time_unit.empty()));
    field("schema", added(r.schema, r.schema.has_value()));
  } else if constexpr (std::is_same_v<Type, SchemaColumn>) {
    field("index", r.index);
    field("name", r.name);
    field("option", r.option);
  } else if constexpr (std::is_same_v<Type, Schema>) {
    field("width", r.width);
    field("names", r.names);
    field("source", r.source);
    field("target", r.target);
    field("weight", added(r.weight, r.weight.has_value()));
    field("time", added(r.time, r.time.has_value()));
    field("delimiter", r.delimiter);
    field("split", r.split);
    field("weight_key", r.weight_key);
    field("time_scale", r.time_scale);
    field("no_weights", r.no_weights);
    field("fans_out", r.fans_out);
    field("decimal_comma", r.decimal_comma);
    field("hex_ids", r.hex_ids);
    field("signed_ids", r.signed_ids);
    field("has_labels", r.has_labels);
    field("ids_given", r.ids_given);
    field("direction_given", r.direction_given);
    field("duplicates_given", r.duplicates_given);
  } else if constexpr (std::is_same_v<Type, LabelRecord>) {
    field("blocks", r.blocks);
    field("seal", hex(r.seal));
    field("files", r.files);
  } else if constexpr (std::is_same_v<Type, Manifest>) {
    field("directed", r.reading.directed);
    field("named", r.reading.named);
    field("bipartite", r.reading.bipartite);
    field("reading", r.reading);
    field("self_loops_dropped", r.self_loops_dropped);
    field("bad_lines_skipped", r.bad_lines_skipped);
    field("ids", r.ids);
    field("out", r.out);
    field("rows_filtered", added(r.rows_filtered, r.rows_filtered > 0));
    field("labels", added(r.labels, !r.labels.files.empty()));
    field("duplicates", added(r.duplicates, r.duplicates.has_value()));
    field("remainders", added(r.remainders, r.remainders.has_value()));
  } else {
    field("fingerprint", r.fingerprint);
    field("view", r.view);
  }
}

template <class T>
Json as_json(const T& value) {
  if constexpr (std::is_arithmetic_v<T>) {
    return value;
  } else if constexpr (std::is_same_v<T, std::string>) {
    return value.substr(0, kMaxNoteBytes);
  } else if constexpr (std::is_same_v<T, Duplicates>) {
    return word_of(value);
  } else if constexpr (requires { value.has_value(); }) {
    return value ? as_json(*value) : Json();
  } else if constexpr (requires { value.word; }) {
    return fmt::format("{:016x}", value.word);
  } else if constexpr (requires { value.begin(); }) {
    Json list = Json::array();
    for (const auto& item : value) list.push_back(as_json(item));
    return list;
  } else {
    Json object;
    for_each_field(value, [&](const char* key, const auto& member) {
      if constexpr (requires { member.present; }) {
        if (member.present) object[key] = as_json(member.member);
      } else {
        object[key] = as_json(member);
      }
    });
    return object;
  }
}

// Throws Json::exception or std::invalid_argument.
template <class T>
void fill_from(const Json& json, T& value) {
  if constexpr (std::is_same_v<T, std::uint64_t>) {
    if (!json.is_number_unsigned()) throw std::invalid_argument("a count is not a whole number");
    json.get_to(value);
  } else if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) {
    json.get_to(value);
  } else if constexpr (std::is_same_v<T, Duplicates>) {
    value = rule_called(json.get<std::string>());
  } else if constexpr (requires { value.has_value(); }) {
    fill_from(json, value.emplace());
  } else if constexpr (requires { value.word; }) {
    const auto text = json.get<std::string>();
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value.word, 16);
    if (error != std::errc{} || *end != 0) throw std::invalid_argument("a checksum is not in hexadecimal");
  } else if constexpr (requires { value.begin(); }) {
    if constexpr (requires { value.resize(0); }) value.resize(json.size());
    for (std::size_t i = 0; i < value.size(); ++i) fill_from(json.at(i), value[i]);
  } else {
    for_each_field(value, [&](const char* key, auto&& member) {
      if constexpr (requires { member.present; }) {
        if (json.contains(key)) fill_from(json.at(key), member.member);
      } else {
        fill_from(json.at(key), member);
      }
    });
  }
}

void write_json(StagedFolder& folder, const Json& contents) {
  const std::string rest = contents.dump(1, ' ', false, Json::error_handler_t::replace) + "\n}\n";
  RecordedFile file(folder, kManifestName);
  file.write(text_bytes(first_line(kFormatVersion, rest) + rest));
  file.close();
}

// The text of the manifest's contents and its version, once that and the checksum have passed.
std::pair<std::string, unsigned> checked_contents(const StoredFolder& folder) {
  const File file = folder.open(kManifestName);
  if (file.size() > kMaxManifestBytes) folder.fail(kManifestName, "it is too large to be a manifest");
  const std::string text = file.read_all();
  if (!text.starts_with(kManifestMagic)) folder.fail(kManifestName, "it does not begin as a manifest does");

  std::uint64_t version = 0;
  std::from_chars(text.data() + kManifestMagic.size(), text.data() + text.size(), version);
  const std::string rest = text.substr(text.find('\n') + 1);
  const bool whole = text == first_line(version, rest) + rest;
  if (version > kFormatVersion) {
    throw DamagedError(fmt::format(
        "{} {} format version {}, from a newer release of graphmill; this one reads up to version {}, so upgrade it "
        "or import the graph again",
        folder.path().string(), whole ? "has" : "is damaged, or has", version, kFormatVersion));
  }
  if (!whole || version == 0) folder.fail(kManifestName, "it fails its checksum");
  return {rest.substr(0, rest.rfind('}')), static_cast<unsigned>(version)};
}

template <class Record>
Record read_record(const StoredFolder& folder) {
  const auto [contents, version] = checked_contents(folder);
  Record record;
  if constexpr (std::is_same_v<Record, Manifest>) record.version = version;
  try {
    fill_from(Json::parse(contents), record);
  } catch (const Json::exception& error) {
    folder.fail(kManifestName, error.what());
  } catch (const std::invalid_argument& error) {
    folder.fail(kManifestName, error.what());
  }
  return record;
}

// The seals cover each index, and an index has the checksum of every block.
std::string fingerprint_of(const Manifest& manifest) {
  const Reading& reading = manifest.reading;
  std::vector<std::uint64_t> words{reading.directed ? 1U : 0U, reading.named ? 1U : 0U, reading.bipartite ? 1U : 0U,
                                   manifest.ids.left_nodes,    manifest.ids.id_seal,    manifest.ids.ordinal_seal,
                                   manifest.out.seal};
  if (!manifest.labels.files.empty()) words.push_back(manifest.labels.seal);
  if (is_one_of(reading.time_unit, "ms us ns")) words.push_back(checksum(text_bytes(reading.time_unit)));
  return fmt::format("{:016x}", checksum(std::as_bytes(std::span(words))));
}

std::uint64_t total_size(const std::vector<FileRecord>& files) {
  std::uint64_t bytes = 0;
  for (const FileRecord& file : files) bytes += file.size;
  return bytes;
}

}  // namespace

std::string_view word_of(Duplicates rule) { return kRuleWords[static_cast<std::size_t>(rule)]; }

std::string manifest_text(const Manifest& manifest) {
  return as_json(manifest).dump(-1, ' ', false, Json::error_handler_t::replace);
}

Manifest parse_manifest(std::string_view text) {
  Manifest manifest;
  fill_from(Json::parse(text), manifest);
  return manifest;
}

GraphInfo describe(const Manifest& manifest) {
  const ViewRecord& out = manifest.out;
  const std::uint64_t arcs_per_edge = manifest.reading.directed ? 1 : 2;
  GraphInfo info;
  info.nodes = manifest.ids.nodes;
  info.edges = (out.arcs - out.self_loops) / arcs_per_edge + out.self_loops;
  info.directed = manifest.reading.directed;
  info.weighted = out.weighted;
  info.timed = out.timed;
  info.named = manifest.reading.named;
  info.bipartite = manifest.reading.bipartite;
  info.self_loops = out.self_loops;
  info.self_loops_dropped = manifest.self_loops_dropped;
  info.duplicates_merged = out.arcs_merged / arcs_per_edge + out.loops_merged;
  info.bad_lines_skipped = manifest.bad_lines_skipped;
  info.record_bytes = total_size(out.files);
  info.bytes = info.record_bytes + total_size(manifest.ids.files) + total_size(manifest.labels.files);
  if (manifest.remainders) info.bytes += total_size(manifest.remainders->files);
  info.format_version = manifest.version;
  info.rows_filtered = manifest.rows_filtered;
  info.labelled = !manifest.labels.files.empty();
  info.fingerprint = fingerprint_of(manifest);
  info.reading = manifest.reading;
  return info;
}

void write_manifest(StagedFolder& folder, const Manifest& manifest) { write_json(folder, as_json(manifest)); }

void write_manifest(StagedFolder& folder, const ViewManifest& manifest) { write_json(folder, as_json(manifest)); }

Manifest read_manifest(const StoredFolder& folder) { return read_record<Manifest>(folder); }

ViewManifest read_view_manifest(const StoredFolder& folder) { return read_record<ViewManifest>(folder); }

bool has_manifest(const Folder& folder) {
  const auto file = folder.open_file(kManifestName);
  return file && file->size() <= kMaxManifestBytes && file->read_all().starts_with(kManifestMagic);
}

}  // namespace graphmill
