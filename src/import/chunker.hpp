// Turns a hashed partition's probes into small local numbers, and sends an entry for each distinct id to be sorted.
// Whenever the Dictionary fills, a chunk ends and the next one numbers from 0, so a partition may have any size.
#pragma once

#include <array>
#include <cstdint>

#include "import/dictionary.hpp"
#include "import/id_sorter.hpp"
#include "import/partitioned_join.hpp"

namespace graphmill {

// An entry's origin is its partition, then its position among that partition's entries. Its note adds the sketch.
inline constexpr unsigned kPositionBits = 39;
static_assert(std::bit_width(PartitionedJoin::kMostPartitions - 1) + kPositionBits + kSketchBits <= 63);

// Among local numbers with their marks, words whose mark is none.
inline constexpr std::uint32_t kEndOfChunk = ~std::uint32_t{0};
inline constexpr std::uint32_t kEndOfWorker = kEndOfChunk >> 1;

// A probe is a mark and an integer, or a name's size with the mark and then its bytes.
struct [[gnu::packed]] IntegerProbe {
  std::uint64_t id;
  Mark mark;
};

inline void put_probe(RecordWriter& stream, std::uint64_t id, Mark mark) { stream.put(IntegerProbe{id, mark}); }
inline void put_probe(RecordWriter& stream, std::string_view name, Mark mark) {
  stream.put(with_mark(name.size(), mark), bytes_of(name));
}

inline Mark take_probe(Bytes& frame, std::uint64_t& id) {
  const auto probe = load_from<IntegerProbe>(frame.data());
  id = probe.id;
  frame = frame.subspan(sizeof probe);
  return probe.mark;
}
inline Mark take_probe(Bytes& frame, std::string_view& name) {
  const auto head = load_from<std::uint32_t>(frame.data());
  name = text_of(frame.subspan(sizeof head, value_in(head)));
  frame = frame.subspan(sizeof head + name.size());
  return mark_in(head);
}

// For one partition.
template <class Id>
class Chunker {
 public:
  Chunker(Dictionary<Id>& dictionary, IdSorter<Id>& entries, unsigned worker, std::uint64_t partition, Side side,
          RecordWriter locals)
      : dictionary_(dictionary),
        entries_(entries),
        worker_(worker),
        side_(side),
        origin_(partition << kPositionBits),
        locals_(std::move(locals)) {}

  // In groups, so that the table's lines are on their way while the group is being hashed.
  void add_frame(Bytes frame) {
    struct Probe {
      Id id;
      std::uint64_t hash;
      Mark mark;
    };
    std::array<Probe, 64> group{};
    while (!frame.empty()) {
      std::size_t count = 0;
      for (; count < group.size() && !frame.empty(); ++count) {
        Probe& probe = group[count];
        probe.mark = take_probe(frame, probe.id);
        probe.hash = hash_of(probe.id);
        dictionary_.prefetch(probe.hash);
      }
      for (const auto& [id, hash, mark] : std::span(group).first(count)) {
        if (!dictionary_.has_space_for(id)) end_chunk();
        locals_.put(with_mark(dictionary_.add(id, hash, mark), mark));
      }
    }
  }
  void end_worker() { locals_.put(kEndOfWorker); }
  // Returns the most ids in a chunk.
  std::uint32_t finish() {
    send_entries();
    locals_.finish();
    return largest_chunk_;
  }

 private:
  [[gnu::noinline]] void end_chunk() {
    send_entries();
    locals_.put(kEndOfChunk);
  }

  void send_entries() {
    largest_chunk_ = std::max(largest_chunk_, dictionary_.size());
    const std::uint64_t first = std::exchange(origin_, origin_ + dictionary_.size());
    dictionary_.drain([&](Id id, std::uint32_t number, Sketch sketch) {
      entries_.add(worker_, {.side = side_, .id = id, .note = (first + number) << kSketchBits | sketch});
    });
  }

  Dictionary<Id>& dictionary_;
  IdSorter<Id>& entries_;
  unsigned worker_;
  Side side_;
  std::uint64_t origin_;
  RecordWriter locals_;
  std::uint32_t largest_chunk_ = 0;
};

}  // namespace graphmill
