#include "results/unknown_rows.hpp"

#include <fmt/format.h>

#include "store/unknown_node.hpp"

namespace graphmill {

void UnknownRows::add(std::string_view id, std::string_view file, TableLine line) {
  if (count_++ > 0 && first_ <= line) return;
  first_ = line;
  id_ = id;
  file_ = file;
}

void UnknownRows::warn(Context& context, const Store& store, std::string_view option) const {
  if (count_ == 0) return;
  IdLookup ids(context, store);
  context.warn(fmt::format("{} passed over {} unknown {} {}", option, count_,
                           count_ == 1 ? "id, at" : "ids, the first at",
                           describe_unknown_node(context, store, ids, id_, fmt::format("{}:{}", file_, first_.line))));
}

}  // namespace graphmill
