// A position in a stored graph's ids, for joining them with those of another.
#pragma once

#include <string_view>
#include <type_traits>
#include <utility>

#include "store/ids.hpp"

namespace graphmill {

// Id is std::uint64_t or std::string_view, as the graph has them. Movable.
template <class Id>
class IdCursor {
 public:
  // In the order of the ordinals. A name lasts until pop().
  using Key = std::pair<Side, Id>;

  IdCursor(Context& context, const Store& store)
      : scan_(context, store), left_nodes_(store.ids().record.left_nodes), block_(scan_.next_block()) {}

  [[nodiscard]] bool empty() const { return block_ == nullptr; }
  [[nodiscard]] Key key() const {
    const Side side = block_->first < left_nodes_ ? Side::left : Side::right;
    if constexpr (std::is_integral_v<Id>) {
      return {side, block_->words[at_]};
    } else {
      return {side, block_->name(at_)};
    }
  }
  [[nodiscard]] unsigned node_class() const { return block_->classes[at_]; }
  [[nodiscard]] Node node() const { return block_->nodes[at_]; }
  void pop() {
    if (++at_ < block_->count) return;
    block_ = scan_.next_block();
    at_ = 0;
  }
  // Goes on to `wanted`, or past where it would be. Returns whether the graph has it.
  bool seek(const Key& wanted) {
    while (!empty() && key() < wanted) pop();
    return !empty() && key() == wanted;
  }

 private:
  IdScan scan_;
  std::uint64_t left_nodes_;
  const IdBlock* block_;
  std::uint32_t at_ = 0;
};

// Calls use(Id{}) with the type of a graph's ids.
template <class Use>
auto with_id_type(const Store& store, const Use& use) {
  return store.info().named ? use(std::string_view{}) : use(std::uint64_t{});
}

}  // namespace graphmill
