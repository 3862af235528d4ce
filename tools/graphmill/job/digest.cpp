#include "job/digest.hpp"

#include <fmt/core.h>

#include "commands.hpp"
#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "io/file.hpp"
#include "io/paths.hpp"

namespace graphmill::command {
namespace {

std::uint64_t digest_of_file(Context& context, const std::filesystem::path& path, std::span<std::byte> room) {
  InputFile file(context, path);
  context.phase("compare", "bytes", file.size().value_or(0));
  RunningChecksum sum;
  for (std::size_t size = file.read(room); size > 0; size = file.read(room)) {
    sum.add(room.first(size));
    context.advance(size);
  }
  return sum.value();
}

// A sum needs no order, so no list of the files is kept. Like an import, it passes over hidden files.
std::uint64_t digest_of_folder(Context& context, const std::filesystem::path& folder, std::span<std::byte> room) {
  std::uint64_t sum = 0;
  list_folder(folder, [&](const std::string& name) {
    const PathKind kind = path_status(folder / name).kind;
    if (name.starts_with('.') || (kind != PathKind::file && kind != PathKind::folder)) return;
    const auto digest = kind == PathKind::file ? digest_of_file : digest_of_folder;
    sum += digest_of_text(fmt::format("{} {}", digest(context, folder / name, room), name));
  });
  return sum;
}

}  // namespace

std::uint64_t digest_of_text(std::string_view text) { return checksum(std::as_bytes(std::span(text))); }

std::uint64_t digest_of_path(const std::filesystem::path& path, const Settings& settings) {
  const PathKind kind = path_status(path).kind;
  if (kind == PathKind::other) {
    throw InputError(path.string() + ": a job reads its inputs twice, so they cannot be pipes or devices");
  }
  Context context(settings);
  const Buffer<std::byte> room(context.budget(), kMiB);
  return kind == PathKind::folder ? digest_of_folder(context, path, room.span())
                                  : digest_of_file(context, path, room.span());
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
