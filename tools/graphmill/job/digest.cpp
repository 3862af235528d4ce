#include "job/digest.hpp"

#include <fmt/format.h>

#include "commands.hpp"
#include "formats/bytes/input_files.hpp"
#include "formats/id_list.hpp"
#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "io/file.hpp"
#include "io/paths.hpp"

namespace graphmill::command {

std::uint64_t digest_of_file(Context& context, const std::filesystem::path& path) {
  if (path_status(path).kind == PathKind::other) {
    throw InputError(path.string() + ": a job reads its inputs twice, so they cannot be pipes or devices");
  }
  InputFile file(context, path);
  const Buffer<std::byte> buffer(context.budget(), 256 * kKiB);
  const std::span<std::byte> into = buffer.span();
  context.phase("compare", "bytes", file.size().value_or(0));
  RunningChecksum sum;
  for (std::size_t size = file.read(into); size > 0; size = file.read(into)) {
    sum.add(into.first(size));
    context.advance(size);
  }
  return sum.value();
}

std::uint64_t digest_of_text(std::string_view text) { return checksum(std::as_bytes(std::span(text))); }

std::uint64_t digest_of_path(const std::filesystem::path& path, const Settings& settings) {
  Context context(settings);
  const TableName table(path);
  const InputFiles parts = list_input_files(context, {table.path});
  std::uint64_t digest = table.columns.empty() ? 0 : digest_of_text(join(table.columns, ","));
  for (const std::string& part : parts.edges) {
    digest = digest_of_text(fmt::format("{} {}", digest, digest_of_file(context, part)));
  }
  return digest;
}

std::uint64_t digest_of_graph(const GraphInfo& info) {
  return digest_of_text(fmt::format("{} {}", info.fingerprint, info.duplicates_merged));
}

std::uint64_t digest_of_options(const Request& request) {
  Words lines;
  for (const Option* option : request.command->step_options()) {
    if (option->takes == Takes::output_path) continue;
    for (const Choice& choice : request.choices) {
      if (choice.option != option) continue;
      const std::uint64_t value = option->takes == Takes::input_path ? digest_of_path(choice.value, request.settings)
                                                                     : digest_of_text(choice.value);
      lines.push_back(fmt::format("{} {}", option->name, value));
    }
  }
  return digest_of_text(fmt::format("{} {}\n{}", GRAPHMILL_VERSION, request.command->name, join(lines, "\n")));
}

}  // namespace graphmill::command
