// Numbers dense integer ids that are too many for one table. Each partition of a PartitionedJoin is a window of
// consecutive slots, small enough for one worker's memory. Its probes are read twice: to make sketches and, once the
// sizes of all classes are known, to look them up.
#include <vector>

//
// On a crawl this takes a fifth less CPU time than the shuffle does, and twice the scratch.
#include "import/integer_edges.hpp"
#include "import/partitioned_join.hpp"
#include "io/scratch_space.hpp"

namespace graphmill {
namespace {

// How a window is cut: slots >> bits.
struct Windows {
  unsigned bits = 0;
  unsigned count = 0;
};

std::optional<Windows> plan_windows(const Context& context, const IntegerEdges& edges) {
  // A table of this many nodes is about the size of a second-level cache, so a smaller one gains nothing.
  constexpr unsigned kCachedBits = 18;
  // Beyond this, or without the page cache, the disk counts for more than the processor.
  constexpr std::uint64_t kMostEdges = std::uint64_t{1} << 30;
  if (context.direct_io() || edges.mentions() / 2 > kMostEdges) return std::nullopt;
  const std::optional<Slots> slots = edges.slots();
  const std::size_t affordable_slots = context.spare() / context.threads() * 3 / 4 / sizeof(Node);
  if (!slots || slots->count == 0 || affordable_slots == 0) return std::nullopt;

  const unsigned most_bits = std::min<unsigned>(std::bit_width(affordable_slots) - 1, 32 - kMarkBits);
  for (unsigned bits = std::min(kCachedBits, most_bits); bits <= most_bits; ++bits) {
    const std::uint64_t count = ((slots->count - 1) >> bits) + 1;
    const unsigned most = bits < most_bits ? PartitionedJoin::affordable_partitions(context)
                                           : PartitionedJoin::possible_partitions(context);
    if (count <= most) return Windows{bits, static_cast<unsigned>(count)};
  }
  return std::nullopt;
}

class WindowNumbering final : public Numbering {
 public:
  WindowNumbering(Context& context, IntegerEdges& edges, Windows windows)
      : context_(context),
        slots_(edges.slots().value_or(Slots{})),
        bits_(windows.bits),
        join_(context, edges.reading(), windows.count),
        marks_(make_streams(context, windows.count)),
        starts_(windows.count) {
    const auto send = [slots = slots_, bits = bits_](RecordWriter* writers, std::uint64_t id, std::uint64_t /*word*/,
                                                     Side side, Mark mark) {
      const std::uint64_t slot = id - slots.shift(side);
      const auto window = static_cast<std::uint32_t>(slot >> bits);
      writers[window].put(with_mark(slot - (std::uint64_t{window} << bits), mark));
      return window;
    };
    context.phase("split", "edges", edges.spool().size());
    edges.spool().for_each_batch(
        Pass::last, [&](unsigned worker, const auto& frame) { join_.scatter(worker, frame.view(), send); });
    edges.for_listed_nodes([&](auto listed, Side side) { join_.scatter_listed(0, listed, side, send); });
    join_.end_probes();
  }

  [[nodiscard]] std::uint64_t edges() const override { return join_.edges(); }

  void number(NodeWriter& ids) override {
    context_.phase("count", "bytes", join_.probe_bytes());
    context_.for_each(join_.partitions(), [&](unsigned, std::uint64_t window) { count(window); });

    context_.phase("number", "ids", slots_.count);
    PerClass sizes{};
    for (unsigned window = 0; window < join_.partitions(); ++window) {
      starts_[window] = sizes;
      write_ids(window, ids, sizes);
    }
    for (PerClass& starts : starts_) add_each(starts, class_starts(sizes));

    context_.phase("look up", "bytes", join_.probe_bytes());
    context_.for_each(join_.partitions(), [&](unsigned, std::uint64_t window) { look_up(window); });
    join_.end_results();
  }

