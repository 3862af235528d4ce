#include "formats/bytes/delta_log.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "formats/bytes/input_stream.hpp"
#include "formats/faults.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "io/paths.hpp"

namespace graphmill {
namespace {

using Json = nlohmann::json;

InputError unread_table(const std::filesystem::path& folder, std::string_view what) {
  return file_error(printable(folder.string()),
                    fmt::format("this is {}, which is not read; save its rows as plain Parquet", what));
}

bool is_iceberg(const std::filesystem::path& folder) {
  bool found = false;
  if (path_status(folder / "metadata").kind != PathKind::folder) return false;
  list_folder(folder / "metadata", [&](const std::string& name) { found = found || contains(name, ".metadata.json"); });
  return found;
}

// Statistics, and all else that lies deep, are dropped as they are parsed.
Json parse_action(std::string_view line) {
  constexpr int kDeepestNeeded = 3;
  return Json::parse(line, [](int depth, Json::parse_event_t, const Json&) { return depth <= kDeepestNeeded; });
}

// Throws BadLine with what the table has that is not read, or Json::exception.
void apply_action(Json action, std::set<std::string>& files) {
  if (action.contains("metaData") && action["metaData"]["configuration"].is_object() &&
      action["metaData"]["configuration"].value("delta.columnMapping.mode", "none") != "none") {
    throw BadLine("mapped columns");
  }
  if (action.contains("remove")) files.erase(percent_decoded(action["remove"].at("path").get<std::string>()));
  if (!action.contains("add")) return;
  if (!action["add"]["deletionVector"].is_null()) throw BadLine("deletion vectors");
  const std::string path = percent_decoded(action["add"].at("path").get<std::string>());
  if (path.starts_with('/') || contains(path, ":/") || contains('/' + path, "/../")) throw BadLine("files elsewhere");
  files.insert(path);
}

}  // namespace

std::optional<std::set<std::string>> files_by_log(Context& context, const std::filesystem::path& folder) {
  if (is_iceberg(folder)) throw unread_table(folder, "an Iceberg table");
  if (path_status(folder / ".hoodie").kind == PathKind::folder) throw unread_table(folder, "a Hudi table");
  const std::filesystem::path log = folder / "_delta_log";
  if (path_status(log).kind != PathKind::folder) return std::nullopt;

  constexpr std::size_t kVersionDigits = 20;
  std::uint64_t last = 0;
  list_folder(log, [&](const std::string& name) {
    last = std::max(last, parse_count(name.substr(0, kVersionDigits)).value_or(0));
  });
  constexpr std::size_t kBytesOfEntry = 1024;  // a name and its node in the set, and the list made of them
  std::set<std::string> files;
  StreamMemory memory(context.budget());
  for (std::uint64_t version = 0; version <= last; ++version) {
    const std::filesystem::path commit = log / fmt::format("{:020}.json", version);
    if (path_status(commit).kind != PathKind::file)
      throw unread_table(folder, "a Delta table whose log starts at a checkpoint");
    InputStream stream(context, commit, memory);
    do {
      try {
        if (const std::string_view line = trimmed(stream.peek_line()); !line.empty())
          apply_action(parse_action(line), files);
      } catch (const BadLine& feature) {
        throw unread_table(folder, fmt::format("a Delta table with {}", feature.what()));
      } catch (const Json::exception&) {
        throw line_error(stream.name(), stream.line(), "this is no action of a Delta table's log");
      }
      if (files.size() > context.budget().total() / kBytesOfEntry) {
        throw file_error(printable(folder.string()),
                         "the names of this Delta table's files do not fit the memory cap; raise --memory");
      }
    } while (stream.skip_line());
  }
  return files;
}

}  // namespace graphmill
