// Questions about paths, and making folders: what other layers would ask of std::filesystem, through the seam.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

namespace graphmill {

enum class PathKind { missing, file, folder, other };

struct PathStatus {
  PathKind kind = PathKind::missing;
  std::uint64_t size = 0;
  std::int64_t modified_ns = 0;  // since 1970
  std::uint64_t device = 0;
  std::uint64_t inode = 0;
  std::int64_t changed_ns = 0;  // unlike modified_ns, no program can set it

  // Differs once a file has been written to or replaced.
  [[nodiscard]] std::string version() const;
};

// Follows links. Throws IoError if the system will not say.
PathStatus path_status(const std::filesystem::path& path);
// Calls `take` with the name of each entry, in no order.
void list_folder(const std::filesystem::path& folder, const std::function<void(const std::string& name)>& take);
// Makes a folder and any that are missing above it.
void make_folders(const std::filesystem::path& folder);
// Whether `folder` is one in which this process may create files.
bool can_write_in(const std::filesystem::path& folder);
// The space left on the folder's disk. Empty if the file system does not know.
std::optional<std::uint64_t> free_space(const std::filesystem::path& folder);

// The folder that holds `path`: "." for a bare name. Slashes at the end do not count.
std::filesystem::path folder_of(const std::filesystem::path& path);
// Where a chain of links ends, whether or not anything is there. It stops at a path that names a descriptor.
std::filesystem::path follow_links(const std::filesystem::path& path);
// The N of /dev/fd/N and /proc/self/fd/N.
std::optional<int> descriptor_named(const std::filesystem::path& path);

}  // namespace graphmill
