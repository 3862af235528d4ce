// What the machine, the cgroup and the rlimits allow this process, and how a call divides that up.
#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>

#include "graphmill/settings.hpp"

namespace graphmill {

struct Machine {
  static constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

  std::uint64_t ram = kUnlimited;  // the page cache counts against it
  std::uint64_t address_space = kUnlimited;
  std::uint64_t cpus = kUnlimited;
};

// The tightest limits of this process's cgroups and their ancestors, v1 or v2. `root` holds proc/ and sys/.
Machine cgroup_limits(const std::filesystem::path& root);
Machine this_machine();
std::uint64_t process_peak_rss();

struct Allowance {
  std::uint64_t cap = 0;
  std::size_t budget = 0;
  unsigned threads = 1;
  bool direct_io = false;
};

// Throws UsageError for settings out of range.
Allowance allowance_for(const Settings& settings, const Machine& machine, std::uint64_t data_bytes);

}  // namespace graphmill
