// Numbers sparse integers and names. A PartitionedJoin's partitions go by hash, so that all mentions of an id meet in
// one, and only about one entry for each distinct id has to be sorted.
//
//  1. Each partition's probes pass through a Chunker, and become local numbers and entries.
//  2. In id order, the entries of one id are together, and give its class.
//  3. Each entry's node is sorted back to where the entry came from.
//  4. Each partition's local numbers become results. Entries are in the order of first mention, so a number that has
//     not come before in its chunk takes the next node.
#include <string>
#include <vector>

#include "external/sort/keys.hpp"
#include "graphmill/sorter.hpp"
#include "import/chunker.hpp"
#include "import/integer_edges.hpp"
#include "io/paths.hpp"

namespace graphmill {
namespace {

template <class Id>
class HashNumbering final : public Numbering {
 public:
  // `partitions` is even: in a bipartite graph, the odd ones are for the right side.
  HashNumbering(Context& context, const Reading& reading, unsigned partitions)
      : context_(context),
        side_mask_(reading.bipartite ? 1 : 0),
        join_(context, reading, partitions),
        locals_(make_streams(context, partitions)),
        nodes_(make_streams(context, partitions)),
        largest_chunks_(partitions),
        origins_(context),
        classes_(context) {}

  void add_edges(unsigned worker, const EdgeColumns<const Id>& edges) { join_.scatter(worker, edges, prober()); }
  void add_nodes(unsigned worker, std::span<const Id> ids, Side side) {
    join_.scatter_listed(worker, ids, side, prober());
  }
  PartitionedJoin& join() { return join_; }

  [[nodiscard]] std::uint64_t edges() const override { return join_.edges(); }

  void number(NodeWriter& ids) override {
    send_nodes_back(class_starts(classify(ids)));
    context_.phase("look up", "partitions", join_.partitions());
    context_.for_each(join_.partitions(), [&](unsigned, std::uint64_t partition) { look_up(partition); });
    join_.end_results();
  }

  void translate(const TakeArcs& take) override { join_.gather(take); }

 private:
  [[nodiscard]] auto prober() const {
    return [partitions = join_.partitions(), mask = side_mask_](RecordWriter* writers, Id id, std::uint64_t word,
                                                                Side side, Mark mark) {
      const std::uint32_t spread = high_half(std::uint64_t{high_half(hash_of(word))} * partitions);
      const std::uint32_t partition = (spread & ~mask) | static_cast<std::uint32_t>(side);
      put_probe(writers[partition], id, mark);
      return partition;
    };
  }

  RecordWriter writer(FrameStream& stream) const { return {context_.budget(), stream, join_.frame_bytes()}; }

  // What is spare once each worker has a stream to read and one to write.
  [[nodiscard]] std::size_t working_memory() const {
    const std::size_t frame = std::max(join_.frame_bytes(), kMaxNameBytes);
    return context_.spare() - std::min(context_.spare(), 2 * FrameStream::buffer_bytes(frame) * context_.threads());
  }

  // Step 1.
  void make_entries(IdSorter<Id>& entries) {
    context_.phase("count", "bytes", join_.probe_bytes());
    const std::size_t memory = working_memory() / context_.threads();
    std::vector<std::unique_ptr<Dictionary<Id>>> dictionaries(context_.threads());
    context_.for_each(join_.partitions(), [&](unsigned worker, std::uint64_t partition) {
      if (!dictionaries[worker]) dictionaries[worker] = std::make_unique<Dictionary<Id>>(context_.budget(), memory);
      const auto side = static_cast<Side>(partition & side_mask_);
      Chunker<Id> chunker(*dictionaries[worker], entries, worker, partition, side, writer(locals_[partition]));
      for (unsigned sender = 0; sender < join_.workers(); ++sender) {
        FrameStream& probes = join_.probes(sender, partition);
        for (RecordReader reader(context_, probes, Pass::last); !reader.empty();) {
          chunker.add_frame(reader.rest_of_frame());
        }
        chunker.end_worker();
        context_.advance(probes.size());
      }
      largest_chunks_[partition] = chunker.finish();
    });
  }

  // Steps 1 and 2. Leaves each id's class, and each entry's origin with whether it is its id's first.
  // Returns the sizes of the classes.
  PerClass classify(NodeWriter& ids) {
    const std::size_t memory = working_memory();
    IdSorter<Id> entries(context_, memory / 2);
    make_entries(entries);

    context_.phase("number", "ids");
    RecordWriter origins = writer(origins_);
    RecordWriter classes = writer(classes_);
    PerClass sizes{};
    bool first = true;
    drain_groups(
        entries, memory,
        [&](std::uint64_t note) { origins.put(2 * (note >> kSketchBits) + (std::exchange(first, false) ? 1 : 0)); },
        [&](Side side, Id id, std::uint64_t notes) {
          const unsigned node_class = ids.add(id, static_cast<Sketch>(notes), side);
          classes.put(static_cast<std::uint8_t>(node_class));
          if (++sizes[node_class] % kIdsPerReport == 0) context_.advance(kIdsPerReport);
          first = true;
        });
    origins.finish();
    classes.finish();
    return sizes;
  }

