// Reads inputs into a sink that checks what every reader promises.
#pragma once

#include <algorithm>
#include <cmath>

#include "formats/edge_source.hpp"
#include "formats/printable.hpp"
#include "fuzz.hpp"
#include "graphmill/error.hpp"
#include "support/sandbox.hpp"

namespace graphmill::fuzz {

// A few bytes can declare billions of nodes, or decompress to as many rows.
inline constexpr std::size_t kMostIds = 20000;
struct Enough : std::exception {};

class CheckingSink final : public EdgeSink {
 public:
  explicit CheckingSink(const Reading& reading) : reading_(reading) {}

  void add_edges(unsigned /*worker*/, const EdgeBatch& edges) override {
    const std::size_t count = edges.sources.size();
    promise(edges.targets.size() == count, "each edge has two ends");
    check(edges.weights, reading_.weighted ? count : 0);
    check(edges.times, reading_.timed ? count : 0);
    check(edges.sources);
    check(edges.targets);
  }
  void add_nodes(unsigned /*worker*/, const IdSpan& nodes, Side side) override {
    promise(side == Side::left || reading_.bipartite, "only a bipartite graph has a right side");
    check(nodes);
  }

 private:
  static void check(std::span<const double> numbers, std::size_t count) {
    const auto is_plain = [](double x) { return std::isfinite(x) && (x != 0 || !std::signbit(x)); };
    promise(numbers.size() == count && std::ranges::all_of(numbers, is_plain), "numbers are finite and never -0");
  }
  void check(const IdSpan& ids) {
    promise(reading_.named ? ids.integers.empty() : ids.names.empty(), "ids are of one kind");
    for (const std::string_view name : ids.names) {
      promise(!name.empty() && name.size() <= kMaxNameBytes && is_utf8(name), "a name is UTF-8 within the limit");
    }
    seen_ += ids.size();
    if (seen_ > kMostIds) throw Enough();
  }

  const Reading& reading_;
  std::size_t seen_ = 0;
};

template <class Read>
void expect_clean_ending(const Read& read) {
  try {
    read();
  } catch (const InputError& error) {
    promise(printable(error.what()) == error.what(), "a message is printable");
  } catch (const UsageError& error) {
    promise(printable(error.what()) == error.what(), "a message is printable");
  } catch (const Enough&) {  // no finding
  }
}

inline void read_checked(Context& context, const Inputs& inputs, const ImportOptions& options) {
  expect_clean_ending([&] {
    const std::unique_ptr<EdgeSource> source = EdgeSource::open(context, inputs, options);
    CheckingSink sink(source->reading());
    source->read(sink);
  });
}

}  // namespace graphmill::fuzz
