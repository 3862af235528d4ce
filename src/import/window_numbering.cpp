// Numbers dense integer ids that are too many for one table. Each partition of a Router is a window of consecutive
// slots, small enough for one worker's memory. Its questions are read twice: to make sketches and, once the sizes of
// all classes are known, to answer them.
#include <vector>

#include "import/integer_edges.hpp"
#include "import/router.hpp"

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
  const std::optional<Slots> slots = edges.slots();
  const std::size_t affordable_slots = context.spare() / context.threads() * 3 / 4 / sizeof(Node);
  if (!slots || slots->count == 0 || affordable_slots == 0) return std::nullopt;

  const unsigned most_bits = std::min<unsigned>(std::bit_width(affordable_slots) - 1, 32 - kMarkBits);
  for (unsigned bits = std::min(kCachedBits, most_bits); bits <= most_bits; ++bits) {
    const std::uint64_t count = ((slots->count - 1) >> bits) + 1;
    if (count <= Router::affordable_partitions(context)) return Windows{bits, static_cast<unsigned>(count)};
  }
  return std::nullopt;
}

class WindowNumbering final : public Numbering {
 public:
  WindowNumbering(Context& context, IntegerEdges& edges, Windows windows)
      : context_(context),
        slots_(edges.slots().value_or(Slots{})),
        bits_(windows.bits),
        router_(context, edges.reading(), windows.count),
        marks_(make_streams(context, windows.count)),
        starts_(windows.count) {
    const auto ask = [slots = slots_, bits = bits_](RecordWriter* writers, std::uint64_t id, std::uint64_t /*word*/,
                                                    Side side, Mark mark) {
      const std::uint64_t slot = id - slots.shift(side);
      const auto window = static_cast<std::uint32_t>(slot >> bits);
      writers[window].put(with_mark(slot - (std::uint64_t{window} << bits), mark));
      return window;
    };
    context.phase("split", "edges", edges.spool().size());
    edges.spool().share_out(Pass::last,
                            [&](unsigned worker, const auto& frame) { router_.scatter(worker, frame.view(), ask); });
    edges.for_listed_nodes([&](auto listed, Side side) { router_.scatter_listed(0, listed, side, ask); });
    router_.end_questions();
  }

  [[nodiscard]] std::uint64_t edges() const override { return router_.edges(); }

  void number(NodeWriter& ids) override {
    context_.phase("count", "bytes", router_.question_bytes());
    context_.for_each(router_.partitions(), [&](unsigned, std::uint64_t window) { count(window); });

    context_.phase("number", "ids", slots_.count);
    PerClass sizes{};
    for (unsigned window = 0; window < router_.partitions(); ++window) {
      starts_[window] = sizes;
      write_ids(window, ids, sizes);
    }
    for (PerClass& starts : starts_) add_each(starts, class_starts(sizes));

    context_.phase("look up", "bytes", router_.question_bytes());
    context_.for_each(router_.partitions(), [&](unsigned, std::uint64_t window) { answer(window); });
    router_.end_answers();
  }

  void translate(const TakeArcs& take) override { router_.gather(take); }

 private:
  [[nodiscard]] std::size_t slots_in(std::uint64_t window) const {
    return std::min(std::uint64_t{1} << bits_, slots_.count - (window << bits_));
  }

  // Calls take(item, mark) for each question, with the item of `table` that it is about.
  template <class T, class Take>
  void for_questions(FrameStream& questions, Pass pass, T* table, const Take& take) {
    constexpr std::size_t kStep = sizeof(std::uint32_t);
    constexpr std::size_t kAhead = kSlotsAhead * kStep;
    for (RecordReader reader(context_, questions, pass); !reader.empty();) {
      const Bytes frame = reader.rest_of_frame();
      const auto question_at = [frame](std::size_t at) { return load_from<std::uint32_t>(&frame[at]); };
      for (std::size_t at = 0; at < frame.size(); at += kStep) {
        if (at + kAhead < frame.size()) __builtin_prefetch(table + value_in(question_at(at + kAhead)));
        take(table[value_in(question_at(at))], mark_in(question_at(at)));
      }
      context_.advance(kFrameHeaderBytes + frame.size());
    }
  }

  void count(std::uint64_t window) {
    // The sketch and, above it, the other marks: so only a slot that is no node stays 0.
    const Buffer<std::uint32_t> marks(context_.budget(), slots_in(window));
    for (unsigned lane = 0; lane < router_.lanes(); ++lane) {
      for_questions(router_.questions(lane, window), Pass::keep, marks.data(),
                    [](std::uint32_t& word, Mark mark) { word |= 1U << static_cast<unsigned>(mark); });
    }
    RecordWriter writer(context_.budget(), marks_[window], router_.frame_bytes());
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

  void answer(std::uint64_t window) {
    const Buffer<Node> nodes(context_.budget(), slots_in(window));
    RecordReader marks(context_, marks_[window], Pass::last);
    PerClass next = starts_[window];
    for (Node& node : nodes) {
      const auto word = marks.get<std::uint32_t>();
      if (word != 0) node = next[class_of(static_cast<Sketch>(word))]++;
    }
    for (unsigned lane = 0; lane < router_.lanes(); ++lane) {
      RecordWriter answers = router_.answers(lane, window);
      for_questions(router_.questions(lane, window), Pass::last, nodes.data(), [&](Node node, Mark mark) {
        if (mark != Mark::listed) answers.put(node);
      });
      answers.finish();
    }
  }

  Context& context_;
  Slots slots_;
  unsigned bits_;
  Router router_;
  std::vector<FrameStream> marks_;  // of each window's slots
  std::vector<PerClass> starts_;    // each window's first node of each class
};

}  // namespace

bool suits_windows(const Context& context, const IntegerEdges& edges) {
  return plan_windows(context, edges).has_value();
}

std::unique_ptr<Numbering> number_by_windows(Context& context, std::unique_ptr<IntegerEdges> edges) {
  return std::make_unique<WindowNumbering>(context, *edges, plan_windows(context, *edges).value());
}

}  // namespace graphmill
