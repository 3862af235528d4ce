// Digests that tell whether work must be done again. They go by contents, since a fresh download has a new time
// though nothing changed, and a copy can keep the old time and size though something did.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "io/context.hpp"
#include "request.hpp"

namespace graphmill::command {

std::uint64_t digest_of_text(std::string_view text);
// Throws InputError for a pipe, which could not be read twice.
std::uint64_t digest_of_file(Context& context, const std::filesystem::path& path);
// Of a file, or a folder of its parts.
std::uint64_t digest_of_path(const std::filesystem::path& path, const Settings& settings);
// Unlike the fingerprint, this changes with every edge that is added, even one that is merged away.
std::uint64_t digest_of_graph(const GraphInfo& info);
// Of the release, the command and its options, with the contents of any files that they read.
std::uint64_t digest_of_options(const Request& request);

}  // namespace graphmill::command
