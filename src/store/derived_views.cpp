#include "store/derived_views.hpp"

#include <fmt/core.h>

#include "graphmill/error.hpp"
#include "store/transpose.hpp"

namespace graphmill {
namespace {

std::filesystem::path view_path(const Store& store, View view) {
  return store.path() / fmt::format("{}-{}", view_name(view), store.info().fingerprint);
}

Transposition recipe_for(const Store& store, View view) {
  return {.simplify = view == View::simple, .both_ways = view == View::simple && store.info().directed};
}

std::shared_ptr<const Adjacency> open_view_in(const Folder& folder, const Store& store, View view) {
  const StoredFolder stored = StoredFolder::of_view(folder, view_path(store, view));
  const ViewManifest manifest = read_view_manifest(stored);
  const bool timed = store.info().timed && view != View::simple;
  if (manifest.fingerprint != store.info().fingerprint || manifest.view.weighted != store.info().weighted ||
      manifest.view.timed != timed) {
    stored.fail(kManifestName, "it belongs to another graph or view");
  }
  return std::make_shared<const Adjacency>(stored, view, store.info().nodes, manifest.view);
}

// False once the graph has been replaced by another, moved or removed.
bool is_still_at_home(const Store& store) {
  const auto folder = store.path().empty() ? std::nullopt : Folder::open(store.path());
  if (!folder) return false;
  try {
    const Manifest manifest = read_manifest(StoredFolder::of_graph(*folder, store.path()));
    return describe(manifest).fingerprint == store.info().fingerprint;
  } catch (const DamagedError&) {
    return false;
  }
}

std::shared_ptr<const Adjacency> derive_at_home(Context& context, const Store& store, View view) {
  StagedFolder staged(context, view_path(store, view));
  // Another run may have published it just before we took the lock.
  if (auto published = open_published_view(store, view)) return published;
  const ViewRecord record = transpose(context, store.out(), recipe_for(store, view), staged, view);
  write_manifest(staged, ViewManifest{store.info().fingerprint, record});

  std::shared_ptr<const Adjacency> derived;
  try {
    derived = open_view_in(staged.open(), store, view);
    if (is_still_at_home(store)) staged.publish();
  } catch (const DamagedError&) {
    // The graph's folder has been removed, and ours with it.
  } catch (const IoError&) {
    // Files that are open stay readable, published or not.
  }
  return derived;
}

// Null if the view cannot be had from the graph's folder.
std::shared_ptr<const Adjacency> view_at_home(Context& context, const Store& store, View view) {
  try {
    if (auto published = open_published_view(store, view)) return published;
    return is_still_at_home(store) ? derive_at_home(context, store, view) : nullptr;
  } catch (const LockedError&) {
    return nullptr;  // another run is deriving it, and may be stopped or slow
  } catch (const IoError&) {
    return nullptr;  // the folder is read-only, full or gone
  }
}

}  // namespace

std::shared_ptr<const Adjacency> open_published_view(const Store& store, View view) {
  if (store.path().empty()) return nullptr;
  return open_despite_replacement([&] {
    const auto folder = Folder::open(view_path(store, view));
    return folder ? open_view_in(*folder, store, view) : nullptr;
  });
}

std::shared_ptr<const Adjacency> open_or_derive_view(Context& context, const Store& store, View view) {
  if (auto found = view_at_home(context, store, view)) return found;
  return transpose_in_scratch(context, store.out(), recipe_for(store, view));
}

}  // namespace graphmill
