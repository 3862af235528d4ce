// The nodes that users name, wherever they do: by id, else by label, else as several between commas.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "store/ids.hpp"

namespace graphmill {

// A label can only be found by a pass over them all, so such names wait and share one.
class NodeNamer {
 public:
  using Take = std::function<void(Ordinal node, std::uint64_t note)>;

  // It takes `memory` bytes. `take` is called for each node that is found, in no order.
  NodeNamer(Context& context, const Store& store, std::size_t memory, Take take);

  // `origin` is the option or the place, for the UsageError if there is no such node. It is called only then.
  void add(std::string_view name, std::uint64_t note, const std::function<std::string()>& origin);
  // As add(), but "1,2" is two nodes if none is called so.
  void add_option(std::string_view name, std::uint64_t note, std::string_view option);
  void finish();

  [[nodiscard]] bool is_node(std::string_view name);
  IdLookup& ids() { return ids_; }

 private:
  struct Waiting {
    std::uint64_t note;
    std::string origin;
  };

  Context& context_;
  const Store& store_;
  Take take_;
  std::size_t waiting_memory_;
  Claim claim_;
  IdLookup ids_;
  std::vector<std::string> names_;
  std::vector<Waiting> waiting_;
  std::size_t waiting_bytes_ = 0;
};

}  // namespace graphmill
