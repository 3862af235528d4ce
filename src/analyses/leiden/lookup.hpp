// Looks keys up in a table that does not fit in memory, and gives the values in the order asked, without a sort.
//
// The table is held a window at a time. Each window has a stream of the keys that fall in it, and answers with a stream
// of values; a key then tells the asker which stream has its value. The first window stays in memory and needs none.
#pragma once

#include <span>
#include <vector>

#include "sort/buckets.hpp"
#include "sort/records.hpp"

namespace graphmill::communities {

struct LookupPlan {
  Windows windows;
  std::size_t frame_bytes;
};

// Records about keys past the first window, in the order given within each window.
class WindowStreams {
 public:
  WindowStreams(Context& context, const LookupPlan& plan)
      : context_(&context), windows_(plan.windows), streams_(make_streams(context, windows_.count() - 1)) {
    for (FrameStream& stream : streams_) writers_.emplace_back(context.budget(), stream, plan.frame_bytes);
  }

  template <class Record>
  void put(Node key, const Record& record) {
    if (key >= windows_.length()) writers_[windows_.of(key) - 1].put(record);
  }
  void finish() {
    for (RecordWriter& writer : writers_) writer.finish();
    writers_ = decltype(writers_)();
  }
  RecordReader read(std::uint32_t window, Pass pass) { return {*context_, streams_[window - 1], pass}; }

 private:
  Context* context_;
  Windows windows_;
  std::vector<FrameStream> streams_;
  std::vector<RecordWriter> writers_;
};

inline constexpr std::size_t kLookupsAhead = 16;

template <class Value>
class Lookup {
 public:
  // Gives the values of one list's keys, each once and in order.
  class Reader {
   public:
    Reader(Lookup& lookup, std::size_t list) : windows_(lookup.windows_), held_(lookup.held_.data()) {
      for (FrameStream& stream : lookup.answers_[list]) answers_.emplace_back(*lookup.context_, stream, Pass::last);
    }
    void prefetch(Node key) const { __builtin_prefetch(held_ + (key < windows_.length() ? key : 0)); }
    Value operator()(Node key) {
      return key < windows_.length() ? held_[key] : answers_[windows_.of(key) - 1].template get<Value>();
    }

   private:
    Windows windows_;
    const Value* held_;
    std::vector<RecordReader> answers_;
  };

  // Each of `lists` holds keys. fill(window, values) sets the values of a window's keys.
  template <class Fill>
  Lookup(Context& context, const LookupPlan& plan, std::span<WindowStreams* const> lists, const Fill& fill)
      : context_(&context), windows_(plan.windows), held_(context.budget(), windows_.length()) {
    while (answers_.size() < lists.size()) answers_.push_back(make_streams(context, windows_.count() - 1));
    for (std::uint32_t window = windows_.count(); window-- > 0;) {
      fill(window, held_.span().first(windows_.end(window) - windows_.first(window)));
      context.for_each(window == 0 ? 0 : lists.size(), [&](unsigned /*worker*/, std::uint64_t list) {
        answer(lists[list]->read(window, Pass::keep), windows_.first(window),
               RecordWriter(context.budget(), answers_[list][window - 1], plan.frame_bytes));
      });
    }
  }

 private:
  void answer(RecordReader keys, Node first, RecordWriter values) const {
    while (!keys.empty()) {
      const Bytes frame = keys.rest_of_frame();
      const auto value = [&](std::size_t i) { return &held_[load_from<Node>(&frame[i * sizeof(Node)]) - first]; };
      for (std::size_t i = 0, count = frame.size() / sizeof(Node); i < count; ++i) {
        if (i + kLookupsAhead < count) __builtin_prefetch(value(i + kLookupsAhead));
        values.put(*value(i));
      }
    }
    values.finish();
  }

  Context* context_;
  Windows windows_;
  Buffer<Value> held_;
  std::vector<std::vector<FrameStream>> answers_;  // by list, and by window from the second
};

}  // namespace graphmill::communities
