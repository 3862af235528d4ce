// The simple undirected view with each edge kept once, at its end of lower degree.
//
// Nodes are put in order from the highest degree down, and a node's list holds its neighbours of lesser position.
// A list of k names k nodes of degree k or more, so none is longer than the root of twice the edges, whatever the hubs.
#pragma once

#include <cstdint>
#include <span>

#include "engine/job.hpp"
#include "external/frame_stream.hpp"
#include "external/node_file.hpp"
#include "external/spool.hpp"

namespace graphmill {

using Position = std::uint32_t;

// The lists of consecutive positions.
struct OrientedLists {
  Position first = 0;
  Position end = 0;
  const std::uint32_t* starts = nullptr;  // one more than there are lists
  const Position* neighbours = nullptr;   // ascending within a list
  const std::uint8_t* arcs = nullptr;     // 1 or 2 for each: the directions that the edge has. Null unless kept

  [[nodiscard]] std::uint32_t start(Position position) const { return starts[position - first]; }
  [[nodiscard]] std::span<const Position> of(Position position) const {
    return {neighbours + start(position), neighbours + start(position + 1)};
  }
};

// It lies in scratch uncompressed, in chunks of one size, because it is read many times and should cost no decoding.
class OrientedGraph {
 public:
  // Takes all spare memory while it is made.
  OrientedGraph(Job& job, bool keep_arcs);

  // Nodes without arcs have no position.
  [[nodiscard]] Position size() const { return static_cast<Position>(nodes_.size()); }
  [[nodiscard]] const Spool<Node>& nodes_by_position() const { return nodes_; }
  [[nodiscard]] std::uint64_t edges() const { return edges_; }
  [[nodiscard]] std::uint32_t longest_list() const { return longest_list_; }
  [[nodiscard]] bool keeps_arcs() const { return keep_arcs_; }
  [[nodiscard]] std::uint64_t chunks() const { return file_.size() / chunk_bytes_; }

  [[nodiscard]] Buffer<std::byte> chunk_buffer() const { return {context_->budget(), chunk_bytes_ + kReadSlack}; }
  [[nodiscard]] OrientedLists read(std::uint64_t chunk, const Buffer<std::byte>& buffer) const;

 private:
  class Writer;

  NodeColumn<Position> order_by_degree(Job& job);

  Context* context_;
  bool keep_arcs_;
  Spool<Node> nodes_;
  std::uint32_t longest_list_ = 0;  // or more
  std::size_t chunk_bytes_ = 0;
  std::uint64_t edges_ = 0;
  FrameStream file_;
};

}  // namespace graphmill
