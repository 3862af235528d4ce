#include "files.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/bytes/input_files.hpp"
#include "formats/endings.hpp"
#include "formats/id_list.hpp"
#include "graphmill/error.hpp"
#include "io/paths.hpp"
#include "options.hpp"

namespace graphmill::command {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kFirstRound = "round-0.tsv";

// One spelling for all the ways to name a file, which need not exist yet.
fs::path resolved(const fs::path& path) {
  std::error_code ignored;
  const fs::path whole = fs::weakly_canonical(fs::absolute(path == "-" ? "/dev/stdin" : path, ignored), ignored);
  if (whole.empty()) return path;
  return whole.has_filename() ? whole : whole.parent_path();
}

bool lies_in(const fs::path& inner, const fs::path& outer) {
  return std::mismatch(outer.begin(), outer.end(), inner.begin(), inner.end()).first == outer.end();
}

bool overlap(const fs::path& a, const fs::path& b) { return lies_in(a, b) || lies_in(b, a); }

void check_apart(const fs::path& output, const fs::path& input) {
  const fs::path written = resolved(output);
  const fs::path read = resolved(input);
  if (lies_in(read, written)) {
    throw UsageError(
        fmt::format("writing {} would replace the input {}; choose another name", output.string(), input.string()));
  }
  if (lies_in(written, read)) {
    throw UsageError(fmt::format("{} is inside the input {}; write it elsewhere", output.string(), input.string()));
  }
}

// The way to an output may lead through folders that cannot be read.
bool is_seen_as_graph(const fs::path& folder) {
  try {
    return Graph::is_at(folder);
  } catch (const IoError&) {
    return false;
  }
}

void check_outside_graphs(const fs::path& output) {
  for (fs::path folder = resolved(follow_links(output)); folder.has_relative_path();) {
    folder = folder.parent_path();
    if (is_seen_as_graph(folder)) {
      throw UsageError(
          fmt::format("{} is inside the stored graph {}; write it elsewhere", output.string(), folder.string()));
    }
  }
}

// Of a trace's files, only the first is sure to be written, and is checked as other outputs are.
void check_later_rounds(const fs::path& trace, const Traffic& traffic) {
  const auto as_round = [&](const fs::path& path) {
    const std::string name = resolved(path).filename().string();
    return name.starts_with("round-") && name.ends_with(".tsv") && name != kFirstRound ? trace / name : fs::path();
  };
  for (const fs::path& input : traffic.inputs) {
    if (const fs::path round = as_round(input); !round.empty()) check_apart(round, input);
  }
  for (const fs::path& output : traffic.outputs) {
    if (const fs::path round = as_round(output); !round.empty() && resolved(round) == resolved(output))
      throw UsageError(fmt::format("{} clashes with a file of --trace; give it another name", output.string()));
  }
}

}  // namespace

std::string read_text(const fs::path& path, std::size_t limit) {
  Settings settings;
  settings.threads = 1;
  Context context(settings);
  std::string text(limit + 1, '\0');
  text.resize(InputFile(context, path).read(std::as_writable_bytes(std::span(text))));
  if (text.size() > limit)
    throw InputError(fmt::format("{}: longer than the limit of {} KiB", path.string(), limit / kKiB));
  return text;
}

void write_text(OutputFile& file, std::string_view text) {
  file.write(std::as_bytes(std::span(text)));
  file.commit();
}

void write_text(const fs::path& path, std::string_view text) {
  OutputFile file(path);
  write_text(file, text);
}

bool is_replaced(const fs::path& path) { return path != "-" && path_status(path).kind != PathKind::other; }

bool appears_whole(const fs::path& path) { return is_replaced(path) && !descriptor_named(follow_links(path)); }

Paths with_companions(const fs::path& input) {
  Paths paths{input};
  const fs::path bvgraph = format_ending(input) == ".graph" ? sibling_file(input, ".properties") : "";
  for (const fs::path& companion :
       {graphalytics_companion(input, ".v"), graphalytics_companion(input, ".properties"), bvgraph}) {
    if (!companion.empty()) paths.push_back(companion);
  }
  return paths;
}

void Traffic::add(const Choices& choices) {
  for (auto choice = choices.begin(); choice != choices.end(); ++choice) {
    const Option& option = *choice->option;
    if (!option.is_path()) continue;
    // The last value counts.
    if (!option.repeats && std::ranges::count(choice + 1, choices.end(), &option, &Choice::option) > 0) continue;
    if (option.takes == Takes::input_path) inputs.push_back(TableName(choice->value).path);
    if (option.takes == Takes::output_path) outputs.emplace_back(choice->value);
    if (option.name == "trace") outputs.push_back(traces.emplace_back(choice->value) / kFirstRound);
    if (option.name != "csr") continue;
    for (const std::string_view name : kCsrFiles) outputs.push_back(fs::path(choice->value) / name);
  }
}

bool is_within(const fs::path& inner, const fs::path& outer) { return lies_in(resolved(inner), resolved(outer)); }

void Traffic::allow_replacing(const fs::path& input) {
  std::erase_if(inputs, [&](const fs::path& other) { return resolved(other) == resolved(input); });
}

void Traffic::check() const {
  for (const fs::path& trace : traces) check_later_rounds(trace, *this);
  Paths written;
  for (const fs::path& output : outputs) {
    if (!is_replaced(output)) continue;
    for (const fs::path& input : inputs) {
      for (const fs::path& read : with_companions(input)) check_apart(output, read);
    }
    check_outside_graphs(output);
    const fs::path place = resolved(output);
    if (std::ranges::any_of(written, [&](const fs::path& other) { return overlap(place, other); })) {
      throw UsageError(fmt::format("{} clashes with another output; give each a name of its own", output.string()));
    }
    written.push_back(place);
  }
}

}  // namespace graphmill::command
