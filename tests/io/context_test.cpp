#include <atomic>
#include <latch>

#include "helpers.hpp"
#include "io/machine.hpp"

namespace graphmill::test {
namespace {

constexpr std::uint64_t kGibibyte = 1024 * kMiB;

TEST_CASE("the tightest cgroup v2 limit up the hierarchy counts") {
  const Sandbox box;
  box.write("proc/self/cgroup", "0::/jobs.slice/nightly.service\n");
  box.write("sys/fs/cgroup/jobs.slice/memory.max", "1073741824\n");
  box.write("sys/fs/cgroup/jobs.slice/cpu.max", "max 100000\n");
  box.write("sys/fs/cgroup/jobs.slice/nightly.service/memory.max", "max\n");
  box.write("sys/fs/cgroup/jobs.slice/nightly.service/cpu.max", "250000 100000\n");
  box.write("sys/fs/cgroup/other.slice/memory.max", "4096\n");
  CHECK(cgroup_limits(box.path("")).ram == kGibibyte);
  CHECK(cgroup_limits(box.path("")).cpus == 3);
  box.write("sys/fs/cgroup/jobs.slice/nightly.service/memory.high", "536870912\n");
  CHECK(cgroup_limits(box.path("")).ram == kGibibyte / 2);
}

TEST_CASE("cgroup v1 limits are found in a container that sees only its own group") {
  const Sandbox box;
  CHECK(cgroup_limits(box.path("")).ram == Machine::kUnlimited);
  box.write("proc/self/cgroup", "5:cpuset:/box/1\n4:memory:/box/1\n3:cpu,cpuacct:/box/1\n0::/\n");
  box.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "268435456\n");
  box.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  box.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  CHECK(cgroup_limits(box.path("")).ram == 256 * kMiB);
  CHECK(cgroup_limits(box.path("")).cpus == Machine::kUnlimited);
  box.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  CHECK(cgroup_limits(box.path("")).cpus == 1);
}

TEST_CASE("the allowance follows the machine and the settings") {
  const Machine machine{.ram = 8 * kGibibyte, .cpus = 32};
  Settings settings;
  CHECK(allowance_for(settings, machine, 0).cap == 2 * kGibibyte);
  CHECK(allowance_for(settings, machine, 0).threads == 32);
  CHECK(allowance_for(settings, {.ram = 8 * kGibibyte, .address_space = kGibibyte}, 0).cap == 256 * kMiB);
  CHECK(allowance_for(settings, {.ram = 64 * kMiB}, 0).cap == kMinimumMemory);
  CHECK_FALSE(allowance_for(settings, machine, 5 * kGibibyte).direct_io);
  CHECK(allowance_for(settings, machine, 7 * kGibibyte).direct_io);

  settings.memory = 100 * kGibibyte;
  CHECK(allowance_for(settings, machine, 0).cap == 6 * kGibibyte);
  settings.memory = kMinimumMemory;
  settings.threads = 16;
  CHECK(allowance_for(settings, machine, 0).threads == 2);
  settings.checkpoint_every = -1;
  CHECK_THROWS_AS(allowance_for(settings, machine, 0), UsageError);
  settings.checkpoint_every.reset();
  settings.memory = kMinimumMemory - 1;
  CHECK_THROWS_AS(allowance_for(settings, machine, 0), UsageError);
}

TEST_CASE("buffers are zeroed, aligned and counted") {
  Budget budget(16 * kMiB);
  for (const std::size_t size : {std::size_t{1}, kDiskPage, 100 * kKiB + 1, 5 * kMiB + 1}) {
    Buffer<char> buffer(budget, size);
    CHECK(budget.available() == budget.total() - size);
    CHECK(reinterpret_cast<std::uintptr_t>(buffer.data()) % (size < kDiskPage ? 64 : kDiskPage) == 0);
    CHECK(std::all_of(buffer.begin(), buffer.end(), [](char each) { return each == 0; }));
    std::fill(buffer.begin(), buffer.end(), 'x');
    buffer = {};
    CHECK(budget.available() == budget.total());
  }
  CHECK(budget.peak() == 5 * kMiB + 1);
  CHECK_THROWS_AS(Allocation(budget, std::size_t{1} << 60), IoError);
  CHECK(budget.available() == budget.total());
}

TEST_CASE("all workers run at once, and each task runs once") {
  const Sandbox box;
  Context context(box.roomy(4));
  for (std::uint64_t tasks = 0; tasks < 200; ++tasks) {
    std::latch all_here(4);
    std::atomic<unsigned> seen = 0;
    context.parallel([&](unsigned worker) {
      seen |= 1U << worker;
      all_here.arrive_and_wait();
    });
    REQUIRE(seen == 15);
    std::vector<int> runs(tasks);
    context.for_each(tasks, [&](unsigned, std::uint64_t task) { ++runs[task]; });
    REQUIRE(runs == std::vector<int>(tasks, 1));
  }
}

TEST_CASE("one worker's failure stops the others and is the one thrown") {
  const Sandbox box;
  Context context(box.roomy(3));
  const auto one_fails = [&](unsigned worker) {
    if (worker == 2) throw InputError("the cause");
    while (true) context.check();
  };
  CHECK_THROWS_AS(context.parallel(one_fails), InputError);
  CHECK_NOTHROW(context.check());
  CHECK_THROWS_AS(context.parallel([&](unsigned) { context.parallel([](unsigned) {}); }), std::logic_error);
}

TEST_CASE("progress tells the whole run's time, from a fixed number of rounds or the rate of convergence") {
  const Sandbox box;
  Settings settings = box.roomy();
  std::optional<double> left;
  settings.on_progress = [&](const Progress& progress) { left = progress.seconds_left; };
  Context context(settings);
  const auto left_in_round_3 = [&](std::uint64_t last, double tolerance) {
    context.expect_rounds(last, tolerance);
    context.phase("rounds", "nodes", 1, 3);
    return left;
  };
  CHECK_FALSE(left_in_round_3(10, 0));
  for (const double change : {1.0, 0.1}) context.add_round({.seconds = 60, .change = change});
  CHECK(left_in_round_3(10, 0) == 8 * 60);
  CHECK(left_in_round_3(10, 2e-5) == 4 * 60);
  CHECK(left_in_round_3(10, 1e-30) == 8 * 60);
  context.phase("write");
  CHECK_FALSE(left);
}

TEST_CASE("phases add up by name, and endless rounds neither pile up nor flood the callback") {
  const Sandbox box;
  Settings settings = box.roomy();
  std::vector<std::uint64_t> reported;
  settings.on_progress = [&](const Progress& progress) { reported.push_back(progress.round); };
  Context context(settings);
  for (std::uint64_t round = 1; round <= 12'000; ++round) {
    context.phase(round % 2 == 1 ? "map" : "reduce", "nodes", 1, round);
    context.advance(1);
    context.add_round({.active = 1});
  }
  const Stats stats = context.finish();
  REQUIRE(stats.seconds.size() == 2);
  CHECK(stats.seconds[0].first == "map");
  CHECK(stats.rounds.size() == 10'000);
  CHECK(stats.rounds.back().active == 2'001);
  CHECK(stats.peak_rss_bytes > kMiB);
  CHECK(std::count(reported.begin(), reported.end(), 3) > 0);
  CHECK(reported.size() < 6'000);
}

}  // namespace
}  // namespace graphmill::test
