#include "trial.hpp"

#include <iostream>

#include "support/catch.hpp"

namespace graphmill::test {

Trial::Trial(Workload workload, std::uint64_t seed) : workload_(std::move(workload)) {
  const FaultyDisk without_syncs;
  workload_.prepare(box_, seed);
  start_ = tree();
  before_ = outcome();
  run(box_.cramped(1));
  right_ = outcome();
  REQUIRE(right_ != before_);
  restore(start_);
}

Settings Trial::settings(unsigned threads) const {
  Settings settings = box_.cramped(threads);
  settings.checkpoint_every = 0;
  return settings;
}

std::string Trial::outcome() const {
  const std::filesystem::path path = box_.path(workload_.imports ? kGraphName : kResultName);
  if (!std::filesystem::exists(path)) return "absent";
  if (!workload_.imports) return read_file(path);
  const Graph graph = Graph::open(path);
  verify(graph, box_.cramped(1));
  return graph.info().fingerprint;
}

void Trial::require_recovery(const Tree& found) {
  if (recovered_.insert(found).second) {
    rerun(found);
  } else if (found == start_) {
    return;
  }
  restore(start_);
}

void Trial::rerun(const Tree& found) const {
  const FaultyDisk without_syncs;
  INFO("the sandbox holds:\n" << paths_with(found, ""));
  REQUIRE((is_untouched() || is_right()));
  Settings again = settings();
  again.on_warning = [](std::string_view warning) { FAIL_CHECK("the rerun warns: " << warning); };
  run(again);
  REQUIRE(is_right());
  const Tree left = tree();
  INFO("and after the rerun:\n" << paths_with(left, ""));
  REQUIRE(paths_with(left, "graphmill-").empty());
}

void for_each_trial(std::string_view faults, const std::vector<Workload>& workloads,
                    const std::function<std::uint64_t(Trial&)>& test) {
  std::uint64_t count = 0;
  for (const Workload& workload : workloads) {
    INFO(workload.name);
    Trial trial(workload);
    count += test(trial);
  }
  report_faults(faults, count);
}

void report_faults(std::string_view faults, std::uint64_t count) {
  CHECK(count > 0);
  std::cout << "tried " << count << " " << faults << "\n";
}

}  // namespace graphmill::test
