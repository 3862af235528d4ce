// Writes all that a graph stores about its nodes.
#pragma once

#include <optional>

#include "import/sketch_file.hpp"
#include "store/id_writer.hpp"

namespace graphmill {

// Takes the nodes in the order that an IdWriter does.
class NodeWriter {
 public:
  NodeWriter(Context& context, StagedFolder& folder, bool named)
      : ids_(context, folder, named), sketches_(context, folder) {}

  // Returns the node's class.
  template <class Id>
  unsigned add(const Id& id, Sketch sketch, Side side) {
    const unsigned node_class = class_of(sketch);
    ids_.add(id, node_class, side);
    sketches_.add(sketch);
    return node_class;
  }

  IdRecord finish() {
    IdRecord record = ids_.finish();
    record.files.push_back(sketches_.finish());
    return record;
  }

 private:
  IdWriter ids_;
  SketchWriter sketches_;
};

}  // namespace graphmill
