// A value for each node, from id order into a column or out of one. The two orders agree within a class, so a stream
// for each class is all that it takes, where a shuffle would sort.
#pragma once

#include <vector>

#include "external/records.hpp"
#include "graphmill/column.hpp"
#include "store/manifest.hpp"

namespace graphmill {

// Takes under 0.5 MiB. Movable.
template <class T>
class ClassStreams {
 public:
  // To be filled by put(), in id order, and emptied by to_column().
  explicit ClassStreams(Context& context) : context_(&context), streams_(make_streams(context, kClasses)) {
    for (FrameStream& stream : streams_) writers_.emplace_back(context.budget(), stream, kFrameBytes);
  }
  // To be emptied by get(), in id order.
  ClassStreams(Context& context, const NodeColumn<T>& column, const IdRecord& ids) : ClassStreams(context) {
    NodeReader<T> reader(column);
    Node node = 0;
    for (unsigned node_class = kClasses; node_class-- > 0;) {
      for (std::uint64_t i = 0; i < ids.class_sizes[node_class]; ++i) put(node_class, reader[node++]);
    }
    finish();
  }

  void put(unsigned node_class, const T& value) {
    writers_[node_class].put(value);
    ++size_;
  }
  T get(unsigned node_class) { return readers_[node_class].template get<T>(); }

  template <class Convert = std::identity>
  auto to_column(const Convert& convert = {}) {
    using State = std::decay_t<decltype(convert(T{}))>;
    finish();
    NodeColumn<State> column(*context_, size_);
    NodeEditor<State> editor(column);
    Node node = 0;
    for (unsigned node_class = kClasses; node_class-- > 0;) {
      while (!readers_[node_class].empty()) editor[node++] = convert(get(node_class));
    }
    editor.finish();
    readers_.clear();
    return column;
  }

 private:
  static constexpr std::size_t kFrameBytes = 16 * kKiB;

  void finish() {
    for (RecordWriter& writer : writers_) writer.finish();
    readers_.reserve(kClasses);
    for (FrameStream& stream : streams_) readers_.emplace_back(*context_, stream, Pass::last);
  }

  Context* context_;
  std::vector<FrameStream> streams_;
  std::vector<RecordWriter> writers_;
  std::vector<RecordReader> readers_;
  std::uint64_t size_ = 0;
};

}  // namespace graphmill
