// A value for every node, of a graph of any size. It lies in compressed pages in scratch, and all threads pass over it.
//
//   NodeColumn<double> ratios(job);
//   ratios.update([](double& ratio, const Degree& degree) { ratio = degree.in / (degree.out + 1.0); }, degrees);
//   const double largest = ratios.fold(std::identity{}, std::ranges::max);
#pragma once

#include <algorithm>
#include <concepts>
#include <cstring>
#include <utility>

#include "graphmill/detail/pages.hpp"

namespace graphmill {

class Analysis;

// State is trivially copyable, and at most kMaxStateBytes. Each node also has a bit that says whether it is active.
// At first all are zero bytes and idle. Movable.
//
// The function of a pass gets a node's state, then perhaps its Node or its Vertex, and then its states in up to four
// `others`, which are columns of the same size. Vertex::source tells whether the node is active. A Vertex costs a pass
// over the ordinals, so a column with a size of its own has none.
template <class State>
class NodeColumn : public detail::UntypedColumn {
  static_assert(std::is_trivially_copyable_v<State> && sizeof(State) <= kMaxStateBytes);

 public:
  using Value = State;

  // For the graph's nodes. On several ranks, each holds its own.
  template <class Owner>
    requires requires(Owner& job) { job.column(sizeof(State)); }
  explicit NodeColumn(Owner& job) : UntypedColumn(job.column(sizeof(State))) {}
  // For any other things that are numbered from 0 up to `size`.
  template <std::same_as<Analysis> Owner>
  NodeColumn(Owner& job, std::uint64_t size) : NodeColumn(job.context(), size) {}
  NodeColumn(Context& context, std::uint64_t size) : UntypedColumn(context, size, sizeof(State)) {}
  explicit NodeColumn(UntypedColumn column) : UntypedColumn(std::move(column)) {}

  // Calls change(state, ...) for every node. If that returns an Activity, it becomes the node's.
  template <class Change, class... Others>
  void update(const Change& change, const NodeColumn<Others>&... others) {
    update_between(0, kNoNode, change, others...);
  }
  // For the nodes from `first` up to `end`.
  template <class Change, class... Others>
  void update_between(Node first, Node end, const Change& change, const NodeColumn<Others>&... others) {
    const auto visit = [&](unsigned /*worker*/, const detail::ZippedPage& page) {
      for (std::uint32_t i = std::max(first, page.first) - page.first, stop = std::min(end - page.first, page.size);
           i < stop; ++i) {
        if constexpr (std::is_same_v<decltype(call<State, Others...>(change, page, i)), Activity>) {
          call<State, Others...>(change, page, i) == Activity::active ? page.activate(i) : page.deactivate(i);
        } else {
          call<State, Others...>(change, page, i);
        }
      }
    };
    detail::sweep_pages(file(), {{&others.file()...}, wants_vertex<Change, State, Others...>(), visit, first, end});
  }

  // Calls take(worker, state, ...) for every node, from all threads at once. `worker` is below Analysis::threads().
  template <class Take, class... Others>
  void for_each(const Take& take, const NodeColumn<Others>&... others) const {
    for_each_between(0, kNoNode, take, others...);
  }
  template <class Take, class... Others>
  void for_each_between(Node first, Node end, const Take& take, const NodeColumn<Others>&... others) const {
    const auto visit = [&](unsigned worker, const detail::ZippedPage& page) {
      for (std::uint32_t i = std::max(first, page.first) - page.first, stop = std::min(end - page.first, page.size);
           i < stop; ++i)
        call<const State, Others...>(ForWorker<Take>{take, worker}, page, i);
    };
    detail::scan_pages(
        file(), {{&others.file()...}, wants_vertex<ForWorker<Take>, const State, Others...>(), visit, first, end});
  }

