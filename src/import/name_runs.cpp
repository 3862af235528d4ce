#include "import/name_runs.hpp"

#include <algorithm>
#include <vector>

namespace graphmill {
namespace {

class NameRunReader {
 public:
  NameRunReader(Context& context, FrameStream& run) : reader_(context, run, Pass::last) { pop(); }

  [[nodiscard]] bool empty() const { return empty_; }
  [[nodiscard]] const NotedText& front() const { return front_; }
  void pop() {
    empty_ = reader_.empty();
    if (empty_) return;
    const auto head = reader_.get<TextHead>();
    front_ = {.text = text_of(reader_.tail(head.size)), .note = head.note};
  }

 private:
  RecordReader reader_;
  NotedText front_;
  bool empty_ = false;
};

NameRunReader* earlier_of(NameRunReader* a, NameRunReader* b) {
  return a->empty() || (!b->empty() && b->front().text < a->front().text) ? b : a;
}

// A tournament, since names are dear to compare and it needs half the comparisons of a heap.
// The readers are the leaves, from `count` on, and winners[i] is the earlier of winners[2i] and winners[2i + 1].
void merge_first(Context& context, NameRuns& runs, std::size_t count,
                 const std::function<void(const NotedText&)>& take) {
  std::vector<NameRunReader> readers;
  readers.reserve(count);
  std::vector<NameRunReader*> winners(2 * count);
  for (std::size_t i = 0; i < count; ++i) winners[count + i] = &readers.emplace_back(context, runs[i]);
  for (std::size_t i = count - 1; i > 0; --i) winners[i] = earlier_of(winners[2 * i], winners[2 * i + 1]);

  for (NameRunReader* winner = winners[1]; !winner->empty();) {
    take(winner->front());
    winner->pop();
    for (std::size_t i = count + (winner - readers.data()); i > 1; i /= 2) {
      winner = winners[i / 2] = earlier_of(winner, winners[i ^ 1]);
    }
  }
  for (std::size_t i = 0; i < count; ++i) runs.pop_front();
}

std::size_t name_fan_in(const Context& context, std::size_t memory) {
  // A frame may be one longest name, and one frame is for the merge's output.
  constexpr std::size_t kRunMemory = FrameStream::buffer_bytes(kNameFrameBytes + 4 * kKiB);
  return std::max<std::size_t>(std::min(std::max<std::size_t>(memory / kRunMemory, 1) - 1, context.tuning().fan_in), 2);
}

}  // namespace

void reduce_name_runs(Context& context, NameRuns& runs, std::size_t most, std::size_t memory) {
  while (runs.size() > most) {
    std::ranges::sort(runs, {}, &FrameStream::size);
    FrameStream merged(context);
    RecordWriter writer(context.budget(), merged, kNameFrameBytes);
    const std::size_t count = std::min(name_fan_in(context, memory), runs.size() - most + 1);
    merge_first(context, runs, count, [&](const NotedText& item) { put_text(writer, item); });
    writer.finish();
    runs.push_back(std::move(merged));
  }
}

void merge_name_runs(Context& context, NameRuns& runs, std::size_t memory,
                     const std::function<void(const NotedText&)>& take) {
  reduce_name_runs(context, runs, name_fan_in(context, memory), memory);
  if (!runs.empty()) merge_first(context, runs, runs.size(), take);
}

}  // namespace graphmill
