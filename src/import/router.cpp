#include "import/router.hpp"

#include <algorithm>

namespace graphmill {
namespace {

// A third of the memory, since the arcs are sorted while the answers are read.
std::size_t lane_memory(const Context& context) { return context.spare() / 3 / context.threads(); }

}  // namespace

unsigned Router::affordable_partitions(const Context& context) {
  constexpr std::size_t kFewest = 16;
  // With smaller frames, system calls and seeks would cost more than smaller partitions save.
  constexpr std::size_t kTapeMemory = Tape::room_for(32 * kKiB);
  return static_cast<unsigned>(std::clamp<std::size_t>(lane_memory(context) / kTapeMemory, kFewest, kMostPartitions)) &
         ~1U;
}

Router::Router(Context& context, const Reading& reading, unsigned partitions)
    : context_(&context),
      directed_(reading.directed),
      target_side_(target_side(reading)),
      partitions_(partitions),
      frame_bytes_(tape_frame_bytes(lane_memory(context) / partitions)),
      routes_(context, reading),
      questions_(make_tapes(context, place(lanes(), 0))),
      answers_(make_tapes(context, questions_.size())) {
  writers_.reserve(questions_.size());
  for (Tape& tape : questions_) writers_.emplace_back(context.budget(), tape, frame_bytes_);
}

void Router::end_questions() {
  routes_.finish();
  for (TapeWriter& writer : writers_) writer.finish();
}

std::uint64_t Router::question_bytes() const {
  std::uint64_t bytes = 0;
  for (const Tape& tape : questions_) bytes += tape.size();
  return bytes;
}

void Router::end_answers() {
  readers_.reserve(answers_.size());
  for (Tape& tape : answers_) readers_.emplace_back(*context_, tape, Pass::last);
}

void Router::gather(const Numbering::TakeArcs& take) {
  routes_.replay([&](unsigned worker, const EdgeColumns<Node>& edges) {
    TapeReader* const readers = &readers_[place(worker, 0)];
    for (std::size_t i = 0; i < edges.size(); ++i) {
      edges.sources[i] = readers[edges.sources[i]].get<Node>();
      edges.targets[i] = readers[edges.targets[i]].get<Node>();
    }
    take(worker, {edges.sources, edges.targets, edges.weights, edges.times});
  });
}

}  // namespace graphmill
