#include "io/checkpoint.hpp"

#include "external/spool.hpp"
#include "graphmill/graph.hpp"
#include "helpers.hpp"
#include "number_job.hpp"

namespace graphmill::test {
namespace {

TEST_CASE("a job resumes from its last checkpoint, and leaves nothing once it is done") {
  const Sandbox box;
  {
    NumberJob first(box.roomy());
    CHECK(first.resume() == 0);
    CHECK_FALSE(first.checkpoints.due());
    CHECK(names_in(box.scratch()).empty());
    first.save(1);
    first.save(2);
    CHECK_THROWS_AS(first.checkpoints.save(8, [](CheckpointWriter&) { throw Cancelled(); }), Cancelled);
  }
  CHECK(NumberJob(box.roomy(), "another job").resume() == 0);
  NumberJob second(box.roomy());
  CHECK(second.resume() == 2);
  CHECK(second.context.finish().resumed_from_round == 7);
  second.checkpoints.remove();
  CHECK(names_in(box.scratch()).empty());
}

TEST_CASE("a checkpoint is dropped on request, or if its pages are of another size") {
  const Sandbox box;
  NumberJob(box.roomy()).save(1);
  Settings settings = box.cramped();
  if (GENERATE(false, true)) {
    settings = box.roomy();
    settings.restart = true;
  }
  CHECK(NumberJob(settings).resume() == 0);
  CHECK(names_in(box.scratch()).empty());
}

TEST_CASE("a checkpoint that is damaged or cut anywhere is reported and not used") {
  const Sandbox box;
  const FaultyDisk without_syncs;
  NumberJob(box.roomy()).save(1);
  const std::filesystem::path home = box.scratch() / checkpoint_home_name();
  const std::filesystem::path file = home / names_in(home).at(0);
  const std::string whole = read_file(file);
  const bool cut = GENERATE(false, true);
  for (std::size_t i = 0; i < whole.size(); ++i) {
    std::string damaged = whole;
    damaged[i] = static_cast<char>(damaged[i] ^ (1 << i % 8));
    NumberJob(box.roomy()).save(1);
    box.write(file.native(), cut ? whole.substr(0, i) : damaged);
    NumberJob run(box.roomy());
    REQUIRE(run.resume() == 0);
    REQUIRE(mentions(run.warnings, "damaged"));
  }
  CHECK(names_in(box.scratch()).empty());
}

TEST_CASE("a live run's checkpoint is left alone by a second run and by clean") {
  const Sandbox box;
  {
    NumberJob first(box.roomy());
    first.save(1);
    NumberJob second(box.roomy());
    CHECK(second.resume() == 0);
    second.save(2);
    second.checkpoints.remove();
    CHECK(clean(box.roomy()).entries == 0);
  }
  CHECK(NumberJob(box.roomy()).resume() == 1);
  CHECK(clean(box.roomy()).entries == 1);
  CHECK(names_in(box.scratch()).empty());
}

TEST_CASE("checkpoints are never kept in a folder that others can reach") {
  const Sandbox box;
  const std::filesystem::path home = box.scratch() / checkpoint_home_name();
  if (GENERATE(false, true)) {
    std::filesystem::create_directory(home);
    std::filesystem::permissions(home, std::filesystem::perms::all);
  } else {
    std::filesystem::create_directory(box.path("elsewhere"));
    std::filesystem::permissions(box.path("elsewhere"), std::filesystem::perms::owner_all);
    std::filesystem::create_directory_symlink(box.path("elsewhere"), home);
  }
  NumberJob run(box.roomy());
  run.save(1);
  CHECK(mentions(run.warnings, "private"));
  CHECK(names_in(home).empty());
}

TEST_CASE("a spool survives a checkpoint") {
  const Sandbox box;
  std::vector<std::uint32_t> records(100'000);
  std::generate(records.begin(), records.end(), std::minstd_rand(1));
  {
    NumberJob first(box.roomy());
    Spool<std::uint32_t> spool(first.context);
    spool.append(records);
    spool.finish();
    first.checkpoints.save(1, [&](CheckpointWriter& out) { spool.save(out); });
  }
  Settings settings = box.roomy();
  settings.direct_io = true;
  NumberJob second(settings);
  std::vector<std::uint32_t> loaded;
  second.checkpoints.resume([&](CheckpointReader& in) {
    for (auto reader = Spool<std::uint32_t>::load(second.context, in).read(); !reader.empty(); reader.pop()) {
      loaded.push_back(reader.front());
    }
  });
  CHECK(loaded == records);
}

}  // namespace
}  // namespace graphmill::test
