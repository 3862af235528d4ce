// A result whose rows are lists of nodes. Their items are added in any order, and sorted with their ids.
#pragma once

#include <optional>
#include <vector>

#include "external/text_sorter.hpp"
#include "graphmill/rows.hpp"
#include "graphmill/sorter.hpp"
#include "store/ids.hpp"

namespace graphmill {

class ListRows {
 public:
  // No list is longer than `longest`. It takes `memory`, and under 1 MiB for each thread.
  ListRows(Context& context, const Store& store, std::uint64_t longest, std::size_t memory);

  // From all threads at once, and quickly while each one's nodes ascend. `list` times `longest` is under 2^63, and a
  // list's positions count from 0 without gaps.
  void add(unsigned worker, std::uint64_t list, std::uint64_t position, Ordinal node) {
    const Value id = lookups_[worker].ids.id(node);
    const std::uint64_t key = list << position_bits_ | position;
    if (integers_) {
      integers_->push({key, std::get<IntegerId>(id)}, worker);
    } else {
      names_->push({text_of_number(big_endian(key))}, {std::get<std::string_view>(id)}, worker);
    }
  }

  // A row for each list, in order, as the phase "write": its first node as `node`, and then the list. Each node in turn
  // must be the first of equally many.
  void write(std::string_view column, std::uint64_t lists, RowSink& rows);

 private:
  struct Item {
    std::uint64_t key;
    IntegerId id;
  };
  struct alignas(64) Lookup {
    IdLookup ids;
  };

  [[nodiscard]] bool continues(std::uint64_t key, std::size_t size) const {
    return key % (std::uint64_t{1} << position_bits_) == size;
  }
  void take_integers(std::vector<Value>& items);
  void take_names(std::vector<Value>& items, std::span<char> text);

  Context* context_;
  const Store* store_;
  unsigned position_bits_;
  std::size_t memory_;
  std::vector<Lookup> lookups_;
  std::optional<Sorter<Item>> integers_;
  std::optional<TextSorter> names_;
};

}  // namespace graphmill
