// The first keys that are met, which are those of the hubs' groups, are tallied in memory. Mostly that is all of them.
// The members of the others are shuffled to a column of tallies by key, and joined with it; but not one whose key is
// its own number, as a lone node's is.
#include "scaffold/groups.hpp"

#include <fmt/format.h>

#include <atomic>
#include <bit>
#include <deque>

#include "external/node_file.hpp"
#include "external/sort/ordered_bits.hpp"
#include "formats/faults.hpp"
#include "formats/printable.hpp"
#include "formats/times.hpp"
#include "results/table_join.hpp"
#include "scaffold/outputs.hpp"

namespace graphmill {
namespace {

struct GroupTally {
  std::uint64_t score = 0;
  Group group;

  void add(const GroupTally& other) {
    const bool better = other.score > score || (other.score == score && other.group.label < group.label);
    if (other.group.size != 0 && (better || group.size == 0)) {
      score = other.score;
      group.label = other.group.label;
    }
    group.size += other.group.size;
  }
};

// A hash table from keys to slots, for all threads. No key ever leaves, so one that finds no slot never will.
class HotKeys {
 public:
  static constexpr std::size_t kNoSlot = ~std::size_t{0};

  HotKeys(Budget& budget, std::size_t slots) : owners_(budget, std::bit_floor(std::max<std::size_t>(slots, 1))) {}

  [[nodiscard]] std::size_t slots() const { return owners_.size(); }
  std::size_t slot_of(Node key) {
    constexpr std::size_t kProbes = 4;
    constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    const std::size_t first = key * kGoldenRatio >> 32U;
    for (std::size_t slot = first; slot < first + kProbes; ++slot) {
      const std::atomic_ref<Node> owner(owners_[slot & (slots() - 1)]);
      Node seen = owner.load(std::memory_order_relaxed);
      if (seen == 0 && owner.compare_exchange_strong(seen, key + 1, std::memory_order_relaxed)) seen = key + 1;
      if (seen == key + 1) return slot & (slots() - 1);
    }
    return kNoSlot;
  }

 private:
  Buffer<Node> owners_;  // each key plus 1
};

class Grouping {
 public:
  Grouping(Analysis& job, const NodeFile& keys, GroupLabel label, const Scores* scores, std::size_t memory)
      : keys_(keys),
        scores_(scores),
        keeps_keys_(label == GroupLabel::key && scores == nullptr),
        shuffle_bytes_(memory / 4 * 3),
        hot_keys_(job.context().budget(),
                  std::min({kMostHotKeys, 4 * keys.nodes(), memory / 4 / (job.threads() + 1) / sizeof(GroupTally)})),
        cold_(job, keys.nodes()) {
    while (hot_.size() < job.threads()) hot_.emplace_back(job.context().budget(), hot_keys_.slots());
    while (ordinals_.size() < job.threads()) ordinals_.push_back({{job.context(), job.store()}});
  }

  void tally(const std::function<void(unsigned, const Group&)>& take) {
    std::atomic<bool> any_cold = false;
    pass(nullptr, scores(), [&](unsigned worker, const Member& member) {
      if (member.slot != HotKeys::kNoSlot) return hot_[worker][member.slot].add(own_tally(worker, member));
      if (!any_cold.load(std::memory_order_relaxed)) any_cold = true;
    });
    for (std::size_t slot = 0; slot < hot_keys_.slots(); ++slot) {
      for (std::size_t worker = 1; worker < hot_.size(); ++worker) hot_[0][slot].add(hot_[worker][slot]);
      if (hot_[0][slot].group.size != 0) take(0, hot_[0][slot].group);
    }
    hot_.resize(1);
    any_cold_ = any_cold;
    if (!any_cold_) return;

    Shuffle<GroupTally> tallies(cold_, shuffle_bytes_);
    pass(&cold_.file(), scores(), [&](unsigned worker, const Member& member) {
      if (member.slot != HotKeys::kNoSlot) return;
      if (member.key != member.node) return tallies.send(worker, member.key, own_tally(worker, member));
      *reinterpret_cast<GroupTally*>(member.state) = own_tally(worker, member);
    });
    tallies.scatter(cold_, [](GroupTally& tally, const GroupTally& member) { tally.add(member); });
    cold_.for_each([&](unsigned worker, const GroupTally& tally) {
      if (tally.group.size != 0) take(worker, tally.group);
    });
  }

  void tell(NodeColumn<Group>& groups) {
    pass(&groups.file(), any_cold_ ? &cold_.file() : nullptr, [&](unsigned /*worker*/, const Member& member) {
      if (member.slot != HotKeys::kNoSlot) {
        *reinterpret_cast<Group*>(member.state) = hot_[0][member.slot].group;
      } else if (member.key == member.node) {
        *reinterpret_cast<Group*>(member.state) = load_from<GroupTally>(member.beside).group;
      }
    });
    if (!any_cold_) return;

    Shuffle<Group> results(groups, shuffle_bytes_ / 2);
    const auto probe_keys = [&](auto& probe) {
      pass(nullptr, nullptr, [&](unsigned worker, const Member& member) {
        if (member.slot == HotKeys::kNoSlot && member.key != member.node) probe(worker, member.key, member.node);
      });
    };
    join<Node>(cold_, shuffle_bytes_ / 2, probe_keys, [&](unsigned worker, const GroupTally& tally, Node, Node member) {
      results.send(worker, member, tally.group);
    });
    results.scatter(groups, [](Group& group, const Group& result) { group = result; });
  }

