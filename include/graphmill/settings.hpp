// How a call may use the machine. No setting changes a result.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

namespace graphmill {

class Ranks;
struct Tuning;

inline constexpr std::uint64_t kMinimumMemory = std::uint64_t{32} << 20;

struct Progress {
  std::string_view phase;  // "read", "sort", "rounds", "write", ...
  std::string_view unit;   // what `done` counts: "bytes", "edges", "rows", ...
  std::uint64_t done = 0;
  std::uint64_t total = 0;  // 0 when unknown
  std::uint64_t round = 0;  // from 1; 0 outside rounds
  // Until the last round ends, where their number is fixed or follows from the rate of convergence.
  std::optional<double> seconds_left = std::nullopt;
};

struct Settings {
  // Cap in bytes on the peak RSS of a process that does nothing else; at least kMinimumMemory.
  // 0 takes a quarter of what RAM, the cgroup and rlimits allow.
  std::uint64_t memory = 0;
  // 0 takes the CPUs allowed. Fewer are used if the cap cannot feed them.
  unsigned threads = 0;
  // Folders to stripe temporary data over. Empty takes TMPDIR, else the graph's parent folder, else /var/tmp.
  std::vector<std::filesystem::path> scratch;
  // Whether to bypass the page cache. Unset does so when the graph cannot fit in it.
  std::optional<bool> direct_io;
  // Seconds between checkpoints; 0 is every round. Unset is 60, or longer if that would cost over 3 % of the time.
  std::optional<double> checkpoint_every;
  // Ignore the checkpoint of an earlier run.
  bool restart = false;

  // Set this from any thread or a signal handler, and the call soon throws Cancelled.
  const std::atomic<bool>* cancel = nullptr;
  // Both are called from any thread, one call at a time.
  std::function<void(const Progress&)> on_progress;
  std::function<void(std::string_view)> on_warning;

  // For graphmill's own tests.
  const Tuning* tuning = nullptr;
  // Set by Cluster::run, which spreads the call over them.
  Ranks* ranks = nullptr;
};

}  // namespace graphmill
