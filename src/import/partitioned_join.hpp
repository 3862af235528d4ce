// Joins edges with their nodes' numbers without sorting the edges, when the ids do not fit in memory together.
//
// Each end of an edge is sent as a probe to the partition that owns its id, and only the partition's number is
// kept with the edge. A partition has few enough ids to look up its probes from memory, in the order they came. So a
// last pass finds each end's node at the front of its partition's results. Each worker has streams of its own.
//
// The toolkit's join is for keys that are positions in a column. This one takes names and sparse integers too.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "import/edge_spool.hpp"
#include "import/numbering.hpp"

namespace graphmill {

inline constexpr unsigned kMarkBits = 5;

constexpr std::uint32_t with_mark(std::uint64_t value, Mark mark) {
  return static_cast<std::uint32_t>(value << kMarkBits) | static_cast<std::uint32_t>(mark);
}
constexpr Mark mark_in(std::uint32_t word) { return static_cast<Mark>(word % (1U << kMarkBits)); }
constexpr std::uint32_t value_in(std::uint32_t word) { return word >> kMarkBits; }

class PartitionedJoin {
 public:
  // A processor writes to no more streams than this at full speed.
  static constexpr unsigned kMostPartitions = 256;
  // As many as the spare memory has ample buffers for. An even number.
  static unsigned affordable_partitions(const Context& context);
  // As many as it can have at all.
  static unsigned possible_partitions(const Context& context);

  PartitionedJoin(Context& context, const Reading& reading, unsigned partitions);
  [[nodiscard]] unsigned partitions() const { return partitions_; }
  [[nodiscard]] unsigned workers() const { return context_->threads(); }
  [[nodiscard]] std::size_t frame_bytes() const { return frame_bytes_; }
  [[nodiscard]] std::uint64_t edges() const { return routes_.size(); }

  // send(writers, id, word_for(id), side, mark) puts a probe in one of the partitions' writers, and returns which.
  template <class Id, class Send>
  void scatter(unsigned worker, const EdgeColumns<const Id>& edges, const Send& send);
  template <class Id, class Send>
  void scatter_listed(unsigned worker, std::span<const Id> ids, Side side, const Send& send) {
    for (const Id& id : ids) send(&writers_[stream_of(worker, 0)], id, word_for(id), side, Mark::listed);
  }
  void end_probes();
  // For ScratchCheckpoints, after end_probes(). load() is for a new join of as many partitions.
  void save(CheckpointWriter& out);
  void load(CheckpointReader& in);
  [[nodiscard]] std::uint64_t probe_bytes() const;

  FrameStream& probes(unsigned worker, std::uint64_t partition) { return probes_[stream_of(worker, partition)]; }
  // For a Node as the result of each of that worker's probes that is not of a listed node.
  RecordWriter results(unsigned worker, std::uint64_t partition) {
    return {context_->budget(), results_[stream_of(worker, partition)], frame_bytes_};
  }
  // Takes the memory that gather() needs.
  void end_results();
  void gather(const Numbering::TakeArcs& take);

 private:
  [[nodiscard]] std::size_t stream_of(unsigned worker, std::uint64_t partition) const {
    return std::size_t{worker} * partitions_ + partition;
  }

  Context* context_;
  bool directed_;
  Marker marker_;
  Side target_side_;
  unsigned partitions_;
  std::size_t frame_bytes_;
  EdgeSpool<std::uint32_t> routes_;  // `partitions_` for a source that is the same as the one before
  std::vector<FrameStream> probes_;
  std::vector<FrameStream> results_;
  std::vector<RecordWriter> writers_;
  std::vector<RecordReader> readers_;
};

template <class Id, class Send>
void PartitionedJoin::scatter(unsigned worker, const EdgeColumns<const Id>& edges, const Send& send) {
  constexpr std::size_t kPart = 1024;
  std::array<std::uint32_t, kPart> sources;
  std::array<std::uint32_t, kPart> targets;
  RecordWriter* const writers = &writers_[stream_of(worker, 0)];
  const bool directed = directed_;
  const Marker marker = marker_;
  const Side target_side = target_side_;
  for (std::size_t first = 0; first < edges.size(); first += kPart) {
    const auto part = edges.part(first, std::min(kPart, edges.size() - first));
    std::uint64_t last_word = 0;
    for (std::size_t i = 0; i < part.size(); ++i) {
      const Id source = part.sources[i];
      const Id target = part.targets[i];
      const std::uint64_t source_word = word_for(source);
      const std::uint64_t target_word = word_for(target);
      const Mark mark = marker(source_word, target_word);
      const bool repeats = directed && i > 0 && source_word == last_word && source == part.sources[i - 1];
      sources[i] =
          repeats ? partitions_ : send(writers, source, source_word, Side::left, directed ? Mark::source : mark);
      last_word = source_word;
      targets[i] = send(writers, target, target_word, target_side, mark);
    }
    routes_.add(worker, {{sources.data(), part.size()}, {targets.data(), part.size()}, part.weights, part.times});
  }
}

}  // namespace graphmill
