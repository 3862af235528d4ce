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

std::shared_ptr<const Adjacency> derive_at_home(Context& context, const Store& store, Derived view,
                                                const WriteView& write) {
  StagedFolder staged(context, store.folder().folder(), view_folder_name(store, view));
  // Another run may have published it just before we took the lock.
  if (auto published = open_published_view(store, view)) return published;
  const ViewRecord record = write(staged, kind_of(view).files);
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
std::shared_ptr<const Adjacency> view_at_home(Context& context, const Store& store, Derived view,
                                              const WriteView& write) {
  if (store.path().empty()) return nullptr;
  try {
    auto published = open_published_view(store, view);
    return published ? published : derive_at_home(context, store, view, write);
  } catch (const LockedError&) {
    return nullptr;  // another run is deriving it, and may be stopped or slow
  } catch (const IoError&) {
    return nullptr;  // the folder is read-only, full or gone
  }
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

std::shared_ptr<const Adjacency> open_or_derive_view(Context& context, const Store& store, Derived derived,
                                                     const WriteView& write) {
  if (auto found = view_at_home(context, store, derived, write)) return found;
  return view_in_scratch(context, store.info().nodes, kind_of(derived).files, write);
}

}  // namespace graphmill
