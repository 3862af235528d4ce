// The weights and times of a graph that has none.
#include <array>

#include "graphmill/detail/program_kernel.hpp"
#include "store/block.hpp"

namespace graphmill::detail {
namespace {

template <int Value>
constexpr auto kUniformColumn = [] {
  std::array<double, kMaxBlockArcs> column{};
  column.fill(Value);
  return column;
}();

}  // namespace

const double* const kUnitWeights = kUniformColumn<1>.data();
const double* const kZeroTimes = kUniformColumn<0>.data();

}  // namespace graphmill::detail