  // Merges value_of(state, ...) of all nodes, in no set order and grouping: add up Fixed, and not double.
  // A value that is made by {} must change no other.
  template <class ValueOf, class Merge, class... Others>
  [[nodiscard]] auto fold(const ValueOf& value_of, const Merge& merge, const NodeColumn<Others>&... others) const {
    using Total = std::decay_t<decltype(call<const State, Others...>(value_of, {}, 0))>;
    std::vector<std::array<Total, 1>> parts(threads());
    const auto visit = [&](unsigned worker, const detail::ZippedPage& page) {
      Total part = parts[worker][0];
      for (std::uint32_t i = 0; i < page.size; ++i) part = merge(part, call<const State, Others...>(value_of, page, i));
      parts[worker][0] = part;
    };
    detail::scan_pages(file(), {{&others.file()...}, wants_vertex<ValueOf, const State, Others...>(), visit});
    Total total{};
    for (const auto& [part] : parts) total = merge(total, part);
    const std::vector<std::byte> ranks = gather(std::as_bytes(std::span(&total, 1)));
    total = {};
    for (std::size_t at = 0; at < ranks.size(); at += sizeof(Total)) {
      std::array<std::byte, sizeof(Total)> part{};
      std::memcpy(part.data(), &ranks[at], sizeof(Total));
      total = merge(total, std::bit_cast<Total>(part));
    }
    return total;
  }

  [[nodiscard]] NodeColumn copy() const { return NodeColumn(untyped_copy()); }

 private:
  template <class Take>
  struct ForWorker {
    const Take& take;
    unsigned worker;

    template <class... Rest>
      requires std::invocable<const Take&, unsigned, Rest...>
    void operator()(Rest&&... rest) const {
      take(worker, std::forward<Rest>(rest)...);
    }
  };

  template <class Function, class Own, class... Others>
  static constexpr bool wants_vertex() {
    if constexpr (std::invocable<const Function&, Own&, const Others&...>) {
      return false;
    } else {
      return std::invocable<const Function&, Own&, Vertex, const Others&...>;
    }
  }

  template <class Own, class... Others, class Function>
  static decltype(auto) call(const Function& function, const detail::ZippedPage& page, std::uint32_t i) {
    static_assert(sizeof...(Others) <= detail::kMostZippedColumns);
    Own& own = reinterpret_cast<Own*>(page.states)[i];
    return [&]<std::size_t... K>(std::index_sequence<K...>) -> decltype(auto) {
      if constexpr (std::invocable<const Function&, Own&, const Others&...>) {
        return function(own, reinterpret_cast<const Others*>(page.others[K])[i]...);
      } else if constexpr (wants_vertex<Function, Own, Others...>()) {
        return function(own, Vertex{page.first + i, page.ordinals[i], page.is_active(i)},
                        reinterpret_cast<const Others*>(page.others[K])[i]...);
      } else {
        static_assert(
            std::invocable<const Function&, Own&, Node, const Others&...>,
            "a pass takes (state, [Node or Vertex,] others...), and for_each() takes the worker before those");
        return function(own, Node{page.first + i}, reinterpret_cast<const Others*>(page.others[K])[i]...);
      }
    }(std::index_sequence_for<Others...>{});
  }
};

// Reads single states, in one thread: quickly in ascending order, and in about 20 microseconds after a jump to a page
// that is not among the `cache_bytes` that it keeps. It takes under 1 MiB besides. The column must not change
// meanwhile. State may be a leading member of what the column holds. Movable.
template <class State>
class NodeReader {
 public:
  explicit NodeReader(const NodeFile& column, std::size_t cache_bytes = 0) : cursor_(column, cache_bytes) {}

  // It lasts until the next call.
  const State& operator[](Node node) { return *reinterpret_cast<const State*>(cursor_.state(node)); }

 private:
  NodeCursor cursor_;
};

// Changes single states, in one thread and at the same costs. Nothing else may use the column until finish().
template <class State>
class NodeEditor {
 public:
  explicit NodeEditor(NodeFile& column) : cursor_(column, NodeCursor::Mode::edit) {}

  State& operator[](Node node) { return *reinterpret_cast<State*>(cursor_.state(node)); }
  void activate(Node node) { set_active(node, true); }
  void set_active(Node node, bool active) {
    cursor_.state(node);
    const detail::Page& page = cursor_.page();
    active ? page.activate(node - page.first) : page.deactivate(node - page.first);
  }
  void finish() { cursor_.finish_editing(); }

 private:
  NodeCursor cursor_;
};

}  // namespace graphmill
