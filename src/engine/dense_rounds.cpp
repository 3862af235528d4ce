#include "engine/dense_rounds.hpp"

#include "engine/counters.hpp"

namespace graphmill {

namespace {

// For decoded blocks: enough for a page of nodes with a hundred arcs each.
constexpr std::size_t kMostPageSearchBytes = 4 * kMiB;

}  // namespace

DenseRounds::Worker::Worker(NodeFile& states, unsigned number)
    : buffer(states), reader(states), writer(states, number) {}

DenseRounds::DenseRounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Reach reach)
    : job_(&job), kernel_(&kernel), states_(&states) {
  Context& context = job.context();
  std::uint64_t arcs = 0;
  for (const auto& view : routes) {
    if (reach == Reach::one_hop) plans_.emplace_back(context, *view, columns_read(kernel.shape(), *view), states);
    arcs += view->arcs();
  }
  const std::size_t search_bytes =
      std::min(context.spare() / 5 / context.threads(), kMostPageSearchBytes * routes.size());
  for (unsigned number = 0; number < context.threads(); ++number) {
    Worker& worker = workers_.emplace_back(states, number);
    if (reach == Reach::one_hop) {
      worker.mapper.emplace(states, number, plans_[0], worker.reader, worker.buffer.page());
    } else {
      worker.search.emplace(states, kernel, routes, search_bytes, worker.reader, worker.writer, worker.buffer.page());
    }
  }
  if (states.partition_map() != nullptr) {
    shuffle_ = make_distributed_shuffle(states, kernel, arcs);
  } else if (kernel.shape().combines) {
    shuffle_ = make_combining_shuffle(states, kernel, arcs, Folding::wanted);
  } else {
    shuffle_ = make_sorting_shuffle(states, kernel);
  }
}

RoundStats DenseRounds::run(Totals& totals) {
  std::uint64_t active = states_->active_here();
  reads_ = 0;
  const Counters nothing{};
  std::vector<Round> rounds(workers_.size(), Round(states_->nodes(), totals, nothing));
  if (plans_.empty()) {
    active = search_pages(rounds);
  } else {
    map(rounds, totals.rounds + 1);
  }
  const Counters mapped = sum_of(rounds, states_->ranks());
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

detail::Priorities DenseRounds::priorities() const {
  detail::Priorities range;
  for (const Worker& worker : workers_) range |= worker.priorities;
  return range;
}

std::vector<MapPlan*> DenseRounds::plans_for(std::uint64_t round) {
  const Direction direction = kernel_->shape().has_direction ? kernel_->direction(round) : Direction::both;
  if (direction == Direction::out || plans_.size() == 1) return {&plans_.front()};
  if (direction == Direction::in) return {&plans_.back()};
  return {&plans_.front(), &plans_.back()};
}

void DenseRounds::map(std::vector<Round>& rounds, std::uint64_t number) {
  const std::vector<MapPlan*> plans = plans_for(number);
  std::uint64_t arcs = 0;
  for (MapPlan* plan : plans) {
    plan->restart(plan == plans.front());
    arcs += plan->view().arcs();
  }
  job_->begin_round("edges", arcs);
  for (const MapPlan* plan : plans) {
    for (const Shard& shard : plan->heavy_shards()) states_->mirror(shard);
  }
  shuffle_->begin_round();

  job_->context().parallel([&](unsigned worker) {
    detail::Outbox& outbox = shuffle_->outbox(worker);
    for (MapPlan* plan : plans) reads_ += workers_[worker].mapper->run(*plan, *kernel_, outbox, rounds[worker]);
    shuffle_->close_outbox(worker);
  });
  shuffle_->end_map();
  states_->forget_others_pages();
  // All have sent. The reducers say who sends next.
  for (std::uint32_t page = 0; page < states_->pages(); ++page) states_->deactivate(page);
}

std::uint64_t DenseRounds::search_pages(std::vector<Round>& rounds) {
  Context& context = job_->context();
  const std::uint32_t pages = states_->pages();
  const std::uint32_t row = states_->pages_a_task();
  job_->begin_round("pages", pages);
  shuffle_->begin_round();
  for (const Worker& worker : workers_) reads_ -= worker.search->reads();
  std::atomic<std::uint64_t> senders = 0;
  context.for_each((pages - 1) / row + 1, [&](unsigned worker, std::uint64_t task) {
    const auto first = static_cast<std::uint32_t>(task * row);
    senders +=
        workers_[worker].search->run(first, std::min(first + row, pages), shuffle_->outbox(worker), rounds[worker]);
    context.advance(std::min(row, pages - first));
  });
  for (Worker& worker : workers_) {
    worker.writer.flush();
    reads_ += worker.search->reads();
  }
  return senders;
}

Counters DenseRounds::reduce(const Totals& before, const Counters& mapped) {
  std::vector<Round> rounds(workers_.size(), Round(states_->nodes(), before, mapped));
  for (Worker& worker : workers_) worker.priorities = {};
  shuffle_->deliver(
      [&](unsigned number, std::uint32_t page_number, std::uint32_t wanted_end, std::byte* inbox, detail::Feed* feed) {
        Worker& worker = workers_[number];
        Page page = worker.buffer.page();
        worker.reader.read(page_number, page, wanted_end);
        kernel_->reduce(page, inbox, feed, rounds[number]);
        worker.priorities |= kernel_->priorities(page);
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
