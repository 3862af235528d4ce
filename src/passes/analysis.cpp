#include "passes/analysis.hpp"

#include "graphmill/error.hpp"

namespace graphmill {

bool Analysis::use_weights(const WeightUse& use) {
  if (const double least = store().weights().least; least < 0 && !use.if_negative.empty()) {
    throw InputError(
        fmt::format("the graph has a negative weight ({}), and this analysis needs weights of 0 or more; {}", least,
                    use.if_negative));
  }
  return info().weighted;
}

void Analysis::write(const NodeFile& states, const NodeRows& layout, RowSink& rows) {
  write_node_rows(context(), store(), states, layout, row_options_, rows);
}

double Analysis::write(EdgeRows& edges, std::string_view value_column, RowSink& rows) {
  return edges.write(store(), value_column, row_options_, rows);
}

}  // namespace graphmill
