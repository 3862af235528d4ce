// Writes the files that tie users' ids to ordinals and node numbers, in one pass. It takes 2 MiB, and 1 for each
// thread.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "formats/edge_source.hpp"
#include "io/publish.hpp"
#include "store/manifest.hpp"

namespace graphmill {

// Give it every node once, in ascending id order (names: by unsigned bytes); in a bipartite graph, all of the left
// side and then all of the right. A node's number is then the count of nodes in higher classes plus the count of
// earlier nodes in its own. For one thread, which has the others encode.
class IdWriter {
 public:
  IdWriter(Context& context, StagedFolder& folder, bool named);
  IdWriter(const IdWriter&) = delete;
  IdWriter& operator=(const IdWriter&) = delete;
  ~IdWriter();

  // `node_class` is below kClasses. Both throw InputError past kMaxNodes nodes.
  void add(std::uint64_t id, unsigned node_class, Side side = Side::left);
  void add(std::string_view name, unsigned node_class, Side side = Side::left);
  IdRecord finish();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace graphmill
