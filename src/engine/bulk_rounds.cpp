#include "engine/bulk_rounds.hpp"

#include "engine/counters.hpp"

namespace graphmill {
namespace {

Counters sum_of(const std::vector<Round>& parts, Ranks& ranks) {
  Counters total{};
  for (const Round& part : parts) add_counters(total, part.added());
  return sum_over(ranks, total);
}

}  // namespace

BulkRounds::Worker::Worker(NodeFile& states, unsigned number, const MapPlan& plan, const ReadRooms& rooms)
    : room(states),
      reader(states, rooms.piece_bytes() / 2, rooms.for_pages(number)),
      mapper(states, number, plan, reader, room.page(), rooms.for_streams(number)),
      writer(states, number, rooms.piece_bytes()) {}

BulkRounds::BulkRounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states)
    : job_(&job), kernel_(&kernel), states_(&states), rooms_(job.context()) {
  Context& context = job.context();
  std::uint64_t arcs = 0;
  for (const auto& view : routes) {
    plans_.emplace_back(context, *view, columns_read(kernel.shape(), *view), states, rooms_.piece_bytes());
    arcs += view->arcs();
  }
  for (unsigned worker = 0; worker < context.threads(); ++worker)
    workers_.emplace_back(states, worker, plans_[0], rooms_);
  if (states.spread() != nullptr) {
    shuffle_ = make_spread_shuffle(states, kernel, arcs, rooms_);
  } else if (kernel.shape().combines) {
    shuffle_ = make_combining_shuffle(states, kernel, arcs, rooms_, Folding::wanted);
  } else {
    shuffle_ = make_sorting_shuffle(states, kernel);
  }
}

RoundStats BulkRounds::run(Totals& totals) {
  const std::uint64_t active = states_->active_here();
  reads_ = 0;
  const Counters mapped = map(totals);
  states_->forget_others_pages();
  // All have spoken. The reducers say who speaks next.
  for (std::uint32_t page = 0; page < states_->pages(); ++page) states_->deactivate(page);
  Counters counters = reduce(totals, mapped);
  states_->tidy();
  add_counters(counters, mapped);
  if (kernel_->shape().has_priority) add_counters(counters, totals.counters);
  totals = {totals.rounds + 1, counters};

  RoundStats stats = shuffle_->traffic();
  stats.active = active;
  reads_ = states_->ranks().sum(reads_);
  stats.change = kernel_->change(totals);
  return stats;
}

std::vector<MapPlan*> BulkRounds::plans_for(std::uint64_t round) {
  const Direction direction = kernel_->shape().has_direction ? kernel_->direction(round) : Direction::both;
  if (direction == Direction::out || plans_.size() == 1) return {&plans_.front()};
  if (direction == Direction::in) return {&plans_.back()};
  return {&plans_.front(), &plans_.back()};
}

Counters BulkRounds::map(const Totals& before) {
  const std::vector<MapPlan*> plans = plans_for(before.rounds + 1);
  std::uint64_t arcs = 0;
  for (MapPlan* plan : plans) {
    plan->restart(plan == plans.front());
    arcs += plan->view().arcs();
  }
  job_->begin_round("edges", arcs);
  for (const MapPlan* plan : plans) {
    for (const Stripe& stripe : plan->heavy_stripes()) states_->mirror(stripe);
  }
  shuffle_->begin_round();

  const Counters nothing{};
  std::vector<Round> rounds(workers_.size(), Round(states_->nodes(), before, nothing));
  job_->context().parallel([&](unsigned worker) {
    detail::Outbox& outbox = shuffle_->outbox(worker);
    for (MapPlan* plan : plans) reads_ += workers_[worker].mapper.run(*plan, *kernel_, outbox, rounds[worker]);
    shuffle_->close_outbox(worker);
  });
  shuffle_->end_map();
  return sum_of(rounds, states_->ranks());
}

Counters BulkRounds::reduce(const Totals& before, const Counters& mapped) {
  std::vector<Round> rounds(workers_.size(), Round(states_->nodes(), before, mapped));
  shuffle_->deliver(
      [&](unsigned number, std::uint32_t page_number, std::uint32_t wanted_end, std::byte* inbox, detail::Feed* feed) {
        Worker& worker = workers_[number];
        Page page = worker.room.page();
        worker.reader.read(page_number, page, wanted_end);
        kernel_->reduce(page, inbox, feed, rounds[number]);
        worker.writer.write(page);
        ++reads_;
      });
  for (Worker& worker : workers_) {
    worker.reader.forget();
    worker.writer.flush();
  }
  return sum_of(rounds, states_->ranks());
}

}  // namespace graphmill
