// One workload in a sandbox of its own, with what must be true after any fault.
#pragma once

#include <set>
#include <string>

#include "support/faulty_disk.hpp"
#include "tree.hpp"
#include "workloads.hpp"

namespace graphmill::test {

class Trial {
 public:
  // Prepares the sandbox, and learns the right outcome from a run without faults.
  explicit Trial(Workload workload, std::uint64_t seed = 1);

  [[nodiscard]] const Sandbox& box() const { return box_; }
  [[nodiscard]] const Tree& start() const { return start_; }
  [[nodiscard]] Tree tree() const { return read_tree(box_.path("")); }
  // Cramped, with a checkpoint every round.
  [[nodiscard]] Settings settings(unsigned threads = 1) const;
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Stats run(const Settings& settings) const { return workload_.run(box_, settings); }
  void restore(const Tree& tree) const { restore_tree(box_.path(""), tree); }

  // Whether the result or graph is that of a run without faults; or else what was there before.
  [[nodiscard]] bool is_right() const { return outcome() == right_; }
  [[nodiscard]] bool is_untouched() const { return outcome() == before_; }
  // Requires that the sandbox, which holds `found`, has the old outcome or the new one, whole; and that running again
  // gives the right one and leaves nothing else behind. States that have passed once are not tried again.
  // Then puts the sandbox back as it was at the start.
  void require_recovery(const Tree& found);

 private:
  [[nodiscard]] std::string outcome() const;
  void rerun(const Tree& found) const;

  Workload workload_;
  Sandbox box_;
  Tree start_;
  std::string before_;
  std::string right_;
  std::set<Tree> recovered_;
};

// Calls `test` on each workload, and prints the total of the faults that it says it tried.
void for_each_trial(std::string_view faults, const std::vector<Workload>& workloads,
                    const std::function<std::uint64_t(Trial&)>& test);
void report_faults(std::string_view faults, std::uint64_t count);

}  // namespace graphmill::test
