// A private copy of a graph in paged arrays: for each node a state and a list of arcs, all of which may change.
#pragma once

#include <cstdint>
#include <type_traits>

#include "external/paged_array.hpp"
#include "graphmill/types.hpp"

namespace graphmill {

struct NoState {};

// The positions of a node's arcs.
struct ArcRange {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;

  [[nodiscard]] std::uint64_t size() const { return end - begin; }
};

template <class Arc, class State = NoState>
struct ArcTable {
  struct Record {
    std::uint64_t first_arc;
    [[no_unique_address]] State state;
  };

  // For one thread, and cheap to make.
  class Cursor {
   public:
    explicit Cursor(ArcTable& table) : records_(table.records), arcs_(table.arcs) {}

    const State& state(Node node) { return records_[node].state; }
    State& edit_state(Node node) { return records_.edit(node).state; }
    ArcRange range(Node node) {
      const std::uint64_t begin = records_[node].first_arc;
      return {begin, records_[std::uint64_t{node} + 1].first_arc};
    }
    const Arc& arc(std::uint64_t position) { return arcs_[position]; }
    Arc& edit_arc(std::uint64_t position) { return arcs_.edit(position); }

    // `take` must not use this cursor's arcs.
    template <class Take>
    void for_each(ArcRange range, const Take& take) {
      while (range.size() != 0) {
        const std::span<const Arc> run = arcs_.run(range.begin, range.end);
        for (const Arc& each : run) take(each);
        range.begin += run.size();
      }
    }

   private:
    typename PagedArray<Record>::Cursor records_;
    typename PagedArray<Arc>::Cursor arcs_;
  };

  ArcTable(Context& context, std::uint64_t nodes, std::uint64_t most_arcs)
      : records(context, nodes + 1), arcs(context, most_arcs) {}

  [[nodiscard]] std::uint64_t nodes() const { return records.size() - 1; }
  Cursor cursor() { return Cursor(*this); }

  // Calls list(add), which calls add(source, arc) for every arc, by ascending source.
  template <class List>
  void fill(const List& list) {
    auto new_records = records.cursor();
    auto new_arcs = arcs.cursor();
    std::uint64_t begun = 0;
    std::uint64_t size = 0;
    const auto begin_up_to = [&](std::uint64_t node) {
      for (; begun <= node; ++begun) new_records.edit(begun).first_arc = size;
    };
    list([&](Node source, const Arc& arc) {
      begin_up_to(source);
      new_arcs.edit(size++) = arc;
    });
    begin_up_to(records.size() - 1);
    arcs.truncate(size);
  }

  void save(CheckpointWriter& out) {
    records.save(out);
    arcs.save(out);
  }
  void load(CheckpointReader& in) {
    records.load(in);
    arcs.load(in);
  }

  PagedArray<Record> records;
  PagedArray<Arc> arcs;
};

}  // namespace graphmill
