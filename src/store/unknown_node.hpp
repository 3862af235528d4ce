// The error for a node that a user names, in an option or a file, and that the graph does not have.
#pragma once

#include <string>
#include <string_view>

#include "store/ids.hpp"

namespace graphmill {

// The message, with the nearest id or label. `origin` is the option, or the file and its line.
// It reads through `ids`, and takes memory of its own only for a LabelLookup.
std::string describe_unknown_node(Context& context, const Store& store, IdLookup& ids, std::string_view name,
                                  std::string_view origin);
// Throws that as a UsageError.
[[noreturn]] void refuse_unknown_node(Context& context, const Store& store, IdLookup& ids, std::string_view name,
                                      std::string_view origin);

}  // namespace graphmill
