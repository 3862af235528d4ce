#include "passes/analysis.hpp"

#include "graphmill/error.hpp"

namespace graphmill {

bool Analysis::use_weights(const WeightUse& use) {
  if (const double least = store().weights().least; least < 0 && !use.if_negative.empty()) {
    throw InputError(
        fmt::format("the graph has a negative weight ({}), and this analysis needs weights of 0 or more; {}", least,
                    use.if_negative));
  }
  const bool has_weights = info().weighted;
  // Counts of repeats are weights that the input did not have.
  if (const Reading& reading = info().reading; !reading.weight_doubt.empty() && reading.weighted == has_weights) {
    context().warn(reading.weight_doubt);
  } else if (use.by_option && !has_weights) {
    context().warn(
        "--weighted changes nothing, since the graph has no weights; import takes them with --weight-column");
  }
  return has_weights;
}

void Analysis::write(const NodeFile& states, const NodeRows& layout, RowSink& rows) {
  states.read_on_first_rank([&] { write_node_rows(context(), store(), states, layout, row_options_, rows); });
}

double Analysis::write(EdgeRows& edges, std::string_view value_column, RowSink& rows) {
  return edges.write(store(), value_column, row_options_, rows);
}

}  // namespace graphmill
