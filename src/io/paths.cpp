#include "io/paths.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <climits>

#include "io/descriptor.hpp"
#include "io/file_system.hpp"

namespace graphmill {
namespace {

// The kernel's own limit.
constexpr int kMostLinks = 40;
constexpr std::int64_t kNanosecondsInSecond = 1'000'000'000;

// The same place, spelt so that the last part is its name: "a/b/" and "a/b/c/.." become "a/b".
std::filesystem::path ending_in_name(std::filesystem::path path) {
  if (!path.has_filename() && path.has_relative_path()) path = path.parent_path();
  if (path.filename() != "." && path.filename() != "..") return path;
  std::error_code error;
  std::filesystem::path named = std::filesystem::canonical(path, error);
  if (error) throw SystemError("examine", path, error.value());
  return named;
}

}  // namespace

std::string PathStatus::version() const { return fmt::format("{} {} {} {}", size, modified_ns, changed_ns, inode); }

PathStatus path_status(const std::filesystem::path& path) {
  struct stat found {};
  if (uninterrupted([&] { return file_system().status(AT_FDCWD, path.c_str(), 0, &found); }) < 0) {
    if (is_absence(errno)) return {};
    throw SystemError("examine", path);
  }
  PathKind kind = PathKind::other;
  if (S_ISREG(found.st_mode)) kind = PathKind::file;
  if (S_ISDIR(found.st_mode)) kind = PathKind::folder;
  return {.kind = kind,
          .size = static_cast<std::uint64_t>(found.st_size),
          .modified_ns = found.st_mtim.tv_sec * kNanosecondsInSecond + found.st_mtim.tv_nsec,
          .device = found.st_dev,
          .inode = found.st_ino,
          .changed_ns = found.st_ctim.tv_sec * kNanosecondsInSecond + found.st_ctim.tv_nsec};
}

void list_folder(const std::filesystem::path& folder, const std::function<void(const std::string& name)>& take) {
  Descriptor::open(folder, O_RDONLY | O_DIRECTORY).or_throw("list").for_each_name(take);
}

void make_folders(const std::filesystem::path& folder) {
  if (folder.empty() || path_status(folder).kind == PathKind::folder) return;
  make_folders(folder.parent_path());
  if (uninterrupted([&] { return file_system().make_folder(AT_FDCWD, folder.c_str(), ACCESSPERMS); }) == 0) return;
  const int error = errno;
  if (error != EEXIST || path_status(folder).kind != PathKind::folder) throw SystemError("create", folder, error);
}

bool can_write_in(const std::filesystem::path& folder) {
  if (folder.empty()) return false;
  const std::filesystem::path inside = folder / ".";
  return uninterrupted([&] { return file_system().access(inside.c_str(), W_OK | X_OK); }) == 0;
}

std::optional<std::uint64_t> free_space(const std::filesystem::path& folder) {
  struct statvfs found {};
  if (file_system().space(folder.c_str(), &found) < 0 || found.f_blocks == 0) return std::nullopt;
  return std::uint64_t{found.f_bavail} * found.f_frsize;
}

std::filesystem::path folder_of(const std::filesystem::path& path) {
  const std::filesystem::path named = ending_in_name(path);
  return named.has_parent_path() ? named.parent_path() : ".";
}

std::filesystem::path follow_links(const std::filesystem::path& path) {
  std::filesystem::path reached = path;
  for (int links = 0; links < kMostLinks; ++links) {
    reached = ending_in_name(reached);
    if (descriptor_named(reached)) return reached;
    std::array<char, PATH_MAX> target{};
    if (uninterrupted([&] { return file_system().read_link(reached.c_str(), target.data(), target.size() - 1); }) < 0) {
      if (errno == EINVAL || is_absence(errno)) return reached;
      throw SystemError("examine", path);
    }
    reached = reached.parent_path() / target.data();
  }
  throw SystemError("examine", path, ELOOP);
}

std::optional<int> descriptor_named(const std::filesystem::path& path) {
  if (path.parent_path() != "/dev/fd" && path.parent_path() != "/proc/self/fd") return std::nullopt;
  const std::string name = path.filename();
  int number = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
  if (error != std::errc() || end != name.data() + name.size()) return std::nullopt;
  return number;
}

}  // namespace graphmill
