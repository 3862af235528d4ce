#include <random>
#include <utility>
#include <vector>

#include "graphmill/detail/program_kernel.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

struct Sum {
  using State = std::uint64_t;
  using Message = std::uint64_t;
  static constexpr Message kNothing = 0;

  static Activity start(State& /*sum*/, const Vertex& /*vertex*/) { return Activity::idle; }
  static void map(State sum, const Edges& out, auto& emit) { emit(out, sum); }
  static Message combine(Message a, Message b) { return a + b; }
  static Activity reduce(State& sum, Message more) {
    sum += more;
    return Activity::idle;
  }
};

using Letters = std::vector<std::pair<Node, Sum::Message>>;

// Keeps all that each window's bin was given. Every bin is followed by one place that must stay untouched.
class KeepingOutbox final : public detail::Outbox {
 public:
  KeepingOutbox(std::size_t windows, unsigned bits, std::uint32_t capacity)
      : targets_(windows, std::vector<Node>(capacity + 1, kNoNode)),
        messages_(windows, std::vector<Sum::Message>(capacity + 1)),
        kept_(windows) {
    for (std::size_t window = 0; window < windows; ++window) {
      bins_.push_back({.targets = targets_[window].data(),
                       .messages = reinterpret_cast<std::byte*>(messages_[window].data()),
                       .capacity = capacity});
    }
    window_bits = bits;
    bins = bins_.data();
  }

  void make_space(detail::Bin& bin) override {
    const std::size_t window = &bin - bins;
    REQUIRE(targets_[window].back() == kNoNode);
    for (std::size_t i = 0; i < bin.size; ++i) kept_[window].emplace_back(targets_[window][i], messages_[window][i]);
    bin.size = 0;
  }

  const std::vector<Letters>& finish() {
    for (detail::Bin& bin : bins_) make_space(bin);
    return kept_;
  }

 private:
  std::vector<std::vector<Node>> targets_;
  std::vector<std::vector<Sum::Message>> messages_;
  std::vector<detail::Bin> bins_;
  std::vector<Letters> kept_;
};

TEST_CASE("slots move to the bins of their windows, across the ends of bins and windows") {
  constexpr std::size_t kWindows = 8;
  const unsigned bits = GENERATE(5U, 29U);
  const std::uint32_t capacity = GENERATE(1U, 7U, 32U, 100U);
  const unsigned percent_full = GENERATE(10U, 70U, 100U);
  const std::size_t count = GENERATE(1, 32, 100);
  const Node short_of_window = GENERATE(0U, 1U, 20U);
  const Node first = (Node{4} << bits) - short_of_window;

  std::mt19937 random(count + percent_full);
  std::vector<Sum::Message> slots(count);
  std::vector<Letters> expected(kWindows);
  for (std::size_t i = 0; i < count; ++i) {
    if (random() % 100 >= percent_full) continue;
    slots[i] = std::uint64_t{random()} + 1;
    expected[(first + i) >> bits].emplace_back(first + i, slots[i]);
  }

  const Sum program;
  KeepingOutbox outbox(kWindows, bits, capacity);
  detail::ProgramKernel(program).post(reinterpret_cast<std::byte*>(slots.data()), first, count, outbox);
  REQUIRE(outbox.finish() == expected);
  REQUIRE(slots == std::vector<Sum::Message>(count, Sum::kNothing));
}

}  // namespace
}  // namespace graphmill::test
