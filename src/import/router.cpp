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
  constexpr std::size_t kStreamMemory = FrameStream::buffer_bytes(32 * kKiB);
  return static_cast<unsigned>(
             std::clamp<std::size_t>(lane_memory(context) / kStreamMemory, kFewest, kMostPartitions)) &
         ~1U;
}

Router::Router(Context& context, const Reading& reading, unsigned partitions)
    : context_(&context),
      directed_(reading.directed),
      marker_(reading),
      target_side_(target_side(reading)),
      partitions_(partitions),
      frame_bytes_(frame_bytes_within(lane_memory(context) / partitions)),
      routes_(context, reading),
      questions_(make_streams(context, place(lanes(), 0))),
      answers_(make_streams(context, questions_.size())) {
  writers_.reserve(questions_.size());
  for (FrameStream& stream : questions_) writers_.emplace_back(context.budget(), stream, frame_bytes_);
}

void Router::end_questions() {
  routes_.finish();
  for (RecordWriter& writer : writers_) writer.finish();
}

void Router::save(CheckpointWriter& out) {
  out.put(frame_bytes_);
  routes_.save(out);
  for (FrameStream& stream : questions_) stream.save(out);
}

void Router::load(CheckpointReader& in) {
  frame_bytes_ = in.get<std::size_t>();
  routes_.load(in);
  for (FrameStream& stream : questions_) stream.load(in);
}

std::uint64_t Router::question_bytes() const {
  std::uint64_t bytes = 0;
  for (const FrameStream& stream : questions_) bytes += stream.size();
  return bytes;
}

void Router::end_answers() {
  readers_.reserve(answers_.size());
  for (FrameStream& stream : answers_) readers_.emplace_back(*context_, stream, Pass::last);
}

void Router::gather(const Numbering::TakeArcs& take) {
  routes_.replay([&](unsigned worker, const EdgeColumns<Node>& edges) {
    RecordReader* const readers = &readers_[place(worker, 0)];
    for (std::size_t i = 0; i < edges.size(); ++i) {
      edges.sources[i] = readers[edges.sources[i]].get<Node>();
      edges.targets[i] = readers[edges.targets[i]].get<Node>();
    }
    take(worker, {edges.sources, edges.targets, edges.weights, edges.times});
  });
}

}  // namespace graphmill
