#include "results/label_column.hpp"

namespace graphmill {

LabelColumn::LabelColumn(Context& context, const Store& store, std::size_t node_column, std::size_t memory)
    : context_(&context),
      store_(&store),
      node_column_(node_column),
      memory_(memory),
      lookup_(std::make_unique<LabelLookup>(context, store, memory)) {}

std::span<const Value> LabelColumn::with_label(std::span<const Value> cells, Ordinal node) {
  Value label = std::string_view();
  if (node != kNoOrdinal) label = join_ && !ascends(node) ? join_->next(text_) : Value(lookup_->label(node));
  cells_.assign(cells.begin(), cells.end());
  cells_.insert(cells_.begin() + static_cast<std::ptrdiff_t>(node_column_) + 1, label);
  ++rows_;
  return cells_;
}

bool LabelColumn::cache_fails() const {
  return lookup_->blocks_read() > 2 * lookup_->blocks() + rows_ / kCellsPerBlockRead;
}

void LabelColumn::begin_join() {
  lookup_.reset();
  lookup_ = std::make_unique<LabelLookup>(*context_, *store_);
  join_ = std::make_unique<IdJoin>(*context_, true, memory_);
}

void LabelColumn::ask(Ordinal node) {
  if (node != kNoOrdinal && !ascends(node)) join_->ask(node);
}

void LabelColumn::answer() {
  join_->answer([this](Ordinal node) { return Value(lookup_->label(node)); });
  highest_ = {};
}

bool LabelColumn::ascends(Ordinal node) {
  if (node < highest_) return false;
  highest_ = node;
  return true;
}

}  // namespace graphmill
