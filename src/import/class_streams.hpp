// A value for each node, put in id order and got in node order, or the reverse. The two orders agree within a class, so
// a stream for each class is all that it takes.
#pragma once

#include <vector>

#include "sort/records.hpp"
#include "sort/spool.hpp"
#include "store/manifest.hpp"

namespace graphmill {

// Takes under 0.5 MiB. Movable.
template <class T>
class ClassStreams {
 public:
  explicit ClassStreams(Context& context) : context_(&context), streams_(make_streams(context, kClasses)) {
    for (FrameStream& stream : streams_) writers_.emplace_back(context.budget(), stream, kFrameBytes);
  }

  void put(unsigned node_class, const T& value) { writers_[node_class].put(value); }
  void finish() {
    for (RecordWriter& writer : writers_) writer.finish();
    readers_.reserve(kClasses);
    for (FrameStream& stream : streams_) readers_.emplace_back(*context_, stream, Pass::last);
  }
  T get(unsigned node_class) { return readers_[node_class].template get<T>(); }

  // In place of finish() and get(): what convert(value) gives for each node, in node order.
  template <class Convert>
  auto in_node_order(const Convert& convert) {
    finish();
    Spool<decltype(convert(T{}))> values(*context_);
    for (unsigned node_class = kClasses; node_class-- > 0;) {
      while (!readers_[node_class].empty()) values.push(convert(get(node_class)));
    }
    values.finish();
    readers_.clear();
    return values;
  }

 private:
  static constexpr std::size_t kFrameBytes = 16 * kKiB;

  Context* context_;
  std::vector<FrameStream> streams_;
  std::vector<RecordWriter> writers_;
  std::vector<RecordReader> readers_;
};

}  // namespace graphmill
