// Finds the ids, or the labels, of any number of ordinals within fixed memory: it sorts the probes by ordinal, joins
// them with the ids in one pass, and sorts the results back.
#pragma once

#include <cstdint>
#include <optional>

#include "external/text_sorter.hpp"
#include "graphmill/sorter.hpp"
#include "results/packed_values.hpp"
#include "store/store.hpp"

namespace graphmill {

enum class NodeText : std::uint32_t { id, label };

class IdJoin {
 public:
  IdJoin(Context& context, const Store& store, std::size_t memory)
      : context_(&context), store_(&store), memory_(memory), probes_(context, std::max<std::size_t>(memory, 1)) {}

  void probe(NodeText wanted, Ordinal node) { probes_.push({wanted, node, probed_++}); }
  // Ends the probes. Meanwhile each thread takes an IdLookup and a LabelLookup more.
  void join();
  // The results, in the order of the probes, each as PackedValues has it. It lasts until the next pop().
  [[nodiscard]] std::string_view front() const { return results_->front().value; }
  void pop() { results_->pop(); }

 private:
  struct Probe {
    NodeText wanted;
    Ordinal node;
    std::uint64_t number;
  };

  Context* context_;
  const Store* store_;
  std::size_t memory_;
  std::uint64_t probed_ = 0;
  Sorter<Probe> probes_;
  std::optional<TextSorter> results_;
};

}  // namespace graphmill
