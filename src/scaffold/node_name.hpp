// A node as a message names it.
#pragma once

#include <string>

#include "engine/job.hpp"
#include "formats/printable.hpp"
#include "store/ids.hpp"

namespace graphmill {

inline std::string name_of_node(Job& job, Ordinal ordinal) {
  IdLookup ids(job.context(), job.store());
  const Value id = ids.id(ordinal);
  if (const auto* name = std::get_if<std::string_view>(&id)) return excerpt(*name);
  return std::to_string(static_cast<std::uint64_t>(std::get<IntegerId>(id)));
}

}  // namespace graphmill
