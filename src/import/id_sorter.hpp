// External sorts of users' ids, the left side first. Each id carries a note of up to 63 bits.
#pragma once

#include <cstdint>
#include <string_view>

#include "external/text_sorter.hpp"
#include "formats/edge_source.hpp"
#include "graphmill/sorter.hpp"

namespace graphmill {

template <class Id>
struct NotedId {
  Side side;
  Id id;
  std::uint64_t note;
};

// All workers may add() at once, within the constructor's `memory`. Then drain() takes up to its own `memory`, and
// hands over everything in ascending order; equal ids come together, in no order.
template <class Id>
class IdSorter;

template <>
class IdSorter<std::uint64_t> {
 public:
  using Item = NotedId<std::uint64_t>;

  IdSorter(Context& context, std::size_t memory) : keys_(context, memory, context.threads()) {}

  // The key is the side's bit, the id's 64 and the note's 63.
  void add(unsigned worker, const Item& item) {
    const auto side = static_cast<std::uint64_t>(item.side);
    keys_.push({.low = item.id << 63 | item.note, .high = side << 63 | item.id >> 1}, worker);
  }

  template <class Take>
  void drain(std::size_t memory, const Take& take) {
    for (keys_.sort(memory); !keys_.empty(); keys_.pop()) {
      const auto [low, high] = keys_.front();
      take(Item{.side = static_cast<Side>(high >> 63), .id = high << 1 | low >> 63, .note = low << 1 >> 1});
    }
  }

 private:
  Sorter<WideKey> keys_;
};

// By unsigned bytes. A name that is handed over lasts only for the call.
template <>
class IdSorter<std::string_view> {
 public:
  using Item = NotedId<std::string_view>;

  IdSorter(Context& context, std::size_t memory) : names_(context, memory, context.threads()) {}

  void add(unsigned worker, const Item& item) {
    const auto side = static_cast<char>(item.side);
    names_.push({text_of_number(side), item.id}, {text_of_number(item.note)}, worker);
  }
  template <class Take>
  void drain(std::size_t memory, const Take& take) {
    for (names_.sort(memory); !names_.empty(); names_.pop()) {
      const auto& [key, note] = names_.front();
      take(Item{.side = static_cast<Side>(key[0]), .id = key.substr(1), .note = number_in<std::uint64_t>(note)});
    }
  }

 private:
  TextSorter names_;
};

// Calls take(note) for each item and, after those of an id, end(side, id, the OR of their notes).
template <class Id, class Take, class End>
void drain_groups(IdSorter<Id>& sorter, std::size_t memory, const Take& take, const End& end) {
  std::conditional_t<std::is_integral_v<Id>, Id, std::string> id{};
  std::optional<Side> side;
  std::uint64_t notes = 0;
  sorter.drain(memory, [&](const NotedId<Id>& item) {
    if (item.side != side || item.id != id) {
      if (side) end(*side, id, std::exchange(notes, 0));
      id = item.id;
      side = item.side;
    }
    notes |= item.note;
    take(item.note);
  });
  if (side) end(*side, id, notes);
}

}  // namespace graphmill
