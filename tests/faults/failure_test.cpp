// Whichever file operation fails, a run ends in a clear error or the right answer, and the next run is unharmed.
#include <sys/stat.h>

#include <cerrno>
#include <random>

#include "graphmill/error.hpp"
#include "support/catch.hpp"
#include "trial.hpp"

namespace graphmill::test {
namespace {

std::ptrdiff_t open_descriptors() { return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {}); }

// Sets the hooks of a disk to strike at the Nth chance, and counts the chances down.
using Saboteur = std::function<void(FaultyDisk&, std::int64_t& countdown)>;

// Runs once for each N, a multiple of `step`, until a run has fewer chances than that. Returns how many were struck.
std::uint64_t sweep(Trial& trial, const Settings& settings, const Saboteur& sabotage, std::int64_t step = 1) {
  const std::ptrdiff_t descriptors = open_descriptors();
  for (std::int64_t struck = 0;; ++struck) {
    std::int64_t countdown = struck * step;
    std::optional<std::string> error;
    INFO("the fault is at chance " << countdown);
    try {
      FaultyDisk disk;
      sabotage(disk, countdown);
      trial.run(settings);
    } catch (const IoError& caught) {
      error = caught.what();
    }
    INFO("the run ends with: " << error.value_or("no error"));
    const Tree found = trial.tree();
    REQUIRE(paths_with(found, ".graphmill-") == kNoPaths);
    if (error) {
      REQUIRE(error->find(trial.box().scratch().parent_path()) != std::string::npos);
    } else {
      REQUIRE(trial.is_right());
    }
    trial.require_recovery(found);
    if (countdown < 0) continue;
    REQUIRE_FALSE(error);
    REQUIRE(open_descriptors() == descriptors);
    return struck;
  }
}

void fail_one_call(FaultyDisk& disk, std::int64_t& countdown) {
  disk.before = [&](const DiskCall&) { return countdown-- == 0 ? EIO : 0; };
}

void fill_the_disk(FaultyDisk& disk, std::int64_t& countdown) {
  disk.before = [&](const DiskCall& call) {
    const bool takes_space = call.operation == "write" || call.operation == "make_folder" || call.operation == "sync";
    return takes_space && countdown-- <= 0 ? ENOSPC : 0;
  };
}

void flip_scratch_bit(FaultyDisk& disk, std::int64_t& countdown) {
  disk.after_read = [&, seed = countdown](int file, std::span<std::byte> got) {
    struct stat status {};
    const bool unnamed = fstat(file, &status) == 0 && status.st_nlink == 0;
    if (!unnamed || countdown-- != 0) return;
    const std::uint64_t bit = std::mt19937_64(seed)() % (got.size() * 8);
    got[bit / 8] ^= std::byte{1} << bit % 8;
  };
}

TEST_CASE("each file operation in turn fails") {
  for_each_trial("failures of one file operation", all_workloads(),
                 [](Trial& trial) { return sweep(trial, trial.settings(), fail_one_call); });
}

TEST_CASE("the disk fills up under several threads and direct I/O") {
  for_each_trial("full disks", all_workloads(), [](Trial& trial) {
    Settings settings = trial.settings(3);
    settings.direct_io = true;
    return sweep(trial, settings, fill_the_disk, 3);
  });
}

TEST_CASE("each read of scratch in turn has a bit flipped") {
  for_each_trial("flipped bits in scratch", all_workloads(),
                 [](Trial& trial) { return sweep(trial, trial.box().cramped(1), flip_scratch_bit); });
}

TEST_CASE("short transfers and interruptions change nothing") {
  for_each_trial("short transfers and interruptions", all_workloads(), [](Trial& trial) {
    std::mt19937_64 random(1);
    std::uint64_t count = 0;
    {
      FaultyDisk disk;
      disk.before = [&](const DiskCall& call) {
        const bool interrupted = call.operation != "duplicate" && random() % 3 == 0;
        count += interrupted ? 1 : 0;
        return interrupted ? EINTR : 0;
      };
      disk.shorten = [&](std::size_t size) {
        ++count;
        return std::min(size, 1 + random() % 200);
      };
      trial.run(trial.settings(2));
    }
    REQUIRE(trial.is_right());
    REQUIRE(paths_with(trial.tree(), "graphmill-") == kNoPaths);
    return count;
  });
}

}  // namespace
}  // namespace graphmill::test
