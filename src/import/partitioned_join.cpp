#include "import/partitioned_join.hpp"

#include <algorithm>

namespace graphmill {
namespace {

// With smaller frames, system calls and seeks would cost more than smaller partitions save.
std::size_t ample_stream_bytes(const Context& context) {
  return FrameStream::buffer_bytes(context.direct_io() ? context.extent_bytes() / 2 : 32 * kKiB);
}

// The arcs are sorted while the results are read, so each worker has its part of a third of the memory, or at most
// half.
std::size_t usual_memory(const Context& context) { return context.spare() / 3 / context.threads(); }
std::size_t most_memory(const Context& context) { return context.spare() / 2 / context.threads(); }

std::size_t choose_frame_bytes(const Context& context, unsigned partitions) {
  const bool ample = partitions <= PartitionedJoin::affordable_partitions(context);
  const std::size_t memory = (ample ? usual_memory(context) : most_memory(context)) / partitions;
  const std::size_t cached = frame_bytes_within(memory);
  return context.direct_io() ? std::max(cached, std::min(memory - memory / 8, context.extent_bytes())) : cached;
}

}  // namespace

unsigned PartitionedJoin::affordable_partitions(const Context& context) {
  constexpr std::size_t kFewest = 16;
  const std::size_t fitting = usual_memory(context) / ample_stream_bytes(context);
  return static_cast<unsigned>(std::clamp<std::size_t>(fitting, kFewest, kMostPartitions)) & ~1U;
}

unsigned PartitionedJoin::possible_partitions(const Context& context) {
  constexpr std::size_t kMost = 4096;  // each takes memory outside the budget
  const std::size_t fitting = most_memory(context) / FrameStream::buffer_bytes(context.least_transfer_bytes());
  return static_cast<unsigned>(std::clamp<std::size_t>(fitting, affordable_partitions(context), kMost));
}

PartitionedJoin::PartitionedJoin(Context& context, const Reading& reading, unsigned partitions)
    : context_(&context),
      directed_(reading.directed),
      marker_(reading),
      target_side_(target_side(reading)),
      partitions_(partitions),
      frame_bytes_(choose_frame_bytes(context, partitions)),
      routes_(context, reading),
      probes_(make_streams(context, stream_of(workers(), 0))),
      results_(make_streams(context, probes_.size())) {
  writers_.reserve(probes_.size());
  for (FrameStream& stream : probes_) writers_.emplace_back(context.budget(), stream, frame_bytes_);
}

void PartitionedJoin::end_probes() {
  routes_.finish();
  for (RecordWriter& writer : writers_) writer.finish();
}

void PartitionedJoin::save(CheckpointWriter& out) {
  out.put(frame_bytes_);
  routes_.save(out);
  for (FrameStream& stream : probes_) stream.save(out);
}

void PartitionedJoin::load(CheckpointReader& in) {
  frame_bytes_ = in.get<std::size_t>();
  routes_.load(in);
  for (FrameStream& stream : probes_) stream.load(in);
}

std::uint64_t PartitionedJoin::probe_bytes() const {
  std::uint64_t bytes = 0;
  for (const FrameStream& stream : probes_) bytes += stream.size();
  return bytes;
}

void PartitionedJoin::end_results() {
  readers_.reserve(results_.size());
  for (FrameStream& stream : results_) readers_.emplace_back(*context_, stream, Pass::last);
}

void PartitionedJoin::gather(const Numbering::TakeArcs& take) {
  std::vector<Node> last_sources(workers());
  routes_.replay([&](unsigned worker, const EdgeColumns<Node>& edges) {
    RecordReader* const readers = &readers_[stream_of(worker, 0)];
    Node source = last_sources[worker];
    for (std::size_t i = 0; i < edges.size(); ++i) {
      if (edges.sources[i] != partitions_) source = readers[edges.sources[i]].get<Node>();
      edges.sources[i] = source;
      edges.targets[i] = readers[edges.targets[i]].get<Node>();
    }
    last_sources[worker] = source;
    take(worker, {edges.sources, edges.targets, edges.weights, edges.times});
  });
}

}  // namespace graphmill
