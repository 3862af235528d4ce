#include "engine/sparse_rounds.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "engine/counters.hpp"

namespace graphmill {
namespace {

constexpr std::uint32_t kSparseBatchMessages = 256;
// A round is some tens of milliseconds of work; it is the unit of progress and checkpoints.
constexpr std::uint64_t kSparseStepsAPageNode = 32;
// A read counts as this many of them.
constexpr std::uint64_t kStepsARead = 64;
// So many nodes send between looks at the caches.
constexpr unsigned kStepsAtOnce = 16;
// Dense rounds need several steps for one of these, so missing once in this many steps is about even.
constexpr std::int64_t kStepsAMiss = 16;
// Without the page cache a miss is a seek, in the time of which a dense round reads at least this many blocks.
constexpr std::int64_t kBlocksASeek = 8;
// With fewer open nodes than this, or than a quarter of the blocks, a dense round would read a block for each too.
constexpr std::uint64_t kFewOpenNodes = 256;

// The queue's heap and the waiting messages each hold this many entries, of about 16 bytes, and its FIFO half as many.
std::size_t sparse_capacity(const Context& context) {
  return std::clamp<std::size_t>(context.spare() / 512, 16, 256 * kKiB);
}

}  // namespace

std::uint64_t SparseRounds::widest_start(const Context& context) { return sparse_capacity(context) / 4; }

SparseRounds::SparseRounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states,
                           Totals& totals, bool expects_locality)
    : job_(&job),
      kernel_(&kernel),
      shape_(kernel.shape()),
      totals_(&totals),
      round_(fresh_round()),
      steps_a_round_(kSparseStepsAPageNode << states.page_bits()),
      queue_(job.context().budget(), sparse_capacity(job.context()) / 2 * 3),
      frontier_{.queue = detail::NodeQueue(queue_.span())},
      sent_targets_(job.context().budget(), kSparseBatchMessages),
      sent_messages_(job.context().budget(), kSparseBatchMessages * shape_.message_bytes),
      bin_{sent_targets_.data(), sent_messages_.data(), 0, kSparseBatchMessages},
      pages_(states, shape_.message_bytes, queue_.size() / 3 * 2,
             [this](const Page& page, Node target, const std::byte* message) { reduce(page, target, message); }) {
  bins = &bin_;
  std::uint64_t blocks = 0;
  for (const auto& view : routes) {
    routes_.emplace_back(job.context(), *view, shape_, routes_.empty());
    blocks += view->blocks();
  }
  many_open_ = std::max(kFewOpenNodes, blocks / 4);
  const std::int64_t a_pass = kStepsAMiss * static_cast<std::int64_t>(blocks + states.pages());
  credit_ = full_credit_ = 2 * a_pass / (job.context().direct_io() ? kBlocksASeek : 1);
  share_memory(expects_locality);
}

// The caches get space for equal shares of the nodes. The blocks get a little more, since they do not line up with
// pages.
//
// They hold all of the graph or a small part. On scattered ids a large part is connected in itself, so the search would
// run through all of it by detours, and again for each page that it then reads. Where pages hold neighbours a small
// part is the quicker, since the search then stays in the CPU's caches.
void SparseRounds::share_memory(bool expects_locality) {
  constexpr double kBlockSlack = 1.1;
  constexpr double kSmallPart = 1.0 / 8;
  constexpr double kCpuCacheBytes = 16 * kMiB;
  auto whole = static_cast<double>(pages_.whole_bytes());
  for (const BlockCache& route : routes_) whole += kBlockSlack * static_cast<double>(route.whole_bytes());
  auto memory = static_cast<double>(job_->context().spare());
  could_hold_all_ = expects_locality && whole > kCpuCacheBytes && memory >= whole;
  fetches_ahead_ = !expects_locality && whole > kCpuCacheBytes && memory >= whole;
  if (memory < whole || could_hold_all_) memory = std::min(memory, kSmallPart * whole);
  const auto part = [&](double bytes) { return static_cast<std::size_t>(bytes * memory / whole); };
  pages_.reserve(part(static_cast<double>(pages_.whole_bytes())));
  for (BlockCache& route : routes_) route.reserve(part(kBlockSlack * static_cast<double>(route.whole_bytes())));
}

RoundStats SparseRounds::run() {
  job_->begin_round();
  sent = 0;
  misses_before_ = misses_judged_;
  RoundStats stats;
  while (stats.active + kStepsARead * reads() < steps_a_round_ && can_go_on()) {
    std::uint64_t senders = 0;
    if (wants_page()) {
      load_page();
    } else {
      for (unsigned step = 0; step < kStepsAtOnce && frontier_.queue.size() != 0; ++step) senders += map_next() ? 1 : 0;
    }
    stats.active += senders;
    judge(senders);
    pages_.age(senders);
  }
  ++totals_->rounds;
  collect_counters();
  stats.messages = sent;
  return stats;
}

