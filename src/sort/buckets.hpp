// Records addressed to nodes, kept by window of nodes and in no order within one.
//
// Whoever holds an array for one window at a time needs no more than this, and unlike a sort it can be added to while
// it is read. A window's frames are chained backwards in scratch, so memory holds only the place of its last.
#pragma once

#include <cstdint>
#include <cstring>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "graphmill/types.hpp"
#include "io/checkpoint.hpp"
#include "io/planes.hpp"
#include "sort/frame_stream.hpp"

namespace graphmill {

// The fewest ranges of equal length, at most `most_nodes`, that cover the nodes.
class Windows {
 public:
  Windows(std::uint64_t nodes, std::uint64_t most_nodes);
  [[nodiscard]] std::uint32_t count() const { return of(nodes_ - 1) + 1; }
  [[nodiscard]] std::uint32_t length() const { return length_; }
  [[nodiscard]] std::uint32_t of(Node node) const { return node / length_; }
  [[nodiscard]] Node first(std::uint32_t window) const { return window * length_; }
  [[nodiscard]] Node end(std::uint32_t window) const;

 private:
  Node nodes_;
  std::uint32_t length_;
};

// Buckets, for records of any width.
class ByteBuckets {
 public:
  using Taker = std::function<void(unsigned worker, Bytes records)>;

  ByteBuckets(Context& context, std::uint32_t buckets, std::size_t width, std::size_t memory);

  std::byte* place_for_one(unsigned worker, std::uint32_t bucket) {
    Lane& lane = lanes_[worker];
    if (lane.filled[bucket] == frame_bytes_) flush(lane, bucket);
    const std::size_t at = bucket * frame_bytes_ + lane.filled[bucket];
    lane.filled[bucket] += width_;
    return lane.open.data() + at;
  }
  std::uint64_t drain(std::uint32_t bucket, const Taker& take);
  // Shows every record, and keeps it.
  void visit(const std::function<void(Bytes records)>& take) const;
  [[nodiscard]] std::uint64_t written_bytes() const { return stream_.size(); }

 private:
  struct Link {
    std::uint64_t offset = 0;
    std::uint64_t bytes = 0;  // 0 ends a chain
  };
  struct Lane {
    Buffer<std::byte> open;        // a frame for each bucket
    Buffer<std::uint32_t> filled;  // bytes of each
    Buffer<std::byte> coded;
    Buffer<std::byte> decoded;
    mutable PlaneCodec codec;
  };

  void flush(Lane& lane, std::uint32_t bucket);
  [[nodiscard]] Bytes decode(const Lane& lane, const Frame& frame) const;

  Context* context_;
  std::uint32_t width_;
  std::size_t frame_bytes_;
  std::vector<Lane> lanes_;  // one for each thread
  std::mutex writing_;
  FrameStream stream_;
  Buffer<Link> last_;
};

// Record is trivially copyable, has no padding, and is addressed by its member `node`.
// It takes at most `memory` bytes, or a small floor, and 0.6 MiB for each thread.
template <class Record>
class Buckets {
 public:
  Buckets(Context& context, const Windows& windows, std::size_t memory)
      : windows_(windows), bytes_(context, windows.count(), sizeof(Record), memory) {}

  void push(unsigned worker, const Record& record) {
    std::memcpy(bytes_.place_for_one(worker, windows_.of(record.node)), &record, sizeof(record));
  }

  // All threads call take(worker, record) until the window's bucket is empty; they may push to other windows.
  // Returns the number of records.
  template <class Take>
  std::uint64_t drain(std::uint32_t window, const Take& take) {
    return bytes_.drain(window, [&](unsigned worker, Bytes records) {
      for (const Record& record : typed(records)) take(worker, record);
    });
  }

  [[nodiscard]] std::uint64_t written_bytes() const { return bytes_.written_bytes(); }

  // A checkpoint can be loaded with other windows.
  void save(CheckpointWriter& out) const {
    bytes_.visit([&](Bytes records) {
      out.put<std::uint64_t>(typed(records).size());
      out.write(records);
    });
    out.put<std::uint64_t>(0);
  }
  void load(CheckpointReader& in) {
    while (auto count = in.get<std::uint64_t>()) {
      for (; count > 0; --count) push(0, in.get<Record>());
    }
  }

 private:
  static std::span<const Record> typed(Bytes records) {
    return {reinterpret_cast<const Record*>(records.data()), records.size() / sizeof(Record)};
  }

  Windows windows_;
  ByteBuckets bytes_;
};

// What a Buckets takes beyond the memory that it is given.
inline std::size_t bucket_overhead(const Context& context) { return context.threads() * 600 * kKiB; }

}  // namespace graphmill
