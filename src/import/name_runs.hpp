// Sorted runs of names on streams, and their merge.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <string_view>

#include "sort/records.hpp"

namespace graphmill {

struct NotedText {
  std::string_view text;
  std::uint64_t note = 0;
};

// What comes before a text's bytes, in memory and on stream.
struct [[gnu::packed]] TextHead {
  std::uint64_t note;
  std::uint32_t size;
};

using NameRuns = std::deque<FrameStream>;

// Small, so that a merge can read hundreds of runs at once.
inline constexpr std::size_t kNameFrameBytes = 64 * kKiB;

inline void put_text(RecordWriter& run, const NotedText& item) {
  run.put(TextHead{item.note, static_cast<std::uint32_t>(item.text.size())}, bytes_of(item.text));
}

// Both take about `memory` bytes, or what two runs need.
// Merges the shortest runs into new ones until at most `most` are left.
void reduce_name_runs(Context& context, NameRuns& runs, std::size_t most, std::size_t memory);
// Uses all the runs up, in as many passes as it takes.
void merge_name_runs(Context& context, NameRuns& runs, std::size_t memory,
                     const std::function<void(const NotedText&)>& take);

}  // namespace graphmill
