#include "store/store.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>

#include "graphmill/error.hpp"
#include "store/derived_views.hpp"
#include "store/transpose.hpp"

namespace graphmill {
namespace {

// A folder that has just been replaced can lose its files before we have opened them all. Each further attempt takes
// another replacement to fail.
constexpr int kOpenAttempts = 100;

// Without a manifest, this many of our other files make a folder a damaged graph, and not someone else's folder.
constexpr int kTellingFiles = 3;

bool looks_like_graph(const Folder& folder) {
  if (has_manifest(folder)) return true;
  const std::string arcs = column_file_name(View::out, kArcs);
  const std::string index = index_file_name(View::out);
  const std::array<std::string_view, 6> names{arcs, index, kIdsName, kIdsIndexName, kOrdinalsName, kOrdinalsIndexName};
  const auto exists = [&](std::string_view name) { return folder.open_file(name).has_value(); };
  return std::count_if(names.begin(), names.end(), exists) >= kTellingFiles;
}

InputError no_graph_at(const std::filesystem::path& path) {
  return InputError{fmt::format("there is no stored graph at {}; make one with 'graphmill import'", path.string())};
}

// By its absolute path, so that Folder::replaced() stays true to it if the process changes its working folder.
std::optional<Folder> open_graph_folder(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::path absolute = std::filesystem::absolute(path, error);
  return Folder::open(error ? path : absolute);
}

}  // namespace

std::shared_ptr<const Store> Store::open(const Folder& folder, const std::filesystem::path& home) {
  const StoredFolder stored = home.empty() ? StoredFolder::of_scratch(folder) : StoredFolder::of_graph(folder, home);
  return std::make_shared<const Store>(stored, read_manifest(stored), home);
}

Store::Store(const StoredFolder& folder, const Manifest& manifest, const std::filesystem::path& home)
    : manifest_(manifest),
      info_(describe(manifest)),
      home_(home.empty() ? home : std::filesystem::absolute(home)),
      folder_(folder),
      ids_(folder, manifest),
      labels_(LabelFiles::open(folder, manifest)),
      out_(std::make_shared<const Adjacency>(folder, View::out, manifest.ids.nodes, manifest.out)) {
  if (manifest.remainders) {
    remainders_ = std::make_unique<const Adjacency>(folder, View::remainders, manifest.ids.nodes, *manifest.remainders);
  }
  info_.bytes += folder.open(kManifestName).size();
}

bool Store::equals_out(View view) const {
  if (view == View::out) return true;
  if (info_.directed) return false;
  return view == View::in || (info_.self_loops == 0 && !info_.timed && out_->record().repeats_kept == 0);
}

std::shared_ptr<const Adjacency> Store::view(Context& context, View view) const {
  if (equals_out(view)) return out_;
  const Transposition how{.simplify = view == View::simple, .both_ways = view == View::simple && info_.directed};
  return this->view(context, view == View::in ? Derived::in : Derived::simple,
                    [&](StagedFolder& folder, View files) { return transpose(context, *out_, how, folder, files); });
}

std::optional<View> Store::identify(const Adjacency& view) const {
  if (&view == out_.get()) return View::out;
  const std::scoped_lock lock(mutex_);
  if (&view == derived_[static_cast<std::size_t>(Derived::in)].get()) return View::in;
  if (&view == derived_[static_cast<std::size_t>(Derived::simple)].get()) return View::simple;
  return std::nullopt;
}

std::shared_ptr<const Adjacency> Store::view(Context& context, Derived derived, const WriteView& write) const {
  std::shared_ptr<const Adjacency>& kept = derived_[static_cast<std::size_t>(derived)];
  std::unique_lock lock(mutex_);
  if (kept) return kept;
  // Deriving can take hours, and a thread that waited for a lock could not be cancelled.
  lock.unlock();
  auto found = open_or_derive_view(context, *this, derived, write);
  lock.lock();
  if (!kept) kept = std::move(found);
  return kept;
}

Graph Graph::open(const std::filesystem::path& folder) {
  for (int attempt = 1;; ++attempt) {
    const auto opened = open_graph_folder(folder);
    if (!opened) throw no_graph_at(folder);
    try {
      if (!looks_like_graph(*opened)) throw no_graph_at(folder);
      return Graph(Store::open(*opened, folder));
    } catch (const Error&) {
      if (attempt == kOpenAttempts || !opened->replaced()) throw;
    }
  }
}

bool Graph::is_at(const std::filesystem::path& folder) {
  for (int attempt = 1;; ++attempt) {
    const auto opened = open_graph_folder(folder);
    if (!opened) return false;
    if (looks_like_graph(*opened)) return true;
    if (attempt == kOpenAttempts || !opened->replaced()) return false;
  }
}

const GraphInfo& Graph::info() const { return store_->info(); }

}  // namespace graphmill
