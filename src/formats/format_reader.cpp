#include "formats/format_reader.hpp"

#include "formats/faults.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "formats/table/fields.hpp"
#include "formats/text.hpp"

namespace graphmill {

bool wants_fixed_weights(const ImportOptions& options, std::string_view format) {
  const bool none = options.weight_column == "none";
  if (!options.source_column.empty() || !options.target_column.empty() || !options.time_column.empty() ||
      !options.where.empty() || (!options.weight_column.empty() && !none)) {
    throw UsageError(fmt::format("{} input has no columns to choose; only --weight-column none applies", format));
  }
  return !none;
}

Reading numbered_reading(std::string_view format, std::string_view columns, const ImportOptions& options) {
  Reading reading;
  reading.format = format;
  reading.delimiter = Delimiter().describe();
  reading.columns = columns;
  reading.named = options.ids == IdKind::string;
  return reading;
}

void check_declared_edges(const InputStream& stream, std::uint64_t declared, std::uint64_t found,
                          std::uint64_t skipped) {
  if (declared >= found && declared <= found + skipped) return;
  throw file_error(stream.name(), fmt::format("the header declares {} entries, but the file holds {}{}", declared,
                                              found, found < declared ? "; is it cut off?" : ""));
}

ImportOptions with_fixed_ends(ImportOptions options) {
  if (options.source_column.empty()) options.source_column = is_one_of(options.target_column, "source 1") ? "2" : "1";
  if (options.target_column.empty()) options.target_column = is_one_of(options.source_column, "target 2") ? "1" : "2";
  options.schema.reset();
  return options;
}

std::uint64_t declared_nodes(std::string_view word) {
  const std::optional<std::uint64_t> count = parse_count(word);
  if (!count) throw BadLine(fmt::format("{} is not a count of nodes", excerpt(word)));
  if (*count > kMostDeclaredNodes) {
    throw BadLine(fmt::format("{} nodes are declared, past the limit of {}", *count, kMostDeclaredNodes));
  }
  return *count;
}

}  // namespace graphmill
