#include "engine/pull_rounds.hpp"

#include <deque>

#include "engine/cluster/map_share.hpp"
#include "engine/counters.hpp"
#include "external/page_io.hpp"
#include "graphmill/detail/pages.hpp"
#include "store/derived_views.hpp"

namespace graphmill {
namespace {

// Pushing along an arc costs about as much as pulling along this many.
constexpr std::uint64_t kPullsAPush = 3;
// A frontier of fewer than one in so many nodes leaves most blocks idle.
constexpr std::uint64_t kNodesASender = 1024;

Routes reversed_if_there(Job& job, const Routes& routes) {
  const std::optional<View> view = job.store().identify(*routes.front());
  const bool both_ways = routes.size() == 2 && view == View::out && job.store().identify(*routes[1]) == View::in;
  if (!view || (routes.size() != 1 && !both_ways)) return {};
  if (both_ways || !job.info().directed || view == View::simple) return routes;
  if (view == View::in) return {job.view(View::out)};
  auto in = open_view_if_usable(job.context(), job.store(), Derived::in);
  return in ? Routes{std::move(in)} : Routes{};
}

// One thread's share of the round.
class Puller {
 public:
  struct Offer {
    std::span<const std::uint64_t> senders;
    const std::byte* message;
  };

  Puller(NodeFile& states, const detail::Kernel& kernel, const Routes& reversed, unsigned worker, const Round& start)
      : round(start),
        states_(&states),
        kernel_(&kernel),
        buffer_(states),
        open_bits_(states.context().budget(), states.page_capacity() / 64 + 1),
        reader_(states),
        writer_(states, worker) {
    for (const auto& view : reversed) scans_.emplace_back(states.context(), *view);
  }

  void run(std::uint32_t first, std::uint32_t end, Offer offer) {
    for (std::uint32_t number = first; number < end; ++number) {
      Page page = buffer_.page();
      reader_.read(number, page, end);
      const Page open{page.first, page.size, page.states, open_bits_.data()};
      kernel_->activate_accepting(open, offer.message);
      const std::uint64_t before = received;
      for (ArcScan& scan : scans_) find_parents(scan, page, open, offer);
      if (received == before) continue;
      priorities |= kernel_->priorities(page);
      writer_.write(page);
    }
    reader_.forget();
  }
  void flush() { writer_.flush(); }

  Round round;
  std::uint64_t received = 0;
  detail::Priorities priorities;

 private:
  // The nodes that are active in `open` still wait for the message.
  void find_parents(ArcScan& scan, const Page& page, const Page& open, Offer offer) {
    const auto is_sender = [&](Node node) {
      return node / 64 < offer.senders.size() && ((offer.senders[node / 64] >> (node % 64)) & 1) != 0;
    };
    for (std::uint32_t next = 0; next < page.size;) {
      const std::uint32_t begin = next++;
      if (!open.is_active(begin)) continue;
      scan.for_each_block(page.first + begin, page.first + next, [&](const ArcBlock& block) {
        next = std::min(block.first_node + block.nodes - page.first, page.size);
        open.for_each_active(begin, next, [&](std::uint32_t i) {
          if (std::ranges::none_of(block.of(page.first + i - block.first_node), is_sender)) return;
          open.deactivate(i);
          ++received;
          round.visit(page.first + i);
          if (kernel_->reduce_one(page.states + i * states_->width(), offer.message, round) == Activity::active)
            page.activate(i);
        });
      });
    }
  }

  NodeFile* states_;
  const detail::Kernel* kernel_;
  PageBuffer buffer_;
  Buffer<std::uint64_t> open_bits_;
  PageScanner reader_;
  PageWriter writer_;
  std::deque<ArcScan> scans_;
};

}  // namespace

PullRounds::PullRounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states)
    : job_(&job), kernel_(&kernel), states_(&states), routes_(routes), reversed_(reversed_if_there(job, routes)) {
  std::size_t thread_bytes = PageBuffer::bytes_for_one(states) + 4 * page_io_bytes(states);
  for (const auto& view : reversed_) thread_bytes += arc_scan_bytes(*view, {});
  most_words_ = spare_after(job.context(), job.context().threads() * thread_bytes) / sizeof(std::uint64_t);
  for (const auto& view : routes) arcs_left_ += view->arcs();
}

bool PullRounds::pays() {
  if (reversed_.empty() || states_->active() < states_->nodes() / kNodesASender) return false;
  const std::uint64_t sending = frontier_arcs();
  arcs_left_ -= std::min(arcs_left_, sending);
  return sending * kPullsAPush > arcs_left_ + sending && sender_words() <= most_words_;
}

// As if all nodes of a page had the same degree.
std::uint64_t PullRounds::frontier_arcs() const {
  std::uint64_t arcs = 0;
  for (const auto& view : routes_) {
    BlockIndex index(job_->context(), *view);
    for (std::uint64_t page = 0, before = 0; page < states_->pages(); ++page) {
      const std::uint64_t after = arcs_before_node(*view, index, (page + 1) << states_->page_bits());
      arcs += (after - std::exchange(before, after)) * states_->active_in(page) / states_->page_size(page);
    }
  }
  return arcs;
}

std::size_t PullRounds::sender_words() const {
  std::size_t end = states_->pages();
  while (states_->active_in(end - 1) == 0) --end;
  return std::min<std::size_t>(end << states_->page_bits(), align_up(states_->nodes(), 64)) / 64;
}

void PullRounds::gather_senders(std::span<std::uint64_t> senders) const {
  const auto copy_bits = [&](unsigned /*worker*/, const Page& page) {
    std::copy_n(page.active, (page.size + 63) / 64, &senders[page.first / 64]);
  };
  detail::scan_pages(
      *states_,
      {.visit = copy_bits, .end = static_cast<Node>(std::min<std::uint64_t>(64 * senders.size(), states_->nodes()))});
}

RoundStats PullRounds::run(Totals& totals) {
  Context& context = job_->context();
  const std::uint32_t pages = states_->pages();
  job_->begin_round("pages", pages);
  RoundStats stats{.active = states_->active()};
  const Counters nothing{};
  const Round start(states_->nodes(), totals, nothing);
  alignas(kCacheLine) std::array<std::byte, kMaxStateBytes> message;
  const bool sends = with_first_active_page(
      *states_, [&](const Page& page) { return kernel_->broadcast(page, message.data(), start); });
  const Buffer<std::uint64_t> senders(context.budget(), sender_words());
  gather_senders(senders.span());
  for (std::uint32_t page = 0; page < pages; ++page) states_->deactivate(page);

  std::deque<Puller> pullers;
  for (unsigned worker = 0; worker < context.threads(); ++worker)
    pullers.emplace_back(*states_, *kernel_, reversed_, worker, start);
  const std::uint32_t row = states_->pages_a_task();
  context.for_each(sends ? (pages - 1) / row + 1 : 0, [&](unsigned worker, std::uint64_t task) {
    const auto first = static_cast<std::uint32_t>(task * row);
    pullers[worker].run(first, std::min(first + row, pages), {senders.span(), message.data()});
    context.advance(std::min(row, pages - first));
  });
  priorities_ = {};
  for (Puller& puller : pullers) {
    puller.flush();
    stats.messages += puller.received;
    priorities_ |= puller.priorities;
    add_counters(totals.counters, puller.round.added());
  }
  states_->tidy();
  ++totals.rounds;
  return stats;
}

}  // namespace graphmill
