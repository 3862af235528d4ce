#include "job/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "files.hpp"
#include "formats/bytes/input_files.hpp"
#include "formats/edge_source.hpp"
#include "formats/endings.hpp"
#include "graphmill/error.hpp"
#include "import/import_plan.hpp"
#include "io/checksum.hpp"
#include "io/paths.hpp"
#include "job/digest.hpp"

namespace graphmill::command {
namespace {

// Calls take(input, is_graph) for each stored graph and file that the import would read for its operands.
template <class Take>
void for_each_input(Context& context, const Request& import, const Take& take) {
  Paths others;
  for (const std::string& operand : import.operands) {
    if (Graph::is_at(operand)) {
      take(operand, true);
    } else {
      others.emplace_back(operand);
    }
  }
  if (others.empty()) return;
  const InputFiles files = list_input_files(context, others);
  for (const std::string& file : files.edges) take(file, false);
}

// "source 1 (from), target 2 (to)" gives "source 1, target 2".
std::string without_names(std::string_view columns) {
  std::string parts;
  int depth = 0;
  for (const char letter : columns) {
    if (letter == '(' && depth++ == 0 && !parts.empty()) parts.pop_back();
    if (depth == 0) parts += letter;
    if (letter == ')' && depth > 0) --depth;
  }
  return parts;
}

}  // namespace

InputSurvey survey_inputs(const Request& import, std::span<const std::uint64_t> known) {
  Context context(import.settings);
  InputSurvey survey;
  std::vector<bool> found(known.size());
  for_each_input(context, import, [&](const std::string& input, bool is_graph) {
    std::uint64_t digest = is_graph ? digest_of_graph(Graph::open(input).info()) : 0;
    for (const std::filesystem::path& path : is_graph ? Paths{} : with_companions(input)) {
      digest = digest_of_text(fmt::format("{} {} {}", digest, format_ending(path), digest_of_file(context, path)));
    }
    for (const PartitionKey& key : is_graph ? std::vector<PartitionKey>() : partition_keys(input)) {
      digest = digest_of_text(fmt::format("{} {}={}", digest, key.name, key.value));
    }
    survey.digests.push_back(digest);
    // Two files with the same contents are two inputs.
    auto place = static_cast<std::size_t>(std::ranges::lower_bound(known, digest) - known.begin());
    while (place < known.size() && known[place] == digest && found[place]) ++place;
    if (place < known.size() && known[place] == digest) {
      found[place] = true;
    } else if (++survey.gained <= kMostAddedInputs) {
      survey.added.push_back(input);
      if (survey.digests.size() == 1) survey.first_is_new = true;
    }
  });
  std::ranges::sort(survey.digests);
  if (survey.digests.size() > kMostRecordedInputs) {
    survey.digests = std::vector{checksum(std::as_bytes(std::span(survey.digests)))};
  }
  if (survey.gained > kMostAddedInputs) survey.added = {};
  survey.lost = static_cast<std::size_t>(std::count(found.begin(), found.end(), false));
  if (std::ranges::equal(survey.digests, known)) survey.lost = survey.gained = 0;
  return survey;
}

std::uint64_t stamp_of_inputs(const Request& import) {
  Context context(import.settings);
  std::uint64_t stamp = 0;
  for_each_input(context, import, [&](const std::string& input, bool is_graph) {
    for (const std::filesystem::path& path :
         is_graph ? Paths{Paths::value_type(input) / kManifestName} : with_companions(input)) {
      stamp = digest_of_text(fmt::format("{} {} {}", stamp, path.native(), path_status(path).version()));
    }
  });
  return stamp;
}

bool reads_as_before(const Request& addition) {
  Settings silent = addition.settings;
  silent.on_warning = {};
  RowCallback unseen([](std::span<const Value>) {});
  try {
    const ImportPlan plan({addition.operands.begin(), addition.operands.end()}, addition.import);
    // A condition may not hold of edges that have been merged since they passed it.
    if (plan.files.empty()) return addition.import.where.empty();
    if (plan.options.schema && plan.options.schema->width > 0) return true;
    const Reading now = preview_import(plan.files, unseen, 0, plan.options, silent);
    return without_names(now.columns) == without_names(plan.stored.value().columns);
  } catch (const EmptyInput&) {
    return true;
  } catch (const InputError&) {
    return false;
  } catch (const UsageError&) {
    return false;
  }
}

}  // namespace graphmill::command
