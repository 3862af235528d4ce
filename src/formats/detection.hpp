// Tells a file's format by its content. Its name counts only where the content could be two things.
#pragma once

#include <memory>
#include <optional>

#include "formats/format_reader.hpp"

namespace graphmill {

// The format of a stream that was just opened, if it is one that is not text; else `automatic`.
InputFormat detect_binary_format(InputStream& stream, const ImportOptions& options);

// `stream` stands after its preamble. Throws InputError for a graph in a language that is not read.
InputFormat detect_format(InputStream& stream, const Preamble& preamble, const ImportOptions& options);

// Whether files of this format name their columns, or may, so that a schema can match them to those of another.
bool is_table_format(InputFormat format);

std::unique_ptr<FormatReader> make_format_reader(InputFormat format, const ImportOptions& options);

// What the .properties file beside a Graphalytics .e file says, if there is one.
std::optional<bool> graphalytics_direction(Context& context, const std::filesystem::path& edges);

}  // namespace graphmill
