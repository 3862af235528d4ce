// Runs an analysis in all the ways that must give the same rows.
#pragma once

#include <atomic>

#include "graphmill/graphmill.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace graphmill::test {

struct Answer {
  Table table;
  Stats stats;

  template <class T>
  [[nodiscard]] T summary(std::string_view name) const {
    for (const auto& [key, value] : stats.summary) {
      if (key == name) return std::get<T>(value);
    }
    throw std::out_of_range(std::string(name));
  }
};

// Floors and small tables may overdraw the budget by this much, which the cap allows for.
inline constexpr std::uint64_t kUnplannedBytes = 1 << 20;

// `analysis` takes a RowSink and Settings. It must give the same with space and without.
template <class Analysis>
Answer roomy_and_cramped(const Sandbox& sandbox, const Analysis& analysis) {
  Answer roomy;
  roomy.stats = analysis(roomy.table, sandbox.roomy());
  CHECK(roomy.stats.peak_budget_bytes <= roomy.stats.budget_bytes + kUnplannedBytes);
  Table cramped;
  CHECK(analysis(cramped, sandbox.cramped()).summary == roomy.stats.summary);
  CHECK(cramped.rows == roomy.table.rows);
  CHECK(cramped.ended);
  return roomy;
}

// Cancels a cramped run after every `stride` rounds, and starts it again until it ends. It must give the same as one
// that was left alone.
template <class Analysis>
void check_resumes(const Sandbox& sandbox, std::uint64_t stride, const Analysis& analysis) {
  Table whole;
  const Stats undisturbed = analysis(whole, sandbox.roomy());

  std::atomic<bool> cancel = false;
  std::uint64_t last_round = stride;
  Settings settings = sandbox.cramped();
  settings.checkpoint_every = 0;
  settings.cancel = &cancel;
  settings.on_progress = [&](const Progress& progress) { cancel = cancel || progress.round > last_round; };
  for (;; last_round += stride, cancel = false) {
    try {
      Table resumed;
      const Stats stats = analysis(resumed, settings);
      CHECK(stats.resumed_from_round > 0);
      CHECK(stats.summary == undisturbed.summary);
      CHECK(resumed.rows == whole.rows);
      return;
    } catch (const Cancelled&) {
      REQUIRE(cancel);
    }
  }
}

}  // namespace graphmill::test
