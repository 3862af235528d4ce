// Unfinished files and folders, and how to tell a live run's from a dead one's.
//
// Each is its own lock: its maker holds flock() on it, which dies with the process. So there are no lock files, and
// whoever can lock an unfinished entry may remove it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "graphmill/graph.hpp"
#include "io/file.hpp"

namespace graphmill {

// Where what will become `name` is written, and where the old `name` waits if the two cannot be swapped in one step.
std::string staged_name(std::string_view name);
std::string retired_name(std::string_view name);
// A staged name that nobody can guess.
std::string temporary_name();
bool is_staged_name(std::string_view name);
bool is_temporary_name(std::string_view name);
// The inverse of retired_name().
std::optional<std::string> name_before_retiring(std::string_view name);

// Whether an entry is this user's, and closed to all others.
bool is_private(const struct stat& status);
// What a private file looks like once it has been made in `folder`: exFAT and many FUSE and NFS mounts impose an owner
// or a mode. Empty if none can be made.
std::optional<struct stat> status_of_new_file(const Descriptor& folder);

// Opens and locks an entry. The descriptor is closed if there is no such entry, or a live run holds it.
Descriptor seize(const Descriptor& folder, const std::string& name);
// Removes a file, or a folder and all in it, without following links. Returns the bytes that the files held.
std::uint64_t remove_entry(const Descriptor& folder, const std::string& name);
// The same for destructors. What it cannot remove is left to the next run, or to clean().
void remove_quietly(const Descriptor& folder, const std::string& name) noexcept;
// Removes an entry of this user's unless a live run holds it.
Cleaned remove_if_dead(const Descriptor& folder, const std::string& name);
// Deals with a dead run's retired `name`: puts it back if nothing took its place, and otherwise removes it.
Cleaned settle_retired(const Descriptor& folder, const std::string& name);

// A new, locked entry. It is removed when dropped, unless it was renamed or released.
class Staged {
 public:
  // `mode` is S_IFREG or S_IFDIR with the permissions. Clears away a dead run's entry of that name, and throws
  // LockedError for a live run's. Messages call it `described`.
  Staged(Folder parent, std::string name, mode_t mode, const std::filesystem::path& described);
  Staged(Staged&& other) noexcept = default;
  Staged& operator=(Staged&& other) = delete;
  ~Staged();

  [[nodiscard]] const Descriptor& parent() const { return parent_.descriptor(); }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Descriptor& descriptor() const { return descriptor_; }
  // Gives it the group and permissions of what it will replace, as far as this user may.
  void take_access_of(const struct stat& replaced) const;
  // Renames it and syncs the parent. Returns the descriptor, which still holds the lock.
  Descriptor rename_to(const std::string& destination);
  // For when it has been renamed by other means.
  void release() { descriptor_ = {}; }

 private:
  bool try_create(mode_t mode);

  Folder parent_;
  std::string name_;
  Descriptor descriptor_;
};

}  // namespace graphmill
