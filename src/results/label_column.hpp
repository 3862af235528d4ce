// The column `label`, which follows `node` in every result of a graph that has labels.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "results/id_join.hpp"
#include "store/labels.hpp"

namespace graphmill {

// Labels come from a cache, like ids, until rows begin to wait; those that do not ascend then come from a join.
class LabelColumn {
 public:
  // `node_column` is where rows have the node. It takes `memory`, and under 1 MiB more.
  LabelColumn(Context& context, const Store& store, std::size_t node_column, std::size_t memory);

  [[nodiscard]] std::size_t node_column() const { return node_column_; }
  // `cells` with the label of `node` put in. They last until the next call.
  std::span<const Value> with_label(std::span<const Value> cells, Ordinal node);
  [[nodiscard]] bool cache_fails() const;

  // After this, ask() for the node of each row, then answer(), then call with_label() for the same nodes.
  void begin_join();
  void ask(Ordinal node);
  void answer();

 private:
  bool ascends(Ordinal node);

  Context* context_;
  const Store* store_;
  std::size_t node_column_;
  std::size_t memory_;
  std::unique_ptr<LabelLookup> lookup_;
  std::unique_ptr<IdJoin> join_;
  Ordinal highest_{};
  std::uint64_t rows_ = 0;
  std::vector<Value> cells_;
  std::string text_;
};

}  // namespace graphmill
