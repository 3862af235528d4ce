#include "store/derived_views.hpp"

#include <fmt/format.h>

#include <string>

#include "graphmill/error.hpp"
#include "store/transpose.hpp"

namespace graphmill {
namespace {

// With the fingerprint in it, so that a view is ignored if another graph's files are copied over those of its own.
std::string view_folder_name(const Store& store, View view) {
  return fmt::format("{}-{}", view_name(view), store.info().fingerprint);
}

Transposition recipe_for(const Store& store, View view) {
  return {.simplify = view == View::simple, .both_ways = view == View::simple && store.info().directed};
}

// Null if its files have gone, along with a graph that has been replaced.
std::shared_ptr<const Adjacency> open_view_in(const Folder& folder, const Store& store, View view) {
  const StoredFolder stored = StoredFolder::of_view(folder, store.folder().path() / view_folder_name(store, view));
  try {
    const ViewManifest manifest = read_view_manifest(stored);
    const bool timed = store.info().timed && view != View::simple;
    if (manifest.fingerprint != store.info().fingerprint || manifest.view.weighted != store.info().weighted ||
        manifest.view.timed != timed) {
      stored.fail(kManifestName, "it belongs to another graph or view");
    }
    return std::make_shared<const Adjacency>(stored, view, store.info().nodes, manifest.view);
  } catch (const DamagedError&) {
    if (!store.folder().folder().replaced()) throw;
    return nullptr;
  }
}

std::shared_ptr<const Adjacency> derive_at_home(Context& context, const Store& store, View view) {
  StagedFolder staged(context, store.folder().folder(), view_folder_name(store, view));
  // Another run may have published it just before we took the lock.
  if (auto published = open_published_view(store, view)) return published;
  const ViewRecord record = transpose(context, store.out(), recipe_for(store, view), staged, view);
  write_manifest(staged, ViewManifest{store.info().fingerprint, record});
  auto derived = open_view_in(staged.open(), store, view);
  try {
    if (derived) staged.publish();
  } catch (const IoError&) {
    return derived;  // files that are open stay readable, published or not
  }
  return derived;
}

// Null if the view cannot be had from the graph's folder.
std::shared_ptr<const Adjacency> view_at_home(Context& context, const Store& store, View view) {
  if (store.path().empty()) return nullptr;
  try {
    auto published = open_published_view(store, view);
    return published ? published : derive_at_home(context, store, view);
  } catch (const LockedError&) {
    return nullptr;  // another run is deriving it, and may be stopped or slow
  } catch (const IoError&) {
    return nullptr;  // the folder is read-only, full or gone
  }
}

}  // namespace

std::shared_ptr<const Adjacency> open_published_view(const Store& store, View view) {
  const auto folder = store.folder().folder().open_folder(view_folder_name(store, view));
  return folder ? open_view_in(*folder, store, view) : nullptr;
}

std::shared_ptr<const Adjacency> open_or_derive_view(Context& context, const Store& store, View view) {
  if (auto found = view_at_home(context, store, view)) return found;
  return transpose_in_scratch(context, store.out(), recipe_for(store, view));
}

}  // namespace graphmill
