// A stopped run goes on from its checkpoint to the same bytes, and no other run is misled by that checkpoint.
#include <random>

#include "graphmill/error.hpp"
#include "io/tuning.hpp"
#include "support/catch.hpp"
#include "trial.hpp"

namespace graphmill::test {
namespace {

// The state of the sandbox after each checkpoint of a run has been saved.
std::vector<Tree> states_with_checkpoints(const Trial& trial, const Settings& settings) {
  std::vector<Tree> states;
  FaultyDisk disk;
  bool just_saved = false;
  disk.before = [&](const DiskCall& call) {
    if (just_saved && call.operation == "sync") states.push_back(trial.tree());
    just_saved = call.operation == "rename" && call.name.ends_with(".checkpoint");
    return 0;
  };
  trial.run(settings);
  trial.restore(trial.start());
  return states;
}

// The same pages as cramped(), which a checkpoint insists on, but space for everything.
Settings with_space(const Trial& trial) {
  static constexpr Tuning kRoomy{.page_bits = 6};
  Settings settings = trial.settings(3);
  settings.tuning = &kRoomy;
  return settings;
}

Tree with_checkpoint_of(const Tree& donor, Tree tree) {
  for (const auto& entry : donor) {
    if (entry.first.starts_with("scratch/")) tree.insert(entry);
  }
  return tree;
}

// Gives `trial` each checkpoint that `donor` ever saves.
std::uint64_t offer_checkpoints(const Trial& donor, const Trial& trial) {
  const std::vector<Tree> states = states_with_checkpoints(donor, donor.settings());
  const FaultyDisk without_syncs;
  for (const Tree& state : states) {
    trial.restore(with_checkpoint_of(state, trial.start()));
    trial.run(trial.box().cramped(1));
    REQUIRE(trial.is_right());
  }
  trial.restore(trial.start());
  return states.size();
}

TEST_CASE("a run resumes from each checkpoint, with other memory and threads") {
  for_each_trial("resumptions", reading_workloads(), [](Trial& trial) {
    std::uint64_t count = 0;
    for (const auto& [first, second] :
         {std::pair(trial.settings(), with_space(trial)), {with_space(trial), trial.settings()}}) {
      for (const Tree& state : states_with_checkpoints(trial, first)) {
        const FaultyDisk without_syncs;
        trial.restore(state);
        REQUIRE(trial.run(second).resumed_from_round > 0);
        REQUIRE(trial.is_right());
        REQUIRE(paths_with(trial.tree(), "graphmill-") == kNoPaths);
        ++count;
      }
    }
    return count;
  });
}

TEST_CASE("an import resumes from each checkpoint, unless its input or its threads have changed") {
  for_each_trial("resumed imports", import_workloads(), [](Trial& trial) {
    const std::vector<Tree> states = states_with_checkpoints(trial, trial.settings(2));
    REQUIRE_FALSE(states.empty());
    const FaultyDisk without_syncs;
    const auto resumes = [&](const Tree& state, const Settings& settings) {
      trial.restore(state);
      const bool resumed = trial.run(settings).resumed_from_round > 0;
      REQUIRE(trial.is_right());
      REQUIRE(paths_with(trial.tree(), "graphmill-") == kNoPaths);
      return resumed;
    };
    for (const Tree& state : states) {
      CHECK(resumes(state, trial.settings(2)));
      CHECK_FALSE(resumes(state, trial.settings(3)));
      Tree hurt = state;
      for (auto& [path, contents] : hurt) {
        if (path.ends_with(".scratch.checkpoint")) contents->assign(contents->size(), 'x');
      }
      resumes(hurt, trial.settings(2));
    }
    for (const std::string_view input : {"edges.csv", "day.csv"}) {
      std::error_code missing;
      last_write_time(trial.box().path(input), std::filesystem::file_time_type::clock::now(), missing);
    }
    CHECK_FALSE(resumes(states.back(), trial.settings(2)));

    trial.restore(states.back());
    clean(trial.settings(), {trial.box().path("")});
    CHECK(paths_with(trial.tree(), "graphmill-") == kNoPaths);
    return states.size();
  });
}

TEST_CASE("a run that is cancelled at any moment leaves no part behind") {
  for_each_trial("cancellations", all_workloads(), [](Trial& trial) {
    constexpr int kCallsBetween = 17;
    std::atomic<bool> cancel = true;
    Settings settings = trial.settings(2);
    settings.cancel = &cancel;
    std::uint64_t count = 0;
    for (; cancel.exchange(false); ++count) {
      try {
        FaultyDisk disk;
        disk.before = [&, countdown = count * kCallsBetween](const DiskCall&) mutable {
          if (countdown-- == 0) cancel = true;
          return 0;
        };
        trial.run(settings);
        REQUIRE(trial.is_right());
      } catch (const Cancelled&) {
        REQUIRE(cancel);
      }
      const Tree found = trial.tree();
      REQUIRE(paths_with(found, ".graphmill-") == kNoPaths);
      trial.require_recovery(found);
    }
    return count - 1;
  });
}

TEST_CASE("a checkpoint with a flipped bit is reported and not used") {
  std::mt19937_64 random(1);
  for_each_trial("flipped bits in checkpoints", reading_workloads(), [&](Trial& trial) {
    std::vector<Tree> states = states_with_checkpoints(trial, trial.settings());
    const FaultyDisk without_syncs;
    for (Tree& state : states) {
      for (auto& [path, contents] : state) {
        if (path.ends_with(".checkpoint"))
          contents->at(random() % contents->size()) ^= static_cast<char>(1 << random() % 8);
      }
      trial.restore(state);
      std::string warnings;
      Settings settings = trial.box().cramped(1);
      settings.on_warning = [&](std::string_view warning) { warnings += warning; };
      REQUIRE(trial.run(settings).resumed_from_round == 0);
      REQUIRE(warnings.find("damaged") != std::string::npos);
      REQUIRE(trial.is_right());
    }
    return states.size();
  });
}

TEST_CASE("the checkpoint of another graph at the same place is not used") {
  std::uint64_t count = 0;
  for (const Workload& workload : reading_workloads()) {
    INFO(workload.name);
    count += offer_checkpoints(Trial(workload, 1), Trial(workload, 2));
  }
  report_faults("checkpoints of another graph", count);
}

TEST_CASE("the checkpoint of a run with other options never changes a result") {
  std::uint64_t count = 0;
  for (const std::vector<Workload>& group : option_variants()) {
    const Trial plain(group.front());
    for (const Workload& workload : std::span(group).subspan(1)) {
      INFO(workload.name);
      const Trial variant(workload);
      count += offer_checkpoints(plain, variant) + offer_checkpoints(variant, plain);
    }
  }
  report_faults("checkpoints of other options", count);
}

}  // namespace
}  // namespace graphmill::test
