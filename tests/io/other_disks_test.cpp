// File systems that are unlike a local Linux one, each played by a stand-in at the seam.
#include <fcntl.h>
#include <linux/magic.h>
#include <unistd.h>

#include <cstdlib>
#include <map>

#include "graphmill/graph.hpp"
#include "helpers.hpp"
#include "io/publish.hpp"
#include "io/scratch_file.hpp"
#include "io/staging.hpp"
#include "number_job.hpp"

namespace graphmill::test {
namespace {

namespace fs = std::filesystem;

fs::path place_of(int folder, const std::string& name) {
  if (folder == AT_FDCWD) return name;
  return (fs::read_symlink("/proc/self/fd/" + std::to_string(folder)) / name).lexically_normal();
}

// In use while it lives.
class MountedDisk : public FileSystem {
 public:
  MountedDisk() : outer_(use_file_system(this)) {}
  MountedDisk(const MountedDisk&) = delete;
  MountedDisk& operator=(const MountedDisk&) = delete;
  ~MountedDisk() override { use_file_system(outer_); }
  int sync(int /*file*/) override { return 0; }

 protected:
  static int refuse(int error) {
    errno = error;
    return -1;
  }

 private:
  FileSystem* outer_;
};

// Everything under `root` has one owner and is open to all, as on exFAT.
class FixedDisk final : public MountedDisk {
 public:
  FixedDisk(const fs::path& root, uid_t owner) : root_(fs::canonical(root)), owner_(owner) {}

  int status(int folder, const char* name, int flags, struct stat* found) override {
    const int result = FileSystem::status(folder, name, flags, found);
    if (result == 0 && place_of(folder, name).native().starts_with(root_.native())) {
      found->st_uid = owner_;
      found->st_mode |= ACCESSPERMS;
    }
    return result;
  }
  int set_mode(int /*file*/, mode_t /*mode*/) override { return refuse(ENOSYS); }
  int set_group(int /*file*/, gid_t /*group*/) override { return refuse(ENOSYS); }

 private:
  fs::path root_;
  uid_t owner_;
};

// A file that is removed while open stays under another name until it is closed, and cannot be removed by that.
class NetworkDisk final : public MountedDisk {
 public:
  long type(int /*file*/) override { return NFS_SUPER_MAGIC; }

  int open(int folder, const char* name, int flags, mode_t mode) override {
    if ((flags & O_TMPFILE) == O_TMPFILE) return refuse(EOPNOTSUPP);
    const int file = FileSystem::open(folder, name, flags, mode);
    struct stat found {};
    if (file >= 0 && fstat(file, &found) == 0 && S_ISREG(found.st_mode)) open_[file] = found.st_ino;
    return file;
  }
  int close(int file) override {
    const auto closed = open_.extract(file);
    if (closed && !is_open(closed.mapped())) {
      if (const auto hidden = hidden_.extract(closed.mapped())) fs::remove(hidden.mapped());
    }
    return FileSystem::close(file);
  }
  int rename(int folder, const char* from, const char* to, unsigned flags) override {
    return flags != 0 ? refuse(EINVAL) : FileSystem::rename(folder, from, to, flags);
  }
  int remove(int folder, const char* name, int flags) override {
    const fs::path path = place_of(folder, name);
    struct stat found {};
    if (lstat(path.c_str(), &found) < 0 || !is_open(found.st_ino)) return FileSystem::remove(folder, name, flags);
    if (hidden_.contains(found.st_ino)) return refuse(EBUSY);
    fs::rename(path, hidden_[found.st_ino] = path.parent_path() / (".nfs" + std::to_string(found.st_ino)));
    return 0;
  }

 private:
  [[nodiscard]] bool is_open(ino_t inode) const {
    return std::ranges::any_of(open_, [&](const auto& each) { return each.second == inode; });
  }

  std::map<int, ino_t> open_;
  std::map<ino_t, fs::path> hidden_;
};

// Direct I/O wants 64 KiB, and may or may not say so.
class CoarseDisk final : public MountedDisk {
 public:
  explicit CoarseDisk(bool tells) : tells_(tells) {}

  long direct_alignment(int /*file*/) override { return tells_ ? long{kAlignment} : refuse(ENOTSUP); }
  ssize_t read(int file, void* buffer, std::size_t size, std::uint64_t offset) override {
    return refuses(file, size | offset) ? refuse(EINVAL) : FileSystem::read(file, buffer, size, offset);
  }
  ssize_t write(int file, const void* bytes, std::size_t size, std::uint64_t offset) override {
    return refuses(file, size | offset) ? refuse(EINVAL) : FileSystem::write(file, bytes, size, offset);
  }

