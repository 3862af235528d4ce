// Lets a run go on where an earlier one of the same job stopped.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "graphmill/detail/checkpoint.hpp"
#include "io/context.hpp"
#include "io/file.hpp"
#include "io/signature.hpp"

namespace graphmill {

// The checkpoint of one job, in the first scratch folder. Saving and resuming use memory set aside at construction.
class Checkpoints {
 public:
  // `job` holds all that decides the result: the graph's fingerprint, the analysis and its options.
  Checkpoints(Context& context, std::string_view job);
  Checkpoints(Checkpoints&& other) noexcept = default;
  Checkpoints& operator=(Checkpoints&& other) noexcept = default;
  ~Checkpoints();

  // If this job has a checkpoint that is whole, and the settings allow, calls `load` on it and returns true.
  // A damaged one is reported as a warning and removed.
  bool resume(const std::function<void(CheckpointReader&)>& load);
  // Whether it is time to save(). Cheap.
  [[nodiscard]] bool due() const;
  // Replaces the checkpoint in one step. `round` counts the rounds done, from 1.
  void save(std::uint64_t round, const std::function<void(CheckpointWriter&)>& write);
  // Call once the result is out. Without this call, the checkpoint stays for the next run.
  void remove();

 private:
  using Clock = std::chrono::steady_clock;

  std::optional<Folder> open_home(bool create);
  bool hold(const Folder& home);
  bool load_held(const std::function<void(CheckpointReader&)>& load);
  void write_in(const Folder& home, std::uint64_t round, const std::function<void(CheckpointWriter&)>& write);
  void schedule(std::chrono::duration<double> last_cost);

  Context* context_;
  std::string name_;
  std::string identity_;  // what a checkpoint must begin with to be this job's
  Claim reserved_;
  Descriptor held_;  // the checkpoint, locked so that clean() and a second run leave it alone
  std::uint64_t held_bytes_ = 0;
  std::optional<Signature> signature_;  // of nothing yet; only where others can write in the home
  bool enabled_ = true;
  Clock::time_point last_saved_;
  std::chrono::duration<double> interval_{};
};

// A checkpoint, like a rank, works only with its own release.
std::string_view release_version();

// This user's folder of checkpoints, inside a scratch folder.
std::string checkpoint_home_name();
// Empty if there is none, or if what has its name is less private than the disk would have made it.
// On a disk with fixed owners or modes it is not is_private(), and nothing unsigned in it may be trusted.
std::optional<Folder> open_checkpoint_home(const Descriptor& scratch);
bool is_checkpoint_name(std::string_view name);
void remove_checkpoint_home_if_empty(const std::filesystem::path& scratch);

}  // namespace graphmill
