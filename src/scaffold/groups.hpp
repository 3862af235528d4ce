// From a key for each node to its group's label and size, by all threads.
#pragma once

#include <filesystem>
#include <functional>

#include "graphmill/analysis.hpp"

namespace graphmill {

struct Group {
  Ordinal label{};
  std::uint32_t size = 0;
};

// For each node, a word that orders as its value in the table does; 0 if it has none.
using Scores = NodeColumn<std::uint64_t>;
// With all spare memory. Throws InputError for a value that is no number or date, and for two values of one node.
Scores read_scores(Analysis& job, const std::filesystem::path& table);

struct GroupCensus {
  std::uint64_t groups = 0;
  std::uint64_t largest = 0;
};

// Each state of `keys` begins with 32 bits below the number of nodes, which are the same within a group. All threads
// call `take`, if there is one, for each group. If the job has scores, its label is the member with the greatest, and
// of equals the least id. If `members` is not null, each node gets its group there. It takes `memory`.
GroupCensus find_groups(Analysis& job, const NodeFile& keys, GroupLabel label, std::size_t memory,
                        const std::function<void(unsigned worker, const Group& group)>& take,
                        NodeColumn<Group>* members);

}  // namespace graphmill
