// Typed access to the states in a node file, outside rounds.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "engine/page_io.hpp"
#include "store/store.hpp"

namespace graphmill {

// Holds one page at a time: fast in ascending order, about 20 microseconds for a jump. Under 1 MiB. Movable.
class NodeCursor {
 public:
  explicit NodeCursor(const NodeFile& file) : file_(&file), room_(file), reader_(file), page_(room_.page()) {}

  [[nodiscard]] bool holds(Node node) const { return node - page_.first < page_.size; }
  [[nodiscard]] const Page& page() const { return page_; }
  std::byte* state(Node node) {
    if (!holds(node)) reader_.read(node >> file_->page_bits(), page_);
    return page_.states + (node - page_.first) * file_->width();
  }

 private:
  const NodeFile* file_;
  PageRoom room_;
  PageReader reader_;
  Page page_;
};

// State may be the leading member of what the file holds, or std::byte.
template <class State>
class NodeReader {
 public:
  explicit NodeReader(const NodeFile& file) : cursor_(file) {}
  const State& operator[](Node node) { return *reinterpret_cast<const State*>(cursor_.state(node)); }

 private:
  NodeCursor cursor_;
};

// Reads states in any order, through as many pages as fit in `memory`.
template <class State>
class CachedNodeReader {
 public:
  CachedNodeReader(const NodeFile& file, std::size_t memory)
      : page_bits_(file.page_bits()),
        pages_(std::clamp<std::size_t>(memory / PageRoom::bytes_for_one(file), 1, file.pages())),
        room_(file, pages_.size()),
        reader_(file) {}

  State operator[](Node node) {
    const std::size_t slot = (node >> page_bits_) % pages_.size();
    Page& page = pages_[slot];
    if (node - page.first >= page.size) {
      page = room_.page(slot);
      reader_.read(node >> page_bits_, page);
    }
    return reinterpret_cast<const State*>(page.states)[node - page.first];
  }

 private:
  unsigned page_bits_;
  std::vector<Page> pages_;
  PageRoom room_;
  PageReader reader_;
};

// Changes states in place. Nothing else may use the file until finish().
template <class State>
class NodeEditor {
 public:
  explicit NodeEditor(NodeFile& file) : file_(&file), cursor_(file), writer_(file, 0) {}

  State& operator[](Node node) {
    if (!cursor_.holds(node)) write_back();
    return *reinterpret_cast<State*>(cursor_.state(node));
  }
  void activate(Node node) { set_active(node, true); }
  void set_active(Node node, bool active) {
    (*this)[node];
    const Page& page = cursor_.page();
    active ? page.activate(node - page.first) : page.deactivate(node - page.first);
  }
  void finish() {
    write_back();
    file_->tidy();
  }

 private:
  void write_back() {
    if (cursor_.page().size == 0 || !file_->owns(cursor_.page().first >> file_->page_bits())) return;
    writer_.write(cursor_.page());
    if (++written_ % file_->pages() == 0) file_->tidy();
  }

  NodeFile* file_;
  NodeCursor cursor_;
  PageWriter writer_;
  std::uint64_t written_ = 0;
};

// Has all threads, of all ranks, read every page. Returns what the calls added to the counters.
Counters scan_pages(const NodeFile& file, const std::function<void(unsigned worker, const Page&, Round&)>& take);

// Has them rewrite every page. `ordinals` are those of the page's nodes if `store` is given, and else null.
// Returns what the calls added to the counters.
Counters sweep_pages(NodeFile& file, const Store* store,
                     const std::function<void(unsigned worker, const Page&, const Ordinal* ordinals, Round&)>& change);

// Calls change(state, vertex, round) for every node, from all threads; it returns the node's new Activity.
// Vertex::source tells whether the node was active. Vertex::ordinal is set only if `store` is given.
template <class State, class Change>
Counters sweep(NodeFile& file, const Store* store, const Change& change) {
  return sweep_pages(file, store, [&](unsigned /*worker*/, const Page& page, const Ordinal* ordinals, Round& round) {
    for (std::uint32_t i = 0; i < page.size; ++i) {
      const Vertex vertex{page.first + i, ordinals == nullptr ? kNoOrdinal : ordinals[i], page.is_active(i)};
      round.visit(vertex.node);
      if (change(*reinterpret_cast<State*>(page.states + i * file.width()), vertex, round) == Activity::active) {
        page.activate(i);
      } else {
        page.deactivate(i);
      }
    }
  });
}

}  // namespace graphmill
