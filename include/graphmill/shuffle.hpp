// Bringing records together with the nodes that they name, when neither fit in memory. Both tools sort the records by
// node, externally, and then pass over the column once. A record is trivially copyable, and at most kMaxStateBytes.
// Both work within one process, and so not on a column that is spread over ranks.
#pragma once

#include "graphmill/column.hpp"
#include "graphmill/detail/shuffle_engine.hpp"

namespace graphmill {

// Messages that change the states of their nodes.
//
//   Shuffle<std::uint32_t> votes(sizes, job.memory(0.5));
//   labels.for_each([&](unsigned worker, Node label) { votes.send(worker, label, 1); });
//   votes.scatter(sizes, [](std::uint32_t& size, std::uint32_t vote) { size += vote; });
template <class Message>
class Shuffle {
 public:
  // For the nodes of `column`. It takes `memory` bytes, or a floor of about 1 MiB a thread.
  Shuffle(const NodeFile& column, std::size_t memory)
      : shuffle_(column, sizeof(Message), memory, detail::ColumnShuffle::Use::scatter) {}

  // From all threads at once.
  void send(unsigned worker, Node node, const Message& message) { shuffle_.send(worker, node, message); }

  // Calls apply(state, message), or apply(worker, state, node, message), for each message. One thread has all those of
  // a node, in no set order. The shuffle is then empty, and can be used again.
  template <class State, class Apply>
  void scatter(NodeColumn<State>& column, const Apply& apply) {
    shuffle_.scatter(column, [&](unsigned worker, const detail::Bin& messages, const detail::Page& window) {
      detail::meet_states<State, Message>(messages, window, [&](State& state, Node node, const Message& message) {
        if constexpr (std::invocable<const Apply&, State&, const Message&>) {
          apply(state, message);
        } else {
          apply(worker, state, node, message);
        }
      });
    });
  }

 private:
  detail::ColumnShuffle shuffle_;
};

// Probes that read the states of their nodes. It calls produce(probe) once, and that calls probe(worker, node, record)
// from any threads. For each, take(worker, state, node, record) is called by some thread, in no set order: at once if
// the node is among the first, as many as `memory` holds, and else once produce() has returned. Hubs come first.
// A thread that probes by itself is worker 0. Record is the type of what you probe with, and must be named:
//
//   const auto produce = [&](auto& probe) {
//     parents.for_each([&](unsigned worker, Node parent, Vertex child) { probe(worker, parent, child.ordinal); });
//   };
//   join<Ordinal>(ranks, job.memory(0.5), produce, [&](unsigned worker, double rank, Node parent, Ordinal child) { ...
//   });
template <class Record, class State, class Produce, class Take>
void join(const NodeColumn<State>& column, std::size_t memory, const Produce& produce, const Take& take) {
  detail::ColumnShuffle shuffle(column, sizeof(Record), memory, detail::ColumnShuffle::Use::join);
  const auto* const resident = reinterpret_cast<const State*>(shuffle.resident_states());
  const auto probe = [&, resident_nodes = shuffle.resident_nodes()](unsigned worker, Node node, const Record& record) {
    if (node < resident_nodes) {
      take(worker, resident[node], node, record);
    } else {
      shuffle.send(worker, node, record);
    }
  };
  produce(probe);
  shuffle.join(column, [&](unsigned worker, const detail::Bin& probes, const detail::Page& window) {
    detail::meet_states<const State, Record>(probes, window, [&](const State& state, Node node, const Record& record) {
      take(worker, state, node, record);
    });
  });
}

}  // namespace graphmill