void SparseRounds::settle() {
  frontier_.page = {};
  pages_.flush();
  collect_counters();
}

Round SparseRounds::fresh_round() const {
  static constexpr Counters kNoCounts{};
  return {job_->nodes(), *totals_, kNoCounts};
}

void SparseRounds::collect_counters() { add_counters(totals_->counters, std::exchange(round_, fresh_round()).added()); }

// While there is space, pages are read in time to keep the order exact. After that, as late as possible.
bool SparseRounds::wants_page() const {
  const std::optional<double> waiting = pages_.least_waiting();
  if (!waiting || frontier_.queue.size() == 0) return waiting.has_value();
  return pages_.has_space() && frontier_.queue.size() < queue_.size() / 6 &&
         *waiting <= frontier_.queue.top().priority();
}

void SparseRounds::load_page() {
  frontier_.page = {};
  const Page& page = pages_.load_most_urgent();
  page.for_each_active(0, page.size, [&](std::uint32_t i) {
    frontier_.queue.push_unordered({kernel_->priority(state_of(page, page.first + i)), page.first + i});
  });
}

// On scattered ids, each thing that a node touches misses the CPU's caches, and says where the next one is. So they
// are fetched in three steps, while the node waits in line.
void SparseRounds::fetch_ahead() {
  constexpr std::size_t kStep = 4;
  constexpr std::size_t kMostTargets = 8;
  const auto fetch_state = [&](Node node) {
    const Page* const page = pages_.find(node);
    if (page == nullptr) return;
    __builtin_prefetch(state_of(*page, node));
    __builtin_prefetch(page->active + (node - page->first) / 64);
  };
  const Node far = frontier_.queue.in_line(3 * kStep);
  if (far == kNoNode) return;
  const Node middle = frontier_.queue.in_line(2 * kStep);
  const Node near = frontier_.queue.in_line(kStep);
  fetch_state(far);
  for (const BlockCache& route : routes_) {
    if (const auto* block = route.peek(far)) __builtin_prefetch(block->starts + (far - block->first_node));
    if (const auto* block = route.peek(middle)) __builtin_prefetch(block->edges(middle).targets.data());
    if (const auto* block = route.peek(near)) {
      const std::span<const Node> targets = block->edges(near).targets;
      std::ranges::for_each(targets.first(std::min(targets.size(), kMostTargets)), fetch_state);
    }
  }
}

bool SparseRounds::map_next() {
  if (fetches_ahead_) fetch_ahead();
  const detail::Queued next = frontier_.queue.pop();
  const Node node = next.node();
  if (node - frontier_.page.first >= frontier_.page.size) {
    const Page* const held = pages_.find(node);
    if (held == nullptr) return false;
    frontier_.page = *held;
  }
  const Page& page = frontier_.page;
  if (!page.is_active(node - page.first)) return false;
  page.deactivate(node - page.first);
  priority_ = next.priority();

  send_from(*kernel_, routes_, node, {state_of(page, node), shape_.state_bytes}, frontier_, *this, round_);
  if (bin_.size != 0) make_space(bin_);
  return true;
}

void SparseRounds::make_space(detail::Bin& bin) {
  for (std::size_t i = 0; i < bin.size; ++i) {
    const Node target = bin.targets[i];
    const std::byte* const message = bin.messages + i * shape_.message_bytes;
    if (const Page* page = pages_.find(target)) {
      if (reduce(*page, target, message)) frontier_.queue.push({kernel_->priority(state_of(*page, target)), target});
    } else {
      pages_.hold(target, message, priority_);
    }
  }
  bin.size = 0;
}

bool SparseRounds::reduce(const Page& page, Node target, const std::byte* message) {
  round_.visit(target);
  if (kernel_->reduce_one(state_of(page, target), message, round_) == Activity::idle) return false;
  page.activate(target - page.first);
  return true;
}

// A dense round reads each page and block at most once, with all threads. So the search may miss its caches that often,
// and earns more misses by the nodes that it serves. If it runs out while many nodes are open, dense rounds do better.
void SparseRounds::judge(std::uint64_t senders) {
  std::uint64_t misses = pages_.misses();
  for (const BlockCache& route : routes_) misses += route.misses();
  const auto cost = kStepsAMiss * static_cast<std::int64_t>(misses - std::exchange(misses_judged_, misses));
  credit_ = std::clamp(credit_ + static_cast<std::int64_t>(senders) - cost, std::int64_t{0}, full_credit_);
  if (credit_ == 0 && frontier_.queue.size() + pages_.waiting() > many_open_) outgrown_ = true;
}

}  // namespace graphmill
