// JSON Lines as an input: one object a line, whose keys are the columns.
#pragma once

#include <memory>
#include <string_view>

#include "formats/format_reader.hpp"
#include "formats/id_list.hpp"

namespace graphmill {

// Whether the first line looks like a whole object.
bool looks_like_jsonl(std::string_view text);
std::unique_ptr<FormatReader> make_jsonl_reader(const ImportOptions& options);
void read_jsonl_list(InputStream& stream, ListReader& rows);

}  // namespace graphmill
