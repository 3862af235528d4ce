#include "job/digest.hpp"

#include <fmt/format.h>

#include "commands.hpp"
#include "files.hpp"
#include "formats/bytes/input_files.hpp"
#include "formats/endings.hpp"
#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "io/file.hpp"
#include "io/paths.hpp"

namespace graphmill::command {
namespace {

std::uint64_t digest_of_file(Context& context, const std::filesystem::path& path, std::span<std::byte> room) {
  if (path_status(path).kind == PathKind::other) {
    throw InputError(path.string() + ": a job reads its inputs twice, so they cannot be pipes or devices");
  }
  InputFile file(context, path);
  context.phase("compare", "bytes", file.size().value_or(0));
  RunningChecksum sum;
  for (std::size_t size = file.read(room); size > 0; size = file.read(room)) {
    sum.add(room.first(size));
    context.advance(size);
  }
  return sum.value();
}

}  // namespace

std::uint64_t digest_of_text(std::string_view text) { return checksum(std::as_bytes(std::span(text))); }

std::uint64_t digest_of_path(const std::filesystem::path& path, const Settings& settings) {
  Context context(settings);
  const Buffer<std::byte> room(context.budget(), kMiB);
  return digest_of_file(context, path, room.span());
}

std::uint64_t digest_of_inputs(const Request& import) {
  Context context(import.settings);
  const InputFiles files = list_input_files(context, {import.operands.begin(), import.operands.end()});
  const Buffer<std::byte> room(context.budget(), kMiB);
  std::uint64_t digest = 0;
  for (const std::string& input : files.edges) {
    for (const std::filesystem::path& path : with_companions(input)) {
      digest = digest_of_text(
          fmt::format("{} {} {}", digest, format_ending(path), digest_of_file(context, path, room.span())));
    }
  }
  return digest;
}

std::uint64_t digest_of_options(const Request& request) {
  Words lines;
  for (const Option* option : request.command->own_options()) {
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
