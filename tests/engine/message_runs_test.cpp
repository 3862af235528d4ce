#include <random>

#include "engine/message_run_reader.hpp"
#include "support/catch.hpp"
#include "support/sandbox.hpp"

namespace graphmill::test {
namespace {

TEST_CASE("runs are merged in several passes and give back each bin's messages") {
  const Sandbox sandbox;
  Context context(sandbox.cramped());
  constexpr std::size_t kBins = 4;
  const Buffer<std::byte> room(context.budget(), kMiB);
  std::deque<MessageRuns> files;
  MessageRuns& runs = files.emplace_back(context, sizeof(std::uint64_t), 100);
  std::array<std::vector<std::pair<Node, std::uint64_t>>, kBins> expected;
  std::mt19937_64 random(2);  // NOLINT(cert-*): the seed is fixed on purpose
  for (int run = 0; run < 40; ++run) {
    for (auto& bin : expected) {
      std::vector<Node> targets(random() % 300);
      std::vector<std::uint64_t> messages(targets.size());
      for (std::size_t i = 0; i < targets.size(); ++i)
        bin.emplace_back(targets[i] = random() % 5000, messages[i] = random() >> 20);
      const auto size = static_cast<std::uint32_t>(targets.size());
      if (size > 0) runs.add_frame({targets.data(), reinterpret_cast<std::byte*>(messages.data()), size, size});
      runs.end_bin();
    }
    runs.end_run(room.span());
  }
  REQUIRE(runs.runs().front().level == 3);
  REQUIRE(runs.runs().size() == 4);  // 40 is 1111 in base 3

  // Memory for none of its reads, for some, or for all.
  const std::span<std::byte> lent = room.span().first(GENERATE(0, 16 * kKiB, kMiB));
  MessageRunReader reader(context, sizeof(std::uint64_t), GENERATE(70, 100000), lent);
  for (std::size_t bin = 0; bin < kBins; ++bin) {
    std::vector<std::pair<Node, std::uint64_t>> found;
    reader.read_bin(files, bin, [&](const detail::Bin& frame) {
      for (std::size_t i = 0; i < frame.size; ++i)
        found.emplace_back(frame.targets[i], reinterpret_cast<const std::uint64_t*>(frame.messages)[i]);
    });
    REQUIRE(found == expected[bin]);
  }
}

TEST_CASE("a short last run does not have the long ones merged") {
  const Sandbox sandbox;
  Context context(sandbox.cramped());
  const Buffer<std::byte> room(context.budget(), kMiB);
  MessageRuns runs(context, sizeof(std::uint64_t), 100);
  std::vector<Node> targets(4096);
  std::vector<std::uint64_t> messages(targets.size());
  std::ranges::generate(messages, std::mt19937_64(3));  // NOLINT(cert-*): the seed is fixed on purpose
  for (const std::uint32_t size : {4096, 4096, 4096, 1}) {
    for (int frame = 0; frame < 3; ++frame) {
      runs.add_frame({targets.data(), reinterpret_cast<std::byte*>(messages.data()), size, size});
    }
    runs.end_bin();
    runs.end_run(room.span());
  }
  CHECK(runs.runs().size() == 4);
}

TEST_CASE("a level of long runs is listed in the memory that other levels leave") {
  const Sandbox sandbox;
  Context context(sandbox.cramped());
  const Buffer<std::byte> room(context.budget(), kMiB);
  MessageRuns runs(context, sizeof(std::uint64_t), 64 * kKiB);
  constexpr std::uint32_t kSize = 4096;
  constexpr std::size_t kRuns = 1500;  // their lists take over 64 KiB
  std::vector<Node> targets(kSize);
  std::vector<std::uint64_t> messages(kSize);
  std::ranges::generate(messages, std::mt19937_64(4));  // NOLINT(cert-*): the seed is fixed on purpose
  for (std::size_t run = 0; run < kRuns; ++run) {
    runs.add_frame({targets.data(), reinterpret_cast<std::byte*>(messages.data()), kSize, kSize});
    runs.end_bin();
    runs.end_run(room.span());
  }
  CHECK(runs.runs().size() == kRuns);
}

}  // namespace
}  // namespace graphmill::test
