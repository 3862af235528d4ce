// A node's exposure is the chance that a random walk from it meets a source within so many steps.
#pragma once

#include <graphmill/graphmill.hpp>

namespace gm = graphmill;

// Run it against the edges, so that each node receives the exposures of those that it points to.
struct Exposure {
  struct Message {
    gm::Fixed sum;
    std::uint64_t count;
  };
  using State = double;
  static constexpr Message kNothing{};
  static constexpr std::array<std::string_view, 1> kColumns{"exposure"};

  std::uint64_t steps = 10;

  static gm::Activity start(double& exposure, const gm::Vertex& vertex) {
    exposure = vertex.source ? 1 : 0;
    return gm::Activity::active;
  }
  static void map(double exposure, const gm::Edges& edges, auto& emit) { emit(edges, {gm::Fixed(exposure), 1}); }
  static Message combine(const Message& a, const Message& b) { return {a.sum + b.sum, a.count + b.count}; }
  static constexpr bool kEveryNode = true;
  static gm::Activity reduce(double& exposure, const Message& received) {
    if (exposure < 1 && received.count > 0) exposure = received.sum.real() / static_cast<double>(received.count);
    return gm::Activity::active;
  }
  [[nodiscard]] bool done(const gm::Totals& totals) const { return totals.rounds == steps; }
  static std::array<gm::Cell, 1> row(double exposure) { return {exposure}; }
};
