// What the push-relabel methods share. A node's height is a lower bound on its distance from the goal; whatever it
// holds goes downhill, and it rises when that is blocked. Now and then a search from the goal makes all heights exact.
//
// A phase is one such search and the rounds of pushes after it. Every round reads the heights of the round before, but
// for steps within a ward (wards.hpp), and how long a phase lasts is reckoned from the graph alone. So neither memory
// nor threads can change the outcome.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>

#include "engine/mailbox.hpp"
#include "engine/paged_array.hpp"

namespace graphmill {

using Height = std::uint32_t;
// Of a node from which the goal cannot be reached.
inline constexpr Height kCutOff = ~Height{0};

// A height takes one byte unless it is tall, so that those of many nodes stay in memory. Nodes below `first` have none.
class Heights {
 public:
  class Cursor {
   public:
    explicit Cursor(Heights& heights) : first_(heights.first_), bytes_(heights.bytes_), tall_(heights.tall_) {}
    Height operator[](Node node) {
      const Height byte = bytes_[node - first_];
      return byte == kTall ? tall_[node - first_] : byte - 1;
    }
    void set(Node node, Height height) {
      bytes_.edit(node - first_) = std::min(height + 1, kTall);
      if (height + 1 >= kTall) tall_.edit(node - first_) = height;
    }

   private:
    Node first_;
    PagedArray<std::uint8_t>::Cursor bytes_;
    PagedArray<Height>::Cursor tall_;
  };

  // `in_patches` is whether the nodes are numbered by place (patches.hpp).
  Heights(Context& context, Node first, std::uint64_t nodes, bool in_patches)
      : first_(first),
        in_patches_(in_patches),
        bytes_(context, nodes - first),
        tall_(context, nodes - first),
        called_(context.budget(), std::min<std::size_t>(nodes / 64 + 1, context.spare() / kCalledShare / 8)) {}

  Cursor cursor() { return Cursor(*this); }
  // Gives these heights and the table their memory, and returns that of each mailbox. Of up to five, three may be wide
  // at once.
  std::size_t share_with_mailboxes(Context& context, auto& table) {
    constexpr std::size_t kMailboxParts = 3 + 5 / Mailbox<WideKey>::kIdleShare + 1;
    const std::size_t memory = context.spare() / 3 * 2;
    if (in_patches_) {
      // The pages in use show the same patches in every array, so the heights need only their part.
      bytes_.set_memory(memory / 16);
      tall_.set_memory(memory / 8);
      share_memory(memory / 16 * 13, {&table.records, &table.arcs});
    } else {
      share_memory(memory, {&bytes_, &table.records, &table.arcs, &tall_});
    }
    return context.spare() / kMailboxParts;
  }
  [[nodiscard]] bool in_patches() const { return in_patches_; }
  // If not, a node must ask for its neighbours' heights by mail.
  [[nodiscard]] bool at_hand() const { return in_patches_ || bytes_.in_memory(); }

  // Cuts every node off.
  void begin_search() {
    bytes_.clear();
    std::fill(called_.begin(), called_.end(), 0);
  }
  // False only if this search has called the node before, which saves a message. From any thread.
  bool first_call(Node node) {
    if (node / 64 >= called_.size()) return true;
    const std::atomic_ref word(called_[node / 64]);
    const std::uint64_t bit = std::uint64_t{1} << (node % 64);
    if ((word.load(std::memory_order_relaxed) & bit) != 0) return false;
    word.fetch_or(bit, std::memory_order_relaxed);
    return true;
  }

  // Each question is (neighbour, asker). Calls reply(worker, asker, neighbour, its height).
  template <class Reply>
  void answer(Mailbox<std::uint64_t>& questions, const Reply& reply) {
    questions.deliver([&](unsigned worker, Inbox<std::uint64_t>& inbox) {
      Cursor heights(*this);
      while (!inbox.empty()) {
        const std::uint64_t question = inbox.take();
        reply(worker, low_half(question), high_half(question), heights[high_half(question)]);
      }
    });
  }

 private:
  static constexpr std::size_t kCalledShare = 16;
  static constexpr Height kTall = 255;

  Node first_;
  bool in_patches_;
  PagedArray<std::uint8_t> bytes_;  // the height plus 1, so that a cleared array is all kCutOff; or kTall
  PagedArray<Height> tall_;
  Buffer<std::uint64_t> called_;  // a bit for as many nodes as there is memory for
};

// About how long some rounds take, in units of an arc that is scanned.
class WorkMeter {
 public:
  struct Visits {
    std::uint64_t nodes = 0;
    std::uint64_t arcs = 0;

    void add(std::uint64_t degree) {
      ++nodes;
      arcs += degree;
    }
  };

  // In patches the next node is mostly in a page that is held, so pages count for nothing.
  WorkMeter(Context& context, std::uint64_t arcs, bool in_patches)
      : context_(&context), pages_(in_patches ? 0 : arcs / kArcsAPage) {}

  // From any thread.
  void add(const Visits& visits) {
    nodes_.fetch_add(visits.nodes, std::memory_order_relaxed);
    arcs_.fetch_add(visits.arcs, std::memory_order_relaxed);
  }
  // Also reports progress, in nodes.
  void end_round() {
    const std::uint64_t nodes = nodes_ - std::exchange(nodes_before_, nodes_);
    pages_read_ += std::min(nodes, pages_);
    context_->advance(nodes);
  }
  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }
  [[nodiscard]] std::uint64_t work() const { return arcs_ + kNodeWork * nodes_ + kPageWork * pages_read_; }

 private:
  // A node's messages take some 50 ns to sort, an arc 3 ns, and a page out of memory a microsecond or more.
  static constexpr std::uint64_t kNodeWork = 16;
  static constexpr std::uint64_t kPageWork = 512;
  static constexpr std::uint64_t kArcsAPage = 512;

  Context* context_;
  std::uint64_t pages_;
  std::atomic<std::uint64_t> nodes_ = 0;
  std::atomic<std::uint64_t> arcs_ = 0;
  std::uint64_t nodes_before_ = 0;
  std::uint64_t pages_read_ = 0;
};

}  // namespace graphmill
