// Joins edges with their nodes' numbers without sorting the edges, when the ids do not fit in memory together.
//
// Each end of an edge is sent as a question to the partition that owns its id, and only the partition's number is
// kept with the edge. A partition has few enough ids to answer its questions from memory, in the order they came. So a
// last pass finds each end's node at the front of its partition's answers. Each worker has its own lane of streams.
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

class Router {
 public:
  static constexpr unsigned kMostPartitions = 256;
  // As many as the spare memory has buffers for. An even number.
  static unsigned affordable_partitions(const Context& context);

  Router(Context& context, const Reading& reading, unsigned partitions);
  [[nodiscard]] unsigned partitions() const { return partitions_; }
  [[nodiscard]] unsigned lanes() const { return context_->threads(); }
  [[nodiscard]] std::size_t frame_bytes() const { return frame_bytes_; }
  [[nodiscard]] std::uint64_t edges() const { return routes_.size(); }

  // ask(writers, id, word_for(id), side, mark) puts a question to one of the partitions' writers, and returns which.
  template <class Id, class Ask>
  void scatter(unsigned worker, const EdgeColumns<const Id>& edges, const Ask& ask);
  template <class Id, class Ask>
  void scatter_listed(unsigned worker, std::span<const Id> ids, Side side, const Ask& ask) {
    for (const Id& id : ids) ask(&writers_[place(worker, 0)], id, word_for(id), side, Mark::listed);
  }
  void end_questions();
  // For ScratchCheckpoints, after end_questions(). load() is for a new router of as many partitions.
  void save(CheckpointWriter& out);
  void load(CheckpointReader& in);
  [[nodiscard]] std::uint64_t question_bytes() const;

  FrameStream& questions(unsigned lane, std::uint64_t partition) { return questions_[place(lane, partition)]; }
  // For a Node in reply to each of that lane's questions that is not of a listed node.
  RecordWriter answers(unsigned lane, std::uint64_t partition) {
    return {context_->budget(), answers_[place(lane, partition)], frame_bytes_};
  }
  // Takes the memory that gather() needs.
  void end_answers();
  void gather(const Numbering::TakeArcs& take);

 private:
  [[nodiscard]] std::size_t place(unsigned lane, std::uint64_t partition) const {
    return std::size_t{lane} * partitions_ + partition;
  }

  Context* context_;
  bool directed_;
  Marker marker_;
  Side target_side_;
  unsigned partitions_;
  std::size_t frame_bytes_;
  EdgeSpool<std::uint32_t> routes_;
  std::vector<FrameStream> questions_;
  std::vector<FrameStream> answers_;
  std::vector<RecordWriter> writers_;
  std::vector<RecordReader> readers_;
};

template <class Id, class Ask>
void Router::scatter(unsigned worker, const EdgeColumns<const Id>& edges, const Ask& ask) {
  constexpr std::size_t kPart = 1024;
  std::array<std::uint32_t, kPart> sources;
  std::array<std::uint32_t, kPart> targets;
  RecordWriter* const writers = &writers_[place(worker, 0)];
  const bool directed = directed_;
  const Marker marker = marker_;
  const Side target_side = target_side_;
  for (std::size_t first = 0; first < edges.size(); first += kPart) {
    const auto part = edges.part(first, std::min(kPart, edges.size() - first));
    for (std::size_t i = 0; i < part.size(); ++i) {
      const Id source = part.sources[i];
      const Id target = part.targets[i];
      const std::uint64_t source_word = word_for(source);
      const std::uint64_t target_word = word_for(target);
      const Mark mark = marker(source_word, target_word);
      sources[i] = ask(writers, source, source_word, Side::left, directed ? Mark::source : mark);
      targets[i] = ask(writers, target, target_word, target_side, mark);
    }
    routes_.add(worker, {{sources.data(), part.size()}, {targets.data(), part.size()}, part.weights, part.times});
  }
}

}  // namespace graphmill