  void translate(const TakeArcs& take) override { join_.gather(take); }

 private:
  [[nodiscard]] std::size_t slots_in(std::uint64_t window) const {
    return std::min(std::uint64_t{1} << bits_, slots_.count - (window << bits_));
  }

  // Calls take(item, mark) for each probe, with the item of `table` that it is about.
  template <class T, class Take>
  void for_probes(FrameStream& probes, Pass pass, T* table, const Take& take) {
    constexpr std::size_t kStep = sizeof(std::uint32_t);
    constexpr std::size_t kAhead = kSlotsAhead * kStep;
    for (RecordReader reader(context_, probes, pass); !reader.empty();) {
      const Bytes frame = reader.rest_of_frame();
      const auto probe_at = [frame](std::size_t at) { return load_from<std::uint32_t>(&frame[at]); };
      for (std::size_t at = 0; at < frame.size(); at += kStep) {
        if (at + kAhead < frame.size()) __builtin_prefetch(table + value_in(probe_at(at + kAhead)));
        take(table[value_in(probe_at(at))], mark_in(probe_at(at)));
      }
      context_.advance(kFrameHeaderBytes + frame.size());
    }
  }

  void count(std::uint64_t window) {
    // The sketch and, above it, the other marks: so only a slot that is no node stays 0.
    const Buffer<std::uint32_t> marks(context_.budget(), slots_in(window));
    for (unsigned worker = 0; worker < join_.workers(); ++worker) {
      for_probes(join_.probes(worker, window), Pass::keep, marks.data(),
                 [](std::uint32_t& word, Mark mark) { word |= 1U << static_cast<unsigned>(mark); });
    }
    RecordWriter writer(context_.budget(), marks_[window], join_.frame_bytes());
    for (const std::uint32_t word : marks) writer.put(word);
    writer.finish();
  }

  void write_ids(std::uint64_t window, NodeWriter& ids, PerClass& sizes) {
    RecordReader marks(context_, marks_[window], Pass::keep);
    for (std::uint64_t slot = window << bits_; !marks.empty(); ++slot) {
      const auto word = marks.get<std::uint32_t>();
      if (word != 0) ++sizes[ids.add(slots_.id_of(slot), static_cast<Sketch>(word), slots_.side_of(slot))];
    }
    context_.advance(slots_in(window));
  }

  void look_up(std::uint64_t window) {
    const Buffer<Node> nodes(context_.budget(), slots_in(window));
    RecordReader marks(context_, marks_[window], Pass::last);
    PerClass next = starts_[window];
    for (Node& node : nodes) {
      const auto word = marks.get<std::uint32_t>();
      if (word != 0) node = next[class_of(static_cast<Sketch>(word))]++;
    }
    for (unsigned worker = 0; worker < join_.workers(); ++worker) {
      RecordWriter results = join_.results(worker, window);
      for_probes(join_.probes(worker, window), Pass::last, nodes.data(), [&](Node node, Mark mark) {
        if (mark != Mark::listed) results.put(node);
      });
      results.finish();
    }
  }

  Context& context_;
  Slots slots_;
  unsigned bits_;
  PartitionedJoin join_;
  std::vector<FrameStream> marks_;  // of each window's slots
  std::vector<PerClass> starts_;    // each window's first node of each class
};

}  // namespace

bool suits_windows(const Context& context, const IntegerEdges& edges) {
  return plan_windows(context, edges).has_value();
}

std::unique_ptr<Numbering> number_by_windows(Context& context, std::unique_ptr<IntegerEdges> edges) {
  // Each target takes a word, and the spool's space may be used again.
  const std::uint64_t wanted = edges->spool().size() * sizeof(Node);
  context.require_scratch(wanted - std::min(wanted, context.scratch().peak_bytes()));
  return std::make_unique<WindowNumbering>(context, *edges, plan_windows(context, *edges).value());
}

}  // namespace graphmill
