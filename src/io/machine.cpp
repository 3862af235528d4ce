// The kernel's own files are read around the seam: they are not data, and one that cannot be read sets no limit.
#include "io/machine.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>

#include "graphmill/error.hpp"
#include "io/memory.hpp"

namespace graphmill {
namespace {

// The code of the command and its libraries, of which up to 10 MiB is mapped, by how the page cache holds their files.
// The rest is for one RowSink, the heap's small blocks and the first stacks.
constexpr std::uint64_t kFixedOverhead = 13 * kMiB;
// Of a larger cap, one part in this many is left for more stacks and for buffers' rounding up to pages.
constexpr std::uint64_t kOverheadShare = 32;
constexpr std::uint64_t kBudgetForThread = 8 * kMiB;

// The first numbers in a file. "max", -1 and a missing file all give 0.
std::pair<std::uint64_t, std::uint64_t> leading_numbers(const std::filesystem::path& path) {
  std::int64_t first = 0;
  std::int64_t second = 0;
  std::ifstream(path) >> first >> second;
  return {std::max<std::int64_t>(first, 0), std::max<std::int64_t>(second, 0)};
}

void tighten(std::uint64_t& limit, std::uint64_t other) {
  if (other > 0) limit = std::min(limit, other);
}

void tighten_cpus(Machine& machine, std::uint64_t quota, std::uint64_t period) {
  if (period > 0) tighten(machine.cpus, align_up(quota, period) / period);
}

void apply_cgroup(Machine& machine, const std::filesystem::path& group, const std::string& controllers) {
  const auto number = [&](const char* name) { return leading_numbers(group / name).first; };
  const auto controls = [&](const char* name) { return ("," + controllers + ",").find(name) != std::string::npos; };
  if (controllers.empty()) {
    tighten(machine.ram, number("memory.max"));
    tighten(machine.ram, number("memory.high"));
    const auto [quota, period] = leading_numbers(group / "cpu.max");
    tighten_cpus(machine, quota, period);
  }
  if (controls(",memory,")) tighten(machine.ram, number("memory.limit_in_bytes"));
  if (controls(",cpu,")) tighten_cpus(machine, number("cpu.cfs_quota_us"), number("cpu.cfs_period_us"));
}

std::uint64_t cpus_in_affinity() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(sysconf(_SC_NPROCESSORS_ONLN), 1L);
}

void check_ranges(const Settings& settings) {
  if (settings.memory != 0 && settings.memory < kMinimumMemory) {
    throw UsageError(
        fmt::format("--memory must be at least {}M, not {}", kMinimumMemory / kMiB, describe_size(settings.memory)));
  }
  if (!(settings.checkpoint_every.value_or(0) >= 0)) throw UsageError("--checkpoint-every must be 0 or more seconds");
}

}  // namespace

Machine cgroup_limits(const std::filesystem::path& root) {
  Machine machine;
  std::ifstream groups(root / "proc/self/cgroup");
  std::string id;
  std::string controllers;
  std::string place;
  while (std::getline(groups, id, ':') && std::getline(groups, controllers, ':') && std::getline(groups, place)) {
    // A container may see its own group at the top of the mount, and none of the folders that `place` names.
    std::filesystem::path group = root / "sys/fs/cgroup" / controllers;
    apply_cgroup(machine, group, controllers);
    for (const std::filesystem::path& part : std::filesystem::path(place).relative_path()) {
      apply_cgroup(machine, group /= part, controllers);
    }
  }
  return machine;
}

Machine this_machine() {
  static const Machine cgroup = cgroup_limits("/");
  Machine machine = cgroup;
  tighten(machine.ram, static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::uint64_t>(getpagesize()));
  tighten(machine.cpus, cpus_in_affinity());
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA, RLIMIT_RSS}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) tighten(machine.address_space, limit.rlim_cur);
  }
  return machine;
}

std::uint64_t process_peak_rss() {
  // getrusage() comes second because its figure includes whatever program ran here before exec().
  std::ifstream status("/proc/self/status");
  std::uint64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> kibibytes) return kibibytes * kKiB;
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * kKiB;
}

Allowance allowance_for(const Settings& settings, const Machine& machine, std::uint64_t data_bytes) {
  check_ranges(settings);
  const std::uint64_t quarter = std::min(machine.ram, machine.address_space) / 4;
  // A cap is only a ceiling, so one that the system would not honour is lowered, not left to end in a kill.
  const std::uint64_t cap =
      std::max(kMinimumMemory, settings.memory == 0 ? quarter : std::min(settings.memory, 3 * quarter));
  const std::uint64_t budget = align_down(cap - kFixedOverhead - (cap - kMinimumMemory) / kOverheadShare, kDiskPage);
  const std::uint64_t threads = settings.threads == 0 ? machine.cpus : settings.threads;
  const std::uint64_t page_cache = machine.ram - std::min(machine.ram, cap);
  return {.cap = cap,
          .budget = budget,
          .threads = static_cast<unsigned>(std::min(threads, budget / kBudgetForThread)),
          .direct_io = settings.direct_io.value_or(data_bytes > page_cache)};
}

}  // namespace graphmill
