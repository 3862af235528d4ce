// A power cut at any moment leaves the old outcome or the new one, and the same command then gives the right one.
//
// The model promises only what POSIX does: a file keeps the contents of its last sync, and a folder the names of its
// last. Whatever came later may or may not have reached the disk, for each file and folder by itself.
#include <fcntl.h>
#include <unistd.h>

#include <random>

#include "support/catch.hpp"
#include "trial.hpp"

namespace graphmill::test {
namespace {

class VolatileDisk {
 public:
  // Says whether the unsynced changes to a file or folder survive.
  using Luck = std::function<bool(bool is_folder)>;

  explicit VolatileDisk(const std::filesystem::path& root) : root_(track(root)) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) sync(entry.path());
    sync(root);
  }
  VolatileDisk(const VolatileDisk&) = delete;
  VolatileDisk& operator=(const VolatileDisk&) = delete;
  ~VolatileDisk() {
    for (const auto& [inode, each] : inodes_) close(each.pin);
  }

  static std::filesystem::path path_of(int file) { return "/proc/self/fd/" + std::to_string(file); }

  void sync(const std::filesystem::path& path) {
    Inode& inode = inodes_.at(track(path));
    inode.synced = look_at(inode);
  }

  Tree after_cut(const Luck& luck) {
    Tree tree;
    add_below(root_, "", luck, tree);
    return tree;
  }

 private:
  struct Contents {
    std::string bytes;
    std::map<std::string, ino_t> names;
  };
  struct Inode {
    int pin = -1;  // keeps the number from being used again
    bool is_folder = false;
    Contents synced;
  };

  ino_t track(const std::filesystem::path& path) {
    struct stat status {};
    stat(path.c_str(), &status);
    if (!inodes_.contains(status.st_ino)) {
      inodes_[status.st_ino] = {open(path.c_str(), O_RDONLY | O_CLOEXEC), S_ISDIR(status.st_mode), {}};
    }
    return status.st_ino;
  }

  Contents look_at(const Inode& inode) {
    if (!inode.is_folder) return {read_file(path_of(inode.pin)), {}};
    Contents contents;
    std::error_code removed;
    for (const auto& entry : std::filesystem::directory_iterator(path_of(inode.pin), removed)) {
      contents.names[entry.path().filename()] = track(entry.path());
    }
    return contents;
  }

  void add_below(ino_t folder, const std::string& prefix, const Luck& luck, Tree& tree) {
    const auto surviving = [&](const Inode& inode) { return luck(inode.is_folder) ? look_at(inode) : inode.synced; };
    for (const auto& [name, number] : surviving(inodes_.at(folder)).names) {
      const Inode& inode = inodes_.at(number);
      tree[prefix + name] = inode.is_folder ? std::nullopt : std::optional(surviving(inode).bytes);
      if (inode.is_folder) add_below(number, prefix + name + "/", luck, tree);
    }
  }

  std::map<ino_t, Inode> inodes_;
  ino_t root_;
};

// Whether the state of the disk, or what is safe on it, can be different after this call.
bool changes_disk(const DiskCall& call) {
  struct stat status {};
  if (call.operation == "write") return fstat(call.file, &status) == 0 && status.st_nlink > 0;
  return call.operation == "sync" || call.operation == "rename" || call.operation == "remove" ||
         call.operation == "make_folder" || (call.operation == "open" && (call.flags & O_CREAT) != 0);
}

std::uint64_t cut_power_everywhere(Trial& trial) {
  std::mt19937_64 random(1);
  const std::vector<VolatileDisk::Luck> lucks = {
      [](bool) { return false; },                // only what was synced
      [](bool) { return true; },                 // everything, as after SIGKILL
      [](bool is_folder) { return is_folder; },  // names without their contents
      [&](bool) { return random() % 2 == 0; },
  };
  VolatileDisk model(trial.box().path(""));
  std::set<Tree> states;
  {
    FaultyDisk disk;
    disk.before = [&](const DiskCall& call) {
      if (!changes_disk(call)) return 0;
      for (const VolatileDisk::Luck& luck : lucks) states.insert(model.after_cut(luck));
      if (call.operation == "sync") model.sync(VolatileDisk::path_of(call.file));
      return 0;
    };
    trial.run(trial.settings());
  }
  const Tree after_the_end = model.after_cut(lucks.front());
  trial.restore(after_the_end);
  REQUIRE(trial.is_right());

  states.insert(after_the_end);
  for (const Tree& state : states) {
    trial.restore(state);
    trial.require_recovery(state);
  }
  return states.size();
}

TEST_CASE("the power is cut before each change to the disk") {
  for_each_trial("distinct states after a power cut", all_workloads(), cut_power_everywhere);
}

}  // namespace
}  // namespace graphmill::test
