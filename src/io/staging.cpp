#include "io/staging.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/magic.h>
#include <sys/random.h>
#include <unistd.h>

#include <chrono>
#include <thread>

#include "io/file_system.hpp"

namespace graphmill {
namespace {

constexpr std::string_view kStagedEnding = ".graphmill-part";
constexpr std::string_view kRetiredEnding = ".graphmill-old";
constexpr std::string_view kTemporaryStem = "graphmill-temporary-";
// What leaves space, in a name of 255 bytes, for a dot, a hash and an ending.
constexpr std::size_t kLongestStem = 220;
// A lock may be held for a moment by a run that is only looking, or by a child between fork() and exec().
constexpr int kLockAttempts = 20;
constexpr std::chrono::milliseconds kLockPause{10};
// A reader may be adding a view to a replaced graph while it is being removed.
constexpr int kRemovalPasses = 5;

std::string hidden_name(std::string_view name, std::string_view ending) {
  if (name.size() <= kLongestStem) return fmt::format(".{}{}", name, ending);
  return fmt::format(".{}{:016x}{}", name.substr(0, kLongestStem), checksum(std::as_bytes(std::span(name))), ending);
}

// Between our opening an entry and our locking it, its holder may have renamed or removed it.
bool lock_in_place(const Descriptor& folder, const std::string& name, const Descriptor& entry) {
  if (!entry.try_lock()) return false;
  const std::optional<struct stat> there = folder.status_of(name);
  return there && same_file(*there, entry.status());
}

// These keep a file that is removed while open under a hidden name, in its folder, until it is closed.
bool keeps_open_files(const Descriptor& folder) {
  const long type = file_system().type(folder.number());
  constexpr long kFuseMagic = 0x65735546;  // which <linux/magic.h> lacks before Linux 5.17
  return type == NFS_SUPER_MAGIC || type == kFuseMagic;
}

// `way_out` leads from `folder` up to the one that stays. A file is taken there to be removed, if it might linger.
std::uint64_t remove_below(const Descriptor& folder, std::string name, const std::string& way_out);

std::uint64_t empty_folder(const Descriptor& folder, const std::string& name, const std::string& way_out) {
  Descriptor inner = folder.open_inside(name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
  if (!inner && inner.error() == ENOENT) return 0;
  inner = std::move(inner).or_throw("remove");
  if ((inner.status().st_mode & S_IRWXU) != S_IRWXU) file_system().set_mode(inner.number(), S_IRWXU);
  std::uint64_t bytes = 0;
  inner.for_each_name([&](const std::string& each) { bytes += remove_below(inner, each, way_out + "../"); });
  return bytes;
}

std::uint64_t remove_below(const Descriptor& folder, std::string name, const std::string& way_out) {
  const std::optional<struct stat> status = folder.status_of(name);
  if (!status) return 0;
  const bool is_folder = S_ISDIR(status->st_mode);
  if (!is_folder && !way_out.empty() && keeps_open_files(folder)) {
    const std::string outside = way_out + temporary_name();
    if (file_system().rename(folder.number(), name.c_str(), outside.c_str(), 0) == 0) name = outside;
  }
  std::uint64_t bytes = is_folder ? 0 : status->st_size;
  for (int pass = 1;; ++pass) {
    if (is_folder) bytes += empty_folder(folder, name, way_out);
    const int flags = is_folder ? AT_REMOVEDIR : 0;
    if (uninterrupted([&] { return file_system().remove(folder.number(), name.c_str(), flags); }) == 0) return bytes;
    const int error = errno;
    if (error == ENOENT) return bytes;
    if (error != ENOTEMPTY || pass == kRemovalPasses) throw SystemError("remove", folder.path() / name, error);
  }
}

bool is_own(const Descriptor& folder, const std::optional<struct stat>& status) {
  if (!status || status->st_uid == geteuid()) return status.has_value();
  const std::optional<struct stat> made = status_of_new_file(folder);
  return made && made->st_uid == status->st_uid;
}

}  // namespace

std::string staged_name(std::string_view name) { return hidden_name(name, kStagedEnding); }
std::string retired_name(std::string_view name) { return hidden_name(name, kRetiredEnding); }
bool is_staged_name(std::string_view name) { return name.starts_with('.') && name.ends_with(kStagedEnding); }
bool is_temporary_name(std::string_view name) {
  return is_staged_name(name) && name.substr(1).starts_with(kTemporaryStem);
}

std::string temporary_name() {
  auto noise = static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count());
  // Should this fail, the clock will do.
  [[maybe_unused]] const ssize_t got = getrandom(&noise, sizeof noise, GRND_NONBLOCK);
  return staged_name(fmt::format("{}{}-{:016x}", kTemporaryStem, getpid(), noise));
}

std::optional<std::string> name_before_retiring(std::string_view name) {
  if (name.size() <= kRetiredEnding.size() + 1) return std::nullopt;
  std::string stem(name.substr(1, name.size() - kRetiredEnding.size() - 1));
  if (retired_name(stem) != name) return std::nullopt;
  return stem;
}

bool is_private(const struct stat& status) {
  return status.st_uid == geteuid() && (status.st_mode & (S_IRWXG | S_IRWXO)) == 0;
}

std::optional<struct stat> status_of_new_file(const Descriptor& folder) {
  const std::string name = temporary_name();
  const Descriptor made = folder.open_inside(name, O_RDWR | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
  if (!made) return std::nullopt;
  const struct stat status = made.status();
  remove_quietly(folder, name);
  return status;
}

Descriptor seize(const Descriptor& folder, const std::string& name) {
  // NFS grants an exclusive lock on a file only to those who have it open for writing.
  Descriptor entry = folder.open_inside(name, O_RDWR | O_NOFOLLOW | O_NONBLOCK);
  if (!entry && entry.error() != ENOENT) entry = folder.open_inside(name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
  if (!entry && entry.error() == ENOENT) return {};
  entry = std::move(entry).or_throw("open");
  return lock_in_place(folder, name, entry) ? std::move(entry) : Descriptor();
}

std::uint64_t remove_entry(const Descriptor& folder, const std::string& name) { return remove_below(folder, name, ""); }

void remove_quietly(const Descriptor& folder, const std::string& name) noexcept {
  // A second try gets past a passing fault.
  for (int attempt = 0; attempt < 2; ++attempt) {
    try {
      remove_entry(folder, name);
      return;
    } catch (const std::exception&) {
      continue;
    }
  }
}

Cleaned remove_if_dead(const Descriptor& folder, const std::string& name) {
  const std::optional<struct stat> status = folder.status_of(name);
  if (!is_own(folder, status) || !(S_ISREG(status->st_mode) || S_ISDIR(status->st_mode))) return {};
  const Descriptor held = seize(folder, name);
  if (!held) return {};
  return {.entries = 1, .bytes = remove_entry(folder, name)};
}

Cleaned settle_retired(const Descriptor& folder, const std::string& name) {
  const std::string retired = retired_name(name);
  if (!is_own(folder, folder.status_of(retired))) return {};
  if (folder.status_of(name)) return remove_if_dead(folder, retired);
  if (const Descriptor held = seize(folder, retired)) folder.rename(retired, name);
  return {};
}

Staged::Staged(Folder parent, std::string name, mode_t mode, const std::filesystem::path& described)
    : parent_(std::move(parent)), name_(std::move(name)) {
  for (int attempt = 0; attempt < kLockAttempts; ++attempt) {
    if (try_create(mode)) {
      descriptor_.describe_as(described);
      return;
    }
    if (const Descriptor dead = seize(parent_.descriptor(), name_)) {
      remove_entry(parent_.descriptor(), name_);
    } else {
      std::this_thread::sleep_for(kLockPause);
    }
  }
  throw LockedError(fmt::format("another run is writing {}; wait for it to end, or stop it", described.native()));
}

bool Staged::try_create(mode_t mode) {
  Descriptor made;
  if (S_ISDIR(mode)) {
    if (!parent().make_folder(name_, mode & ACCESSPERMS)) return false;
  } else {
    made = parent().open_inside(name_, O_RDWR | O_CREAT | O_EXCL, mode & ACCESSPERMS);
    if (!made && made.error() == EEXIST) return false;
    if (!made) throw SystemError("create a file in", parent().path(), made.error());
  }
  try {
    if (!made) made = seize(parent(), name_);
    if (!made || !lock_in_place(parent(), name_, made)) return false;
  } catch (const SystemError&) {
    remove_quietly(parent(), name_);
    throw;
  }
  descriptor_ = std::move(made);
  return true;
}

Staged::~Staged() {
  if (descriptor_) remove_quietly(parent(), name_);
}

void Staged::take_access_of(const struct stat& replaced) const {
  const auto refused = [](int result) {
    return result < 0 && errno != EPERM && errno != EACCES && errno != EINVAL && errno != ENOTSUP && errno != ENOSYS;
  };
  const mode_t mode = (replaced.st_mode & (ACCESSPERMS | S_ISGID)) | (S_ISDIR(replaced.st_mode) ? S_IRWXU : 0);
  if (refused(uninterrupted([&] { return file_system().set_group(descriptor_.number(), replaced.st_gid); })) ||
      refused(uninterrupted([&] { return file_system().set_mode(descriptor_.number(), mode); }))) {
    throw SystemError("keep the permissions of", descriptor_.path());
  }
}

Descriptor Staged::rename_to(const std::string& destination) {
  parent().rename(name_, destination);
  Descriptor renamed = std::move(descriptor_);
  parent().sync();
  return renamed;
}

}  // namespace graphmill
