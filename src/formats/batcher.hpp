// Gathers one thread's edges and nodes into batches for the sink.
#pragma once

#include <cstdint>
#include <string_view>

#include "formats/edge_source.hpp"

namespace graphmill {

// A name, or else an integer. In a graph of names, an integer stands for its digits.
struct ReadId {
  std::uint64_t integer = 0;
  std::string_view name{};
};

// `text` as an id of the given kind. Throws BadLine if it cannot be one.
ReadId read_id(std::string_view text, bool named);

// Where a fast reader writes up to `capacity` edges itself. Names are not copied, so they must last until flush().
struct EdgeBuffer {
  std::uint64_t* sources;
  std::uint64_t* targets;
  double* weights;
  double* times;
  std::size_t capacity;
  std::string_view* source_names = nullptr;  // in place of the integers, in a graph of names
  std::string_view* target_names = nullptr;
};

// Aligned so that two threads' counters never share a cache line.
class alignas(64) Batcher {
 public:
  Batcher(Budget& budget, const Reading& reading, unsigned worker);
  void send_to(EdgeSink& sink) { sink_ = &sink; }

  // Names are copied.
  void add_edge(const ReadId& source, const ReadId& target, double weight = 1, double time = 0);
  void add_node(const ReadId& node, Side side = Side::left);
  // Nodes 1 to `count`.
  void add_numbered_nodes(Context& context, std::uint64_t count, Side side = Side::left);
  void flush();

  // There is always space for one.
  EdgeBuffer free_space();
  void added(std::size_t edges);

  // For a line of many edges that may turn out bad. undo() takes back the edges since mark(), unless some were sent.
  void mark();
  [[nodiscard]] bool undo();

 private:
  class Column {
   public:
    Column(Budget& budget, bool named);
    void add(const ReadId& id);
    [[nodiscard]] bool full() const;
    [[nodiscard]] IdSpan ids() const;
    void clear() { count = used_ = 0; }

    Buffer<std::uint64_t> integers;
    Buffer<std::string_view> names;
    std::size_t count = 0;

   private:
    Buffer<char> text_;
    std::size_t used_ = 0;
  };

  void flush_edges();
  void flush_nodes();

  EdgeSink* sink_ = nullptr;
  unsigned worker_;
  bool weighted_;
  bool timed_;
  Column sources_;
  Column targets_;
  Column nodes_;
  Buffer<double> weights_;
  Buffer<double> times_;
  Side side_ = Side::left;
  bool unsent_since_mark_ = false;
};

}  // namespace graphmill
