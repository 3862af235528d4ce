// The views that are made when first needed.
//
// Each is published in a folder inside the graph's own, reached through the descriptor that the graph was opened by,
// so it never lands in a graph that has replaced ours. Keeping it is only a saving: if that folder cannot take it, the
// run derives it in scratch.
#pragma once

#include <memory>
#include <string_view>

#include "store/store.hpp"

namespace graphmill {

// Whether the folder of some graph's view would have this name.
bool is_view_folder_name(std::string_view name);

// Null if the view has not been published. Throws DamagedError.
std::shared_ptr<const Adjacency> open_published_view(const Store& store, Derived derived);

// For a view that would only save time. Null also if it cannot be opened, with a warning if it is damaged.
std::shared_ptr<const Adjacency> open_view_if_usable(Context& context, const Store& store, Derived derived);

std::shared_ptr<const Adjacency> open_or_derive_view(Context& context, const Store& store, Derived derived,
                                                     const WriteView& write);

}  // namespace graphmill
