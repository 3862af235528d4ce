// The id that each node of a graph has in a graph derived from it.
#pragma once

#include <functional>
#include <string_view>

#include "external/records.hpp"
#include "results/unknown_rows.hpp"
#include "store/store.hpp"

namespace graphmill {

struct NodeImage {
  Node node;  // these two are of the old graph
  unsigned node_class;
  Side side;
  std::string_view id;  // as text, without its side
  bool renamed;
};

class NodeImages {
 public:
  // Those of the table `options.map`, if there is one. With all spare memory. Throws InputError for a bad table.
  NodeImages(Context& context, const Store& store, const ImportOptions& options, bool swaps_sides);

  // Of the new graph.
  [[nodiscard]] bool named() const { return named_ || mixes_sides_; }
  [[nodiscard]] bool bipartite() const { return store_.info().bipartite && !mixes_sides_; }
  // In the order of the old ids.
  void for_each(const std::function<void(const NodeImage&)>& take);

 private:
  struct Head;
  template <class Id>
  UnknownRows join(const ImportOptions& options);
  static void put(RecordWriter& out, Head head, std::string_view id);

  Context& context_;
  const Store& store_;
  bool swaps_sides_;
  FrameStream stream_;
  bool named_ = false;
  bool mixes_sides_ = false;  // so there is one space of names, each with its prefix
};

}  // namespace graphmill
