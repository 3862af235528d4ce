#include "io/memory_plan.hpp"

#include <fmt/format.h>

#include <vector>

#include "graphmill/error.hpp"

namespace graphmill {

void divide_memory(Context& context, std::span<const Demand> demands, std::span<std::size_t> granted) {
  std::uint64_t least = 0;
  for (std::size_t i = 0; i < demands.size(); ++i) least += granted[i] = demands[i].least;
  if (const std::size_t available = context.budget().available(); least > available) {
    // An eighth more covers the parts of a larger cap that are set aside.
    const std::uint64_t cap = context.cap() + (least - available) / 7 * 8 + kMiB;
    throw UsageError(fmt::format("this graph needs --memory {}M or more here, with --threads {}", cap / kMiB + 1,
                                 context.threads()));
  }
  // What a part cannot use goes to the others, in another turn.
  for (std::uint64_t left = spare_after(context, least);;) {
    std::uint64_t weights = 0;
    for (std::size_t i = 0; i < demands.size(); ++i) weights += granted[i] < demands[i].most ? demands[i].weight : 0;
    if (weights == 0 || left < weights) return;
    const std::uint64_t unit = left / weights;
    for (std::size_t i = 0; i < demands.size(); ++i) {
      const std::uint64_t more =
          std::min(unit * demands[i].weight, demands[i].most - std::min(demands[i].most, granted[i]));
      granted[i] += more;
      left -= more;
    }
  }
}

}  // namespace graphmill
