// Where each vertex of a level stands, and what its group has in common.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "analyses/leiden/lookup.hpp"
#include "engine/node_access.hpp"

namespace graphmill::communities {

// Weights are whole numbers, so that their sums are exact in any order.
using Weight = std::uint64_t;

struct Place {
  Node group;    // its community or, while those are refined, its part of one; named by the number of a vertex
  Node bound;    // while communities are refined, its own; a vertex joins only groups of the same bound
  Weight total;  // the degrees of the group's vertices
};

// A Place for each of any number of vertices.
class Places : public NodeFile {
 public:
  Places(Context& context, std::uint64_t vertices) : NodeFile(context, vertices, sizeof(Place)) {}

  // Calls visit(vertex, place) for each vertex in turn.
  template <class Visit>
  void for_each(const Visit& visit) const {
    NodeReader<Place> reader(*this);
    for (Node vertex = 0; vertex < nodes(); ++vertex) visit(vertex, reader[vertex]);
  }
  template <class Change>
  void edit(const Change& change) {
    NodeEditor<Place> editor(*this);
    for (Node vertex = 0; vertex < nodes(); ++vertex) change(vertex, editor[vertex]);
    editor.finish();
  }

  void save(CheckpointWriter& out) const {
    out.put(nodes());
    NodeFile::save(out);
  }
  void load(CheckpointReader& in) {
    *this = Places(context(), in.get<std::uint64_t>());
    NodeFile::load(in);
  }
};

// Folds values by key, and sets a field of each place to the value of the key in another. `offers(offer)` calls
// offer(key, value) for each value, and may be called twice. `fold` must leave a value as it is when given a 0.
template <class Field, class Offers, class Fold = std::plus<>>
void set_by_key(Places& places, Field Place::*field, Node Place::*key, const LookupPlan& plan, const Offers& offers,
                const Fold& fold = {}) {
  struct Offer {
    std::uint64_t key;
    Weight value;
  };
  Context& context = places.context();
  WindowStreams offered(context, plan);
  WindowStreams asked(context, plan);
  if (plan.windows.count() > 1) {
    offers([&](Node to, Weight value) { offered.put(to, Offer{to, value}); });
    offered.finish();
    places.for_each([&](Node /*vertex*/, const Place& place) { asked.put(place.*key, place.*key); });
    asked.finish();
  }
  Lookup<Weight> lookup(context, plan, std::array{&asked}, [&](std::uint32_t window, std::span<Weight> values) {
    std::ranges::fill(values, 0);
    const auto take = [&, first = plan.windows.first(window)](Node to, Weight value) {
      if (to - first < values.size()) values[to - first] = fold(values[to - first], value);
    };
    if (window == 0) return offers(take);
    for (RecordReader reader = offered.read(window, Pass::last); !reader.empty();) {
      const auto offer = reader.get<Offer>();
      take(static_cast<Node>(offer.key), offer.value);
    }
  });
  Lookup<Weight>::Reader value_of(lookup, 0);
  places.edit([&](Node /*vertex*/, Place& place) { place.*field = static_cast<Field>(value_of(place.*key)); });
}

}  // namespace graphmill::communities
