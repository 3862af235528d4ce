#include <fcntl.h>

#include <set>

#include "helpers.hpp"
#include "io/async_read.hpp"
#include "io/scratch_file.hpp"
#include "io/scratch_space.hpp"

namespace graphmill::test {
namespace {

TEST_CASE("scratch files give back what was appended, at any alignment") {
  const Sandbox box;
  Settings settings = GENERATE(false, true) ? box.cramped(3) : box.roomy(3);
  settings.direct_io = GENERATE(false, true);
  const std::size_t memory = GENERATE(0, 5000);
  Context context(settings);
  std::atomic<int> wrong = 0;
  context.parallel([&](unsigned worker) {
    std::mt19937_64 random(worker);
    const std::string all = noise(600 * kKiB, worker);
    ScratchFile file(context, memory);
    for (int life = 0; life < 2; ++life, file.clear()) {
      for (std::size_t size = 0; size < all.size() / 2;) {
        const std::string_view piece = std::string_view(all).substr(size + life, random() % (4 << random() % 16));
        wrong += file.append(bytes_of(piece)) == size ? 0 : 1;
        size += piece.size();
        const std::size_t offset = random() % (size + 1);
        const std::size_t length = std::min(size - offset, random() % 20'000);
        wrong += read_range(context, file, offset, length) == all.substr(offset + life, length) ? 0 : 1;
      }
      wrong += read_range(context, file, 0, file.size()) == all.substr(life, file.size()) ? 0 : 1;
    }
  });
  CHECK(wrong == 0);
  CHECK(names_in(box.scratch()).empty());
}

TEST_CASE("a scratch file can be read while it grows") {
  const Sandbox box;
  Settings settings = box.cramped(2);
  settings.direct_io = GENERATE(false, true);
  Context context(settings);
  const std::string all = noise(200'000, 1);
  ScratchFile file(context);
  std::string copy;
  context.parallel([&](unsigned worker) {
    if (worker == 0) {
      while (file.size() < all.size()) file.append(bytes_of(all).subspan(file.size(), 1000));
      return;
    }
    for (AsyncRead read(context, all.size()); copy.size() < all.size(); context.check()) {
      read.start(file, copy.size(), file.size() - copy.size());
      copy += text_of(read.finish());
    }
  });
  CHECK(copy == all);
}

TEST_CASE("direct reads borrow extents, and take their own memory when those run out") {
  const Sandbox box;
  Settings settings = box.roomy(1);
  settings.direct_io = GENERATE(false, true);
  Context context(settings);
  constexpr std::size_t kSize = 50'000;
  constexpr std::size_t kReads = 8;
  const std::string all = noise(kReads * kSize, 4);
  ScratchFile file(context);
  file.append(bytes_of(all));
  for (int turn = 0; turn < 2; ++turn) {
    std::vector<AsyncRead> reads;
    for (std::size_t i = 0; i < kReads; ++i) {
      const std::size_t before = context.spare();
      reads.emplace_back(context, kSize, TransferBuffer::Length::extent).start(file, i * kSize, kSize);
      const bool borrows = *settings.direct_io && i < 6;
      CHECK((context.spare() == before) == borrows);
      CHECK(reads.back().capacity() == (borrows ? context.extent_bytes() : kSize));
    }
    for (std::size_t i = 0; i < kReads; ++i) CHECK(text_of(reads[i].finish()) == all.substr(i * kSize, kSize));
  }
}

TEST_CASE("discarded scratch space is used again") {
  const Sandbox box;
  Settings settings = box.roomy();
  settings.direct_io = GENERATE(false, true);
  Context context(settings);
  ScratchFile queue(context);
  const std::string pieces = noise(100'200, 2);
  const std::size_t size = 100'000;
  for (std::size_t i = 0; i < 200; ++i) {
    queue.append(bytes_of(pieces).subspan(i, size));
    if (i < 2) continue;
    REQUIRE(read_range(context, queue, (i - 2) * size, size) == pieces.substr(i - 2, size));
    queue.discard((i - 2) * size, size);
  }
  const Stats stats = context.finish();
  CHECK(stats.bytes_written == 200 * size);
  CHECK(stats.peak_scratch_bytes >= 3 * size);
  CHECK(stats.peak_scratch_bytes <= 2 * kMiB);
}

TEST_CASE("scratch is striped over its folders, also where unnamed files are unknown") {
  const Sandbox box;
  Settings settings = box.cramped();
  std::filesystem::create_directory(box.path("second"));
  settings.scratch.push_back(box.path("second"));
  FaultyDisk disk;
  std::set<int> written;
  disk.before = [&](const DiskCall& call) {
    if (call.operation == "write") written.insert(call.file);
    return call.operation == "open" && (call.flags & O_TMPFILE) == O_TMPFILE ? EOPNOTSUPP : 0;
  };
  Context context(settings);
  ScratchFile file(context);
  file.append(bytes_of(noise(50'000, 3)));
  CHECK(read_range(context, file, 0, 50'000) == noise(50'000, 3));
  CHECK(written.size() == 2);
  CHECK(names_in(box.scratch()).empty());
  CHECK(names_in(box.path("second")).empty());
}

TEST_CASE("want of scratch space is reported with the folder and the remedy") {
  const Sandbox box;
  Settings settings = box.roomy();
  settings.direct_io = GENERATE(false, true);
  FaultyDisk disk;
  disk.before = [](const DiskCall& call) { return call.operation == "write" ? ENOSPC : 0; };
  Context context(settings);
  const std::string full = message_of<IoError>([&] {
    ScratchFile file(context);
    file.append(bytes_of(noise(50'000, 4)));
    read_range(context, file, 0, 50'000);
  });
  const std::string foreseen = message_of<IoError>([&] { context.require_scratch(std::uint64_t{1} << 60); });
  settings.scratch = {box.scratch() / "missing"};
  const std::string missing = message_of<IoError>([&] { const Context other(settings); });
  for (const std::string& message : {full, foreseen, missing}) {
    CHECK(mentions(message, box.scratch().native()));
    CHECK(mentions(message, "--scratch"));
  }
  CHECK(mentions(full, "64.0 KiB"));
  CHECK(mentions(foreseen, "1.0 EiB"));
  CHECK_NOTHROW(context.require_scratch(1));
}

TEST_CASE("scratch that cannot hold the rest of a phase stops an import's reading, and is a warning elsewhere") {
  const Sandbox box;
  Settings settings = box.roomy(2);
  Names warnings;
  settings.on_warning = [&](std::string_view warning) { warnings.emplace_back(warning); };
  Context context(settings);
  constexpr std::int64_t kMoreThanAnyDisk = std::int64_t{1} << 56;
  // Each step is one of a hundred.
  const auto run = [&](std::string_view phase, const std::vector<std::int64_t>& growth) {
    context.phase(phase, "parts", 100);
    for (const std::int64_t bytes : growth) {
      context.scratch().count(bytes);
      context.advance(1);
    }
  };

  run("read", {0, 0, 0, 0, 0, 0, 0, 0, 0, 64 * kMiB});
  run("sort", {kMoreThanAnyDisk, 0, 0, 0, 64 * kMiB});
  run("rounds", {0, kMoreThanAnyDisk, 0, 0, 0});
  CHECK(warnings.empty());

  context.scratch().count(-2 * kMoreThanAnyDisk);  // an earlier peak hides nothing
  for (int round = 0; round < 2; ++round) run("rounds", {0, 0, 0, 0, kMoreThanAnyDisk});
  REQUIRE(warnings.size() == 1);
  CHECK(mentions(warnings[0], "not enough scratch space in " + box.scratch().native()));
  CHECK(message_of<IoError>([&] { run("read", {0, kMoreThanAnyDisk}); }).starts_with("not enough scratch space"));
}

}  // namespace
}  // namespace graphmill::test
