// An open stored graph, as the rest of the library sees it.
#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>

#include "graphmill/graph.hpp"
#include "store/adjacency.hpp"
#include "store/id_files.hpp"
#include "store/label_files.hpp"
#include "store/manifest.hpp"

namespace graphmill {

// The views that are made when first needed. See engine/locality/clustering.hpp for the five that long searches use,
// and graphmill/edge_lists.hpp for the last two.
enum class Derived {
  in,
  simple,
  positions,
  inverse_positions,
  clustered_out,
  clustered_in,
  clustered_simple,
  by_id,
  simple_by_id
};
inline constexpr std::size_t kDerivedViews = 9;

// Writes a view's files into the folder, under the names of `files`.
using WriteView = std::function<ViewRecord(StagedFolder& folder, View files)>;

class Store {
 public:
  // Opens every file of the graph in `folder`. `home` is where that folder is or will be published, and is empty
  // for a temporary graph.
  static std::shared_ptr<const Store> open(const Folder& folder, const std::filesystem::path& home);
  Store(const StoredFolder& folder, const Manifest& manifest, const std::filesystem::path& home);

  [[nodiscard]] const GraphInfo& info() const { return info_; }
  [[nodiscard]] const Manifest& manifest() const { return manifest_; }
  // Absolute; empty for a temporary graph.
  [[nodiscard]] const std::filesystem::path& path() const { return home_; }
  [[nodiscard]] const StoredFolder& folder() const { return folder_; }
  // 1 to 1 without weights.
  [[nodiscard]] Range weights() const { return out_->record().weights; }
  [[nodiscard]] Range times() const { return out_->record().times; }
  [[nodiscard]] const IdFiles& ids() const { return ids_; }
  // Null if the graph has no labels.
  [[nodiscard]] const LabelFiles* labels() const { return labels_ ? &*labels_ : nullptr; }

  // A view that does not exist yet is derived, with all spare memory and all threads: ask before taking any.
  // It is kept in the graph's folder if that can be written, and otherwise in scratch.
  [[nodiscard]] std::shared_ptr<const Adjacency> view(Context& context, View view) const;
  [[nodiscard]] std::shared_ptr<const Adjacency> view(Context& context, Derived derived, const WriteView& write) const;
  [[nodiscard]] const Adjacency& out() const { return *out_; }
  // For a later import. Null if no sum of weights was rounded.
  [[nodiscard]] const Adjacency* remainders() const { return remainders_.get(); }
  // Which of the views that view(context, View) has given this is, if any.
  [[nodiscard]] std::optional<View> identify(const Adjacency& view) const;

 private:
  [[nodiscard]] bool equals_out(View view) const;

  Manifest manifest_;
  GraphInfo info_;
  std::filesystem::path home_;
  StoredFolder folder_;
  IdFiles ids_;
  std::optional<LabelFiles> labels_;
  std::shared_ptr<const Adjacency> out_;
  std::unique_ptr<const Adjacency> remainders_;
  mutable std::mutex mutex_;
  mutable std::array<std::shared_ptr<const Adjacency>, kDerivedViews> derived_;
};

}  // namespace graphmill
