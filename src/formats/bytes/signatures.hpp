// What a file's first bytes give away: its encoding, or that it is no graph that we read.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace graphmill {

// The name, for iconv, of the Unicode encoding that a byte-order mark or UTF-16's zero bytes show; else empty.
std::string_view unicode_encoding_of(std::string_view head);

bool is_parquet(std::string_view head);
bool is_npy(std::string_view head);
bool is_graphml(std::string_view text);

// Each of these returns what the file is instead, and what to do about it.
// Other programs' binary files, and archives that are not read.
std::optional<std::string> foreign_container(std::string_view head);
// What a failed download leaves, and bytes that are not text.
std::optional<std::string> foreign_content(std::string_view text);
// Graphs in markup languages, whose lines could pass for rows of names.
std::optional<std::string> foreign_language(std::string_view text);
// Graphs whose lines are rows of a table, which options could pick the edges from.
std::optional<std::string> foreign_rows(std::string_view text);

}  // namespace graphmill