  std::atomic<int> refusals = 0;

 private:
  static constexpr std::size_t kAlignment = 64 * kKiB;

  bool refuses(int file, std::uint64_t bits) {
    return (fcntl(file, F_GETFL) & O_DIRECT) != 0 && bits % kAlignment != 0 && ++refusals > 0;
  }

  bool tells_;
};

// NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread runs
void keep_key_in(const fs::path& folder) { setenv("XDG_STATE_HOME", folder.c_str(), 1); }

TEST_CASE("a run resumes on a disk with fixed owners and modes, and only from its own user's checkpoint") {
  const Sandbox box;
  const FixedDisk disk(box.scratch(), geteuid() + GENERATE(0, 1));
  keep_key_in(box.path("mine"));
  NumberJob(box.roomy()).save(1);
  SECTION("its own") {
    NumberJob run(box.roomy());
    CHECK(run.resume() == 1);
    run.checkpoints.remove();
    CHECK(run.warnings.empty());
  }
  SECTION("one made with another key") {
    keep_key_in(box.path("theirs"));
    NumberJob(box.roomy()).save(2);
    keep_key_in(box.path("mine"));
    NumberJob run(box.roomy());
    CHECK(run.resume() == 0);
    CHECK(mentions(run.warnings, "not signed with your key"));
  }
  SECTION("one that is sound but unsigned") {
    const fs::path home = box.scratch() / checkpoint_home_name();
    const fs::path file = home / names_in(home).at(0);
    fs::resize_file(file, fs::file_size(file) - Signature::kBytes);
    CHECK(NumberJob(box.roomy()).resume() == 0);
  }
  SECTION("clean removes it") { CHECK(clean(box.roomy()).entries == 1); }
  CHECK(names_in(box.scratch()).empty());
}

TEST_CASE("a key that others could read signs nothing") {
  const Sandbox box;
  const FixedDisk disk(box.path("."), geteuid());
  keep_key_in(box.path("open"));
  {
    NumberJob run(box.roomy());
    run.save(1);
    CHECK(mentions(run.warnings, "XDG_STATE_HOME"));
  }
  CHECK(names_in(box.scratch()).empty());
}

TEST_CASE("a result is replaced where permissions cannot be set") {
  const Sandbox box;
  const fs::path path = box.write("result", "old");
  const FixedDisk disk(box.path("."), geteuid() + 1);
  OutputFile result(path);
  result.write(bytes_of("new"));
  result.commit();
  CHECK(read_file(path) == "new");
}

TEST_CASE("files that are open on NFS neither block the removal of their folder nor stay") {
  const Sandbox box;
  const NetworkDisk disk;
  const auto fill = [](StagedFolder& folder, std::string_view text) {
    FileWriter writer = folder.create("part");
    writer.write(bytes_of(text));
    writer.close();
    return *folder.open().open_file("part");
  };
  {
    Context context(box.roomy());
    ScratchFile(context).append(bytes_of("unnamed"));
    std::vector<File> files;
    {
      StagedFolder temporary(context);
      files.push_back(fill(temporary, "0"));
    }
    for (const char* text : {"1", "2", "3"}) {
      StagedFolder graph(context, box.scratch() / "graph");
      files.push_back(fill(graph, text));
      graph.publish();
    }
    for (std::size_t i = 0; i < files.size(); ++i) CHECK(files[i].read_all() == std::to_string(i));
  }
  CHECK(names_in(box.scratch()) == Names{"graph"});
  CHECK(names_in(box.scratch() / "graph") == Names{"part"});
}

TEST_CASE("direct I/O gives way to the cache where it wants a coarser alignment") {
  const Sandbox box;
  const std::string text = noise(300'000, 1);
  box.write("file", text);
  const bool tells = GENERATE(false, true);
  const CoarseDisk disk(tells);
  Settings settings = box.roomy();
  settings.direct_io = true;
  Context context(settings);
  ScratchFile scratch(context);
  scratch.append(bytes_of(text));
  CHECK(read_range(context, scratch, 5000, 100'000) == text.substr(5000, 100'000));
  CHECK(read_range(context, *Folder::open(box.path("."))->open_file("file"), 5000, 100'000) ==
        text.substr(5000, 100'000));
  if (tells) CHECK(disk.refusals == 0);
}

}  // namespace
}  // namespace graphmill::test