 private:
  // Their tallies stay in a CPU's cache.
  static constexpr std::size_t kMostHotKeys = std::size_t{1} << 17U;

  struct Member {
    Node node = 0;
    Node key = kNoNode;
    std::size_t slot = 0;
    std::byte* state = nullptr;         // in the column that is rewritten
    const std::byte* beside = nullptr;  // in one more
  };

  [[nodiscard]] const NodeFile* scores() const { return scores_ != nullptr ? &scores_->file() : nullptr; }

  // Calls take(worker, member) for every node. Either column may be null.
  template <class Take>
  void pass(NodeFile* rewritten, const NodeFile* beside, const Take& take) {
    const std::size_t key_bytes = keys_.width();
    const std::size_t state_bytes = rewritten != nullptr ? rewritten->width() : 0;
    const std::size_t beside_bytes = beside != nullptr ? beside->width() : 0;
    detail::PagePass zipped{.visit = [&](unsigned worker, const detail::ZippedPage& page) {
      const std::byte* const keys = rewritten != nullptr ? page.others[0] : page.states;
      Member member{.node = page.first, .state = page.states, .beside = page.others[rewritten != nullptr ? 1 : 0]};
      for (std::uint32_t i = 0; i < page.size;
           ++i, ++member.node, member.state += state_bytes, member.beside += beside_bytes) {
        const auto key = load_from<Node>(keys + i * key_bytes);
        if (std::exchange(member.key, key) != key) member.slot = hot_keys_.slot_of(key);
        take(worker, member);
      }
    }};
    if (rewritten != nullptr) zipped.others.push_back(&keys_);
    if (beside != nullptr) zipped.others.push_back(beside);
    rewritten != nullptr ? detail::sweep_pages(*rewritten, zipped) : detail::scan_pages(keys_, zipped);
  }

  // In a pass beside the scores.
  GroupTally own_tally(unsigned worker, const Member& member) {
    return {scores_ != nullptr ? load_from<std::uint64_t>(member.beside) : 0,
            {keeps_keys_ ? Ordinal{member.key} : ordinals_[worker].lookup(member.node), 1}};
  }

  const NodeFile& keys_;
  const Scores* scores_;
  bool keeps_keys_;
  std::size_t shuffle_bytes_;
  HotKeys hot_keys_;
  std::vector<Buffer<GroupTally>> hot_;  // by worker and slot
  NodeColumn<GroupTally> cold_;          // by key
  bool any_cold_ = false;
  struct alignas(64) Ordinals {
    OrdinalLookup lookup;
  };
  std::deque<Ordinals> ordinals_;  // by worker
};

}  // namespace

GroupCensus find_groups(Analysis& job, const NodeFile& keys, GroupLabel label, std::size_t memory,
                        const std::function<void(unsigned worker, const Group& group)>& take,
                        NodeColumn<Group>* members) {
  job.phase("label");
  struct alignas(64) Part : GroupCensus {};
  std::vector<Part> parts(job.threads());
  const auto merge = [](GroupCensus& into, GroupCensus part) {
    into = {into.groups + part.groups, std::max(into.largest, part.largest)};
  };
  const std::optional<Scores>& scores = job.outputs().scores;
  Grouping grouping(job, keys, label, scores ? &*scores : nullptr, memory);
  grouping.tally([&](unsigned worker, const Group& group) {
    merge(parts[worker], {1, group.size});
    if (take) take(worker, group);
  });
  if (members != nullptr) grouping.tell(*members);
  GroupCensus census;
  for (const Part& part : parts) merge(census, part);
  return census;
}

Scores read_scores(Analysis& job, const std::filesystem::path& table) {
  Scores scores(job, job.nodes());
  TableJoin nodes(job.context(), job.store(), job.memory(0.5));  // the other half is for decompressing, and the shuffle
  nodes.read(table, ListValue::number, [&](const ListedNode& row) {
    if (row.names.empty()) throw BadLine("--label-by needs a column of numbers or dates beside the ids");
    const std::string_view cell = row.value.value_or("");
    if (cell.empty()) return;
    std::optional<double> value = parse_number(cell);
    if (!value) value = parse_date(cell);
    if (!value) {
      throw BadLine(fmt::format("{} is neither a number nor a date; FILE:ID,COLUMN names the column", excerpt(cell)));
    }
    nodes.add(row.id, row, text_of_number(ordered_bits(*value)));
  });
  UnknownRows unknown;
  {
    Shuffle<std::uint64_t> shuffle(scores, job.memory(1));
    unknown = nodes.join_distinct(table, [&](const Vertex& node, std::string_view score) {
      shuffle.send(0, node.node, number_in<std::uint64_t>(score));
    });
    shuffle.scatter(scores, [](std::uint64_t& score, std::uint64_t given) { score = given; });
  }
  unknown.warn(job.context(), job.store(), "--label-by");
  return scores;
}

}  // namespace graphmill
