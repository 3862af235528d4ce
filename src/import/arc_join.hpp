// Brings each arc together with a value of its source and one of its target, on a graph of any size.
//
// Sources come in node order, as the values do. Targets are looked up in a window of the values. The first window is
// held during the scan, and has the hubs; arcs into any other wait in a bucket.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "import/kept_arcs.hpp"
#include "sort/buckets.hpp"

namespace graphmill {

// A Visitor has:
//   Value, and a Record as Buckets want it, whose `node` is the arc's target
//   bool make(const Value& source, const ArcBlock& block, std::uint32_t arc, Record& record)  false skips the arc
//   void take(unsigned worker, const Record& record, Value& target)  from all workers at once
//   void end_window(std::span<const Value> values)  in node order
template <class Visitor>
class ArcJoin {
  using Value = typename Visitor::Value;
  using Record = typename Visitor::Record;

 public:
  // What one takes besides its `memory`.
  static std::size_t bytes(const Context& context, const Adjacency& view, Wanted wanted) {
    return KeptArcs::bytes(context, view, wanted) + bucket_overhead(context) + 2 * kMiB +
           context.threads() * kMaxBlockNodes * sizeof(Value);
  }

  ArcJoin(Context& context, const Spool<Value>& values, std::size_t memory, Visitor& visitor)
      : context_(context),
        values_(values),
        visitor_(visitor),
        windows_(values.size(), (memory - memory / kBucketShare) / sizeof(Value)),
        window_(context.budget(), windows_.length()),
        buckets_(context, windows_, memory / kBucketShare) {}

  // Reports progress in arcs.
  void run(const Adjacency& view, const ArcFilter& filter, Wanted wanted) {
    auto targets = values_.read();
    for (std::uint32_t window = 0; window < windows_.count(); ++window) {
      const Node first = windows_.first(window);
      const std::span<Value> held = window_.span().first(windows_.end(window) - first);
      fill(held, targets);
      if (window == 0) {
        scan(view, filter, wanted);
      } else {
        buckets_.drain(window, [&](unsigned worker, const Record& record) {
          visitor_.take(worker, record, held[record.node - first]);
        });
      }
      visitor_.end_window(held);
    }
  }

 private:
  static constexpr std::size_t kBucketShare = 4;

  static void fill(std::span<Value> room, typename Spool<Value>::Reader& reader) {
    for (Value& value : room) {
      value = reader.front();
      reader.pop();
    }
  }

  void scan(const Adjacency& view, const ArcFilter& filter, Wanted wanted) {
    KeptArcs arcs(context_, view, filter, wanted);
    std::vector<Buffer<Value>> rooms;
    while (rooms.size() < context_.threads()) rooms.emplace_back(context_.budget(), kMaxBlockNodes);
    SliceOrder order(context_);
    auto reader = values_.read();
    Node next = 0;
    Value last{};
    context_.for_each(view.blocks(), [&](unsigned worker, std::uint64_t number) {
      const KeptArcs::Block block = arcs.read(worker, number);
      const std::span<Value> sources = rooms[worker].span().first(block.arcs.nodes);
      order.run(number, [&] {
        // A hub's later blocks have the node that was read last.
        sources[0] = last;
        fill(sources.subspan(next - block.arcs.first_node), reader);
        next = block.arcs.first_node + block.arcs.nodes;
        last = sources.back();
      });
      visit(worker, block, sources);
    });
  }

  void visit(unsigned worker, const KeptArcs::Block& block, std::span<const Value> sources) {
    std::uint32_t waiting = 0;
    for (std::uint32_t arc = 0; arc < block.sources.size(); ++arc) {
      Record record{};
      const Node source = block.sources[arc];
      if (source == kNoNode || !visitor_.make(sources[source - block.arcs.first_node], block.arcs, arc, record))
        continue;
      if (record.node < windows_.length()) {
        visitor_.take(worker, record, window_[record.node]);
      } else {
        buckets_.push(worker, record);
        ++waiting;
      }
    }
    context_.advance(block.sources.size() - waiting);
  }

  Context& context_;
  const Spool<Value>& values_;
  Visitor& visitor_;
  Windows windows_;
  Buffer<Value> window_;
  Buckets<Record> buckets_;
};

// What is spare once `fixed` bytes are taken.
inline std::size_t spare_besides(Context& context, std::size_t fixed) {
  const std::size_t available = context.budget().available();
  return std::min(context.spare(), available - std::min(available, fixed));
}

}  // namespace graphmill