  // Step 3.
  void send_nodes_back(PerClass next) {
    Sorter<WideKey> by_origin(context_, working_memory());
    {
      RecordReader classes(context_, classes_, Pass::last);
      Node node = 0;
      for (RecordReader origins(context_, origins_, Pass::last); !origins.empty();) {
        const auto word = origins.get<std::uint64_t>();
        if (word % 2 != 0) node = next[classes.get<std::uint8_t>()]++;
        by_origin.push({.low = node, .high = word / 2});
      }
    }
    by_origin.sort();
    for (std::uint64_t partition = 0; partition < nodes_.size(); ++partition) {
      RecordWriter nodes = writer(nodes_[partition]);
      for (; !by_origin.empty() && by_origin.front().high >> kPositionBits == partition; by_origin.pop()) {
        nodes.put(low_half(by_origin.front().low));
      }
      nodes.finish();
    }
  }

  // Step 4.
  void look_up(std::uint64_t partition) {
    RecordReader locals(context_, locals_[partition], Pass::last);
    RecordReader nodes(context_, nodes_[partition], Pass::last);
    const Buffer<Node> chunk(context_.budget(), largest_chunks_[partition]);
    std::uint32_t known = 0;
    for (unsigned worker = 0; worker < join_.workers(); ++worker) {
      RecordWriter results = join_.results(worker, partition);
      for (auto word = locals.get<std::uint32_t>(); word != kEndOfWorker; word = locals.get<std::uint32_t>()) {
        if (word == kEndOfChunk) {
          known = 0;
          continue;
        }
        if (value_in(word) == known) chunk[known++] = nodes.get<Node>();
        if (mark_in(word) != Mark::listed) results.put(chunk[value_in(word)]);
      }
      results.finish();
    }
    context_.advance(1);
  }

  static constexpr Node kIdsPerReport = 4096;

  Context& context_;
  std::uint32_t side_mask_;
  PartitionedJoin join_;
  std::vector<FrameStream> locals_;  // these three by partition
  std::vector<FrameStream> nodes_;
  std::vector<std::uint32_t> largest_chunks_;
  FrameStream origins_;  // these two in id order
  FrameStream classes_;
};

class NameSink final : public NamedEdges {
 public:
  NameSink(Context& context, const Reading& reading, unsigned partitions)
      : numbering_(std::make_unique<HashNumbering<std::string_view>>(context, reading, partitions)) {}

  void add_edges(unsigned worker, const EdgeBatch& edges) override {
    numbering_->add_edges(worker, {edges.sources.names, edges.targets.names, edges.weights, edges.times});
  }
  void add_nodes(unsigned worker, const IdSpan& nodes, Side side) override {
    numbering_->add_nodes(worker, nodes.names, side);
  }
  void finish() override { join().end_probes(); }
  void save(CheckpointWriter& out) override {
    out.put(join().partitions());
    join().save(out);
  }
  std::unique_ptr<Numbering> take_numbering() override { return std::move(numbering_); }
  PartitionedJoin& join() { return numbering_->join(); }

 private:
  std::unique_ptr<HashNumbering<std::string_view>> numbering_;
};

// Each partition has a cost of its own, which would be most of the time that a small input takes.
unsigned partitions_for(const Context& context, std::uint64_t mentions) {
  constexpr std::uint64_t kMentionsPerPartition = 32768;  // these fit the cache
  const std::uint64_t wanted = (mentions / kMentionsPerPartition | 1) + 1;
  return static_cast<unsigned>(std::min<std::uint64_t>(wanted, PartitionedJoin::affordable_partitions(context)));
}

// One a byte, which allows for compression; and no limit for pipes and folders.
std::uint64_t guess_mentions(const Inputs& inputs) {
  std::uint64_t bytes = 0;
  for (const std::filesystem::path& input : inputs) {
    const PathStatus status = input == "-" ? PathStatus{} : path_status(input);
    if (status.kind != PathKind::file) return std::numeric_limits<std::uint64_t>::max();
    bytes += status.size;
  }
  return bytes;
}

}  // namespace

std::unique_ptr<Numbering> number_by_hashing(Context& context, std::unique_ptr<IntegerEdges> edges) {
  const unsigned partitions = partitions_for(context, edges->mentions());
  auto numbering = std::make_unique<HashNumbering<std::uint64_t>>(context, edges->reading(), partitions);

  context.phase("split", "edges", edges->spool().size());
  edges->spool().for_each_batch(
      Pass::last, [&](unsigned worker, const auto& frame) { numbering->add_edges(worker, frame.view()); });
  edges->for_listed_nodes([&](auto listed, Side side) { numbering->add_nodes(0, listed, side); });
  numbering->join().end_probes();
  return numbering;
}

std::unique_ptr<NamedEdges> NamedEdges::make(Context& context, const Reading& reading, const Inputs& inputs) {
  return std::make_unique<NameSink>(context, reading, partitions_for(context, guess_mentions(inputs)));
}

std::unique_ptr<NamedEdges> NamedEdges::load(Context& context, const Reading& reading, CheckpointReader& in) {
  auto edges = std::make_unique<NameSink>(context, reading, in.get<unsigned>());
  edges->join().load(in);
  return edges;
}

}  // namespace graphmill
