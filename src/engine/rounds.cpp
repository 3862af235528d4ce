#include "engine/rounds.hpp"

#include <optional>

#include "engine/dense_rounds.hpp"
#include "engine/pull_rounds.hpp"
#include "engine/search_watches.hpp"
#include "engine/sparse_rounds.hpp"

namespace graphmill {
namespace {

// A frontier in fewer pages than this is one front, which sparse rounds follow in the right order.
constexpr std::uint32_t kFewestPagesOfTails = 16;
// Tails may take so many rounds to get going. From then on each has fewer senders than the one before.
constexpr std::uint64_t kRoundsBeforeEbb = 2;

std::uint64_t active_pages(const NodeFile& states) {
  std::uint64_t pages = 0;
  for (std::uint32_t page = 0; page < states.pages(); ++page) pages += states.active_in(page) != 0 ? 1 : 0;
  return pages;
}

// Picks the kind of each round of a program with a priority, by its frontier.
class SearchRounds {
 public:
  SearchRounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Totals& totals,
               std::uint64_t wasted_passes)
      : job_(&job),
        kernel_(&kernel),
        routes_(&routes),
        states_(&states),
        totals_(&totals),
        watch_(states.ranks().of_first(SparseRounds::widest_start(job.context()))),
        waste_(routes, states, wasted_passes),
        is_alone_(states.partition_map() == nullptr) {
    if (is_alone_ && states.active() != 0)
      least_ = with_first_active_page(states, [&](const Page& page) { return kernel.priorities(page).least; });
    if (is_alone_ && kernel.shape().broadcasts) pull_.emplace(job, kernel, routes, states);
  }

  [[nodiscard]] bool goes_on() const {
    return !waste_.is_over() && !job_->awaits_checkpoint(*states_) && states_->active() != 0;
  }

  // One round, or several of one kind.
  void step() {
    watch_.note(states_->active());
    if (pull_ && pull_->pays() && is_uniform_) {
      dense_.reset();
      const RoundStats stats = pull_->run(*totals_);
      waste_.note(0, stats.active);
      note(pull_->priorities());
      job_->end_round(stats);
    } else if (is_alone_ && (watch_.is_steady() || on_plateau_) && active_pages(*states_) >= pages_for_tails_) {
      follow_tails();
    } else if (watch_.turns_sparse()) {
      run_sparse();
    } else {
      run_dense();
    }
  }

 private:
  void note(detail::Priorities next) {
    on_plateau_ = next.least == std::exchange(least_, next.least);
    is_uniform_ = next.least == next.greatest;
  }
  void leave_dense() {
    dense_.reset();
    on_plateau_ = is_uniform_ = false;
  }

  void run_dense() {
    if (!dense_) dense_.emplace(*job_, *kernel_, *routes_, *states_);
    const std::uint64_t active = states_->active();
    const RoundStats stats = dense_->run(*totals_);
    // A frontier that grows by a quarter a round will soon be wide, whatever the ids.
    waste_.note(4 * states_->active() > 5 * active ? 0 : dense_->reads(), active);
    note(dense_->priorities());
    job_->end_round(stats);
  }

  // Rounds that run on within pages, for as long as there are many tails and they are ending, or priorities do not
  // rise. Any other frontier would run ahead by detours, and correct itself again and again.
  void follow_tails() {
    pages_for_tails_ = 8 * active_pages(*states_);  // another try needs quite another frontier
    dense_.reset();
    if (!PageSearch::pays(job_->context(), *routes_, *states_)) return;
    DenseRounds rounds(*job_, *kernel_, *routes_, *states_, DenseRounds::Reach::within_pages);
    std::uint64_t senders = 0;
    for (std::uint64_t round = 0; active_pages(*states_) >= kFewestPagesOfTails && goes_on(); ++round) {
      const RoundStats stats = rounds.run(*totals_);
      waste_.note_tails(rounds.reads(), stats.active);
      note(rounds.priorities());
      job_->end_round(stats);
      if (std::exchange(senders, stats.active) <= stats.active && round >= kRoundsBeforeEbb && !on_plateau_) break;
    }
    leave_dense();
  }

  // Nodes send one at a time, so on several ranks each step could cost an exchange. The first rank does it alone.
  void run_sparse() {
    leave_dense();
    job_->run_alone(*states_, *totals_, [&] {
      SparseRounds sparse(*job_, *kernel_, *routes_, *states_, *totals_, !waste_.is_scattered());
      const auto should_hold_all = [&] { return sparse.could_hold_all() && waste_.is_scattered(); };
      const auto stays = [&] { return sparse.can_go_on() && !waste_.is_over() && !should_hold_all(); };
      while (stays() && !job_->awaits_checkpoint(*states_)) {
        const RoundStats stats = sparse.run();
        waste_.note_sparse(sparse.reads(), stats.active);
        job_->end_round(stats, [&] { sparse.settle(); });
      }
      sparse.settle();
      if (should_hold_all()) waste_.forgive();
      return !stays();
    });
    waste_ = states_->ranks().of_first(waste_);
  }

  Job* job_;
  const detail::Kernel* kernel_;
  const Routes* routes_;
  NodeFile* states_;
  Totals* totals_;
  FrontierWatch watch_;
  WasteWatch waste_;
  std::optional<DenseRounds> dense_;
  std::optional<PullRounds> pull_;
  double least_ = 0;         // priority of the active nodes
  bool is_uniform_ = false;  // all are known to have that one
  bool on_plateau_ = false;  // the least has not risen, so the order of sending matters little
  bool is_alone_;            // this process has all the pages
  std::uint64_t pages_for_tails_ = kFewestPagesOfTails;
};

}  // namespace

void run_kernel_rounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Totals& totals,
                       std::uint64_t max_rounds, std::uint64_t wasted_passes,
                       const std::function<void()>& after_round) {
  // How far a search's round gets depends on the memory, so nothing that decides the result may count on it.
  if (kernel.shape().has_priority && max_rounds == kNoRoundLimit) {
    for (SearchRounds search(job, kernel, routes, states, totals, wasted_passes); search.goes_on();) {
      search.step();
      if (after_round) after_round();
    }
    return;
  }
  std::optional<DenseRounds> dense;
  while (totals.rounds < max_rounds && !kernel.done(totals) && !job.awaits_checkpoint(states) && states.active() != 0) {
    if (!dense) dense.emplace(job, kernel, routes, states);
    job.end_round(dense->run(totals));
    if (after_round) after_round();
  }
}

}  // namespace graphmill
