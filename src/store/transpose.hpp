// Makes one view from another by reversing its arcs and sorting them again.
#pragma once

#include "io/publish.hpp"
#include "store/store.hpp"

namespace graphmill {

struct Transposition {
  // Makes the simple view: drops self-loops and times, and merges repeats into the one of least weight.
  bool simplify = false;
  // Keeps each arc as well as its reverse.
  bool both_ways = false;
  // If given, the target of each new arc is the ordinal in this graph of the old source, and not its number.
  const Store* ordinals_from = nullptr;
};

// Fails now if sorting the arcs of the view would plainly fill the disk.
void require_scratch_to_sort(Context& context, const Adjacency& view);

// Writes the files of `view`, as the phase "derive", with all spare memory and all threads.
ViewRecord transpose(Context& context, const Adjacency& from, const Transposition& how, StagedFolder& folder,
                     View view);

// The same into scratch, for as long as the result lives.
std::shared_ptr<const Adjacency> transpose_in_scratch(Context& context, const Adjacency& from,
                                                      const Transposition& how);

// Any view in scratch, for as long as the result lives.
std::shared_ptr<const Adjacency> view_in_scratch(Context& context, std::uint64_t nodes, View files,
                                                 const WriteView& write);

}  // namespace graphmill
