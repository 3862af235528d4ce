#include "store/derived_views.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>

#include "graphmill/error.hpp"
#include "store/transpose.hpp"

namespace graphmill {
namespace {

struct DerivedKind {
  std::string_view name;
  View files;               // what its files are named after
  bool has_weights = true;  // if the graph has
  bool has_times = true;
};

constexpr std::array<DerivedKind, kDerivedViews> kDerivedKinds{{
    {"in", View::in},
    {"simple", View::simple, true, false},
    {"places", View::out, false, false},
    {"placed", View::out, false, false},
    {"clustered-out", View::out},
    {"clustered-in", View::in},
    {"clustered-simple", View::simple, true, false},
    {"by-id", View::out, true, false},
    {"simple-by-id", View::simple, false, false},
}};

const DerivedKind& kind_of(Derived derived) { return kDerivedKinds[static_cast<std::size_t>(derived)]; }

// With the fingerprint in it, so that a view is ignored if another graph's files are copied over those of its own.
std::string view_folder_name(const Store& store, Derived view) {
  return fmt::format("{}-{}", kind_of(view).name, store.info().fingerprint);
}

// Null if its files have gone, along with a graph that has been replaced.
std::shared_ptr<const Adjacency> open_view_in(const Folder& folder, const Store& store, Derived view) {
  const StoredFolder stored = StoredFolder::of_view(folder, store.folder().path() / view_folder_name(store, view));
  try {
    const ViewManifest manifest = read_view_manifest(stored);
    const DerivedKind& kind = kind_of(view);
    const GraphInfo& info = store.info();
    if (manifest.fingerprint != info.fingerprint || manifest.view.weighted != (info.weighted && kind.has_weights) ||
        manifest.view.timed != (info.timed && kind.has_times)) {
      stored.fail(kManifestName, "it belongs to another graph or view");
    }
    return std::make_shared<const Adjacency>(stored, kind.files, info.nodes, manifest.view);
  } catch (const DamagedError&) {
    if (!store.folder().folder().replaced()) throw;
    return nullptr;
  }
}

void warn_not_kept(Context& context, Derived view, const IoError& error) {
  context.warn(fmt::format("the view '{}' is not kept with the graph, so the next run derives it again: {}",
                           kind_of(view).name, error.what()));
}

// For a step that touches nothing but the graph's folder. Returns whether it worked.
template <class Step>
bool try_at_home(Context& context, const Store& store, Derived view, const Step& step) {
  try {
    step();
    return true;
  } catch (const LockedError&) {
    return false;  // another run is deriving it, and may be stopped or slow
  } catch (const SystemError& error) {
    // Graphs are often read-only, and may be replaced while in use.
    const bool usual = error.code() == EACCES || error.code() == EPERM || error.code() == EROFS ||
                       is_absence(error.code()) || store.folder().folder().replaced();
    if (!usual) warn_not_kept(context, view, error);
    return false;
  }
}

// Null if the graph's folder cannot give or take the view. A failure of scratch, or of reading the graph, would only
// come again, so it is thrown.
std::shared_ptr<const Adjacency> view_at_home(Context& context, const Store& store, Derived view,
                                              const WriteView& write) {
  std::shared_ptr<const Adjacency> found;
  std::optional<StagedFolder> staged;
  const auto find_or_stage = [&] {
    found = open_published_view(store, view);
    if (found) return;
    staged.emplace(context, store.folder().folder(), view_folder_name(store, view));
    // Another run may have published it just before we took the lock.
    found = open_published_view(store, view);
  };
  if (store.path().empty() || !try_at_home(context, store, view, find_or_stage) || found) return found;

  StagedFolder& folder = staged.value();
  try {
    write_manifest(folder, ViewManifest{store.info().fingerprint, write(folder, kind_of(view).files)});
  } catch (const FolderError& error) {
    if (error.folder != &folder) throw;
    if (!store.folder().folder().replaced()) warn_not_kept(context, view, error);
    return nullptr;
  }
  // Files that are open stay readable, published or not.
  try_at_home(context, store, view, [&] {
    found = open_view_in(folder.open(), store, view);
    if (found) folder.publish();
  });
  return found;
}

}  // namespace

bool is_view_folder_name(std::string_view name) {
  const std::size_t dash = name.rfind('-');
  return dash != std::string_view::npos &&
         name.find_first_not_of("0123456789abcdef", dash + 1) == std::string_view::npos &&
         std::ranges::find(kDerivedKinds, name.substr(0, dash), &DerivedKind::name) != kDerivedKinds.end();
}

std::shared_ptr<const Adjacency> open_published_view(const Store& store, Derived derived) {
  const auto folder = store.folder().folder().open_folder(view_folder_name(store, derived));
  return folder ? open_view_in(*folder, store, derived) : nullptr;
}

std::shared_ptr<const Adjacency> open_view_if_usable(Context& context, const Store& store, Derived derived) {
  std::shared_ptr<const Adjacency> found;
  try {
    try_at_home(context, store, derived, [&] { found = open_published_view(store, derived); });
  } catch (const DamagedError& error) {
    context.warn(fmt::format("going on without the view '{}': {}", kind_of(derived).name, error.what()));
  }
  return found;
}

std::shared_ptr<const Adjacency> open_or_derive_view(Context& context, const Store& store, Derived derived,
                                                     const WriteView& write) {
  if (auto found = view_at_home(context, store, derived, write)) return found;
  return view_in_scratch(context, store.info().nodes, kind_of(derived).files, write);
}

}  // namespace graphmill
