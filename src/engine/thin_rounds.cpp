#include "engine/thin_rounds.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "engine/counters.hpp"

namespace graphmill {
namespace {

constexpr std::uint32_t kThinBatchMessages = 256;
// A round is some tens of milliseconds of work; it is the unit of progress and checkpoints.
constexpr std::uint64_t kThinStepsAPageNode = 32;
// Bulk rounds need several steps for one of these, so missing once in this many steps is about even.
constexpr std::int64_t kStepsAMiss = 16;
// With fewer open nodes than this, or than a quarter of the blocks, a bulk round would read a block for each too.
constexpr std::uint64_t kFewOpenNodes = 256;

// The queue and the waiting messages each hold this many entries, of about 16 bytes.
std::size_t thin_capacity(const Context& context) {
  return std::clamp<std::size_t>(context.spare() / 512, 16, 256 * kKiB);
}

}  // namespace

std::uint64_t ThinRounds::widest_start(const Context& context) { return thin_capacity(context) / 4; }

ThinRounds::ThinRounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Totals& totals,
                       bool by_patches)
    : job_(&job),
      kernel_(&kernel),
      shape_(kernel.shape()),
      totals_(&totals),
      round_(fresh_round()),
      steps_a_round_(kThinStepsAPageNode << states.page_bits()),
      queue_(job.context().budget(), thin_capacity(job.context())),
      sent_targets_(job.context().budget(), kThinBatchMessages),
      sent_messages_(job.context().budget(), kThinBatchMessages * shape_.message_bytes),
      bin_{sent_targets_.data(), sent_messages_.data(), 0, kThinBatchMessages},
      pages_(states, shape_.message_bytes, queue_.size(),
             [this](const Page& page, Node target, const std::byte* message) { reduce(page, target, message); }) {
  bins = &bin_;
  std::uint64_t blocks = 0;
  for (const auto& view : routes) {
    routes_.emplace_back(job.context(), *view, shape_, routes_.empty());
    blocks += view->blocks();
  }
  many_open_ = std::max(kFewOpenNodes, blocks / 4);
  credit_ = full_credit_ = 2 * kStepsAMiss * static_cast<std::int64_t>(blocks + states.pages());
  share_memory(by_patches);
}

// The caches get room for equal shares of the nodes. The blocks get a little more, since they do not line up with
// pages.
//
// They hold all of the graph or a small part. On scattered ids a large part is connected in itself, so the search would
// run through all of it by detours, and again for each page that it then reads. Where pages are patches a small part
// is the quicker, since the search then stays in the CPU's caches.
void ThinRounds::share_memory(bool by_patches) {
  constexpr double kBlockSlack = 1.1;
  constexpr double kSmallPart = 1.0 / 8;
  constexpr double kCpuCacheBytes = 16 * kMiB;
  auto whole = static_cast<double>(pages_.whole_bytes());
  for (const BlockCache& route : routes_) whole += kBlockSlack * static_cast<double>(route.whole_bytes());
  auto memory = static_cast<double>(job_->context().spare());
  could_hold_all_ = by_patches && whole > kCpuCacheBytes && memory >= whole;
  if (memory < whole || could_hold_all_) memory = std::min(memory, kSmallPart * whole);
  const auto part = [&](double bytes) { return static_cast<std::size_t>(bytes * memory / whole); };
  pages_.reserve(part(static_cast<double>(pages_.whole_bytes())));
  for (BlockCache& route : routes_) route.reserve(part(kBlockSlack * static_cast<double>(route.whole_bytes())));
}

RoundStats ThinRounds::run() {
  job_->begin_round();
  sent = 0;
  misses_before_ = misses_judged_;
  RoundStats stats;
  while (stats.active + kStepsAMiss * reads() < steps_a_round_ && can_go_on()) {
    bool spoke = false;
    if (wants_page()) {
      load_page();
    } else {
      spoke = speak_next();
    }
    stats.active += spoke ? 1 : 0;
    judge(spoke);
  }
  ++totals_->rounds;
  collect_counters();
  stats.messages = sent;
  return stats;
}

void ThinRounds::settle() {
  pages_.flush();
  collect_counters();
}

Round ThinRounds::fresh_round() const {
  static constexpr Counters kNoCounts{};
  return {job_->nodes(), *totals_, kNoCounts};
}

void ThinRounds::collect_counters() { add_counters(totals_->counters, std::exchange(round_, fresh_round()).added()); }

// While there is room, pages are read in time to keep the order exact. After that, as late as possible.
bool ThinRounds::wants_page() const {
  const std::optional<double> waiting = pages_.least_waiting();
  if (!waiting || queued_ == 0) return waiting.has_value();
  return !pages_.is_full() && queued_ < queue_.size() / 4 && *waiting <= queue_[0].priority;
}

void ThinRounds::load_page() {
  const Page& page = pages_.load_most_urgent();
  page.for_each_active(0, page.size, [&](std::uint32_t i) { enqueue(page, page.first + i); });
}

bool ThinRounds::speak_next() {
  std::pop_heap(queue_.begin(), queue_.begin() + queued_, std::greater{});
  const auto [priority, node] = queue_[--queued_];
  const Page& page = *pages_.find(node);
  if (!page.is_active(node - page.first)) return false;
  page.deactivate(node - page.first);
  priority_ = priority;

  // A message to itself must not change the state while the node speaks.
  alignas(kMaxStateBytes) std::array<std::byte, kMaxStateBytes> state;
  std::memcpy(state.data(), state_of(page, node), shape_.state_bytes);
  for (BlockCache& route : routes_) {
    route.for_each_block_of(node, [&, node = node](const detail::Records& records) {
      kernel_->map_one(state.data(), records.edges(node), *this, round_);
    });
  }
  make_room(bin_);
  return true;
}

void ThinRounds::make_room(detail::Bin& bin) {
  for (std::size_t i = 0; i < bin.size; ++i) {
    const Node target = bin.targets[i];
    const std::byte* const message = bin.messages + i * shape_.message_bytes;
    if (const Page* page = pages_.find(target)) {
      if (reduce(*page, target, message)) enqueue(*page, target);
    } else {
      pages_.hold(target, message, priority_);
    }
  }
  bin.size = 0;
}

bool ThinRounds::reduce(const Page& page, Node target, const std::byte* message) {
  round_.visit(target);
  if (kernel_->reduce_one(state_of(page, target), message, round_) == Activity::idle) return false;
  page.activate(target - page.first);
  return true;
}

void ThinRounds::enqueue(const Page& page, Node node) {
  if (queued_ == queue_.size()) {
    outgrown_ = true;  // the node stays active in its page, where a bulk round will find it
    return;
  }
  queue_[queued_++] = {kernel_->priority(state_of(page, node)), node};
  std::push_heap(queue_.begin(), queue_.begin() + queued_, std::greater{});
}

// A bulk round reads each page and block at most once, with all threads. So the search may miss its caches that often,
// and earns more misses by the nodes that it serves. If it runs out while many nodes are open, bulk rounds do better.
void ThinRounds::judge(bool spoke) {
  std::uint64_t misses = pages_.misses();
  for (const BlockCache& route : routes_) misses += route.misses();
  const auto cost = kStepsAMiss * static_cast<std::int64_t>(misses - std::exchange(misses_judged_, misses));
  credit_ = std::clamp(credit_ + (spoke ? 1 : 0) - cost, std::int64_t{0}, full_credit_);
  if (credit_ == 0 && queued_ + pages_.waiting() > many_open_) outgrown_ = true;
}

}  // namespace graphmill
