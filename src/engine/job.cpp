#include "engine/job.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "engine/cluster/map_share.hpp"
#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

// Those that touch states only through node files. The last two are a user's program, with checkpoints and without.
constexpr auto kDistributable =
    std::to_array<std::string_view>({"bfs", "sssp", "pagerank", "wcc", "cdlp", "mis", "kcore", "reach", "harmonic",
                                     "closeness", "hits", "cover", "toposort", "program", ""});

}  // namespace

void require_distributable(std::string_view analysis, unsigned ranks) {
  if (ranks == 1 || std::ranges::count(kDistributable, analysis) != 0) return;
  throw UsageError(fmt::format("{} cannot be spread over ranks; run it in one process. These can: {}", analysis,
                               fmt::join(kDistributable.begin(), kDistributable.end() - 2, ", ")));
}

Job::Job(const Graph& graph, const Settings& settings, std::string_view identity)
    : graph_(graph),
      context_(settings, graph.store().path(), graph.info().bytes),
      identity_(identity),
      ranks_(settings.ranks != nullptr ? settings.ranks : &Ranks::only_one()) {
  // A page or a frame is copied between rounds, when the engine holds all the rest.
  set_aside(512 * kKiB);
  context_.phase("prepare");
  if (ranks_->count() == 1) return;
  require_distributable(identity.substr(0, identity.find(' ')), ranks_->count());
  if (const std::string first = ranks_->text_of_first(info().fingerprint); first != info().fingerprint) {
    throw InputError(fmt::format("this is another graph than rank 0 has: its fingerprint is {}, and not {}",
                                 info().fingerprint, first));
  }
  require_as_on_first(identity);
  BlockIndex index(context_, store().out());
  partition_map_.emplace(context_, *ranks_, nodes(),
                         [&](std::uint64_t node) { return arcs_before_node(store().out(), index, node); });
}

void Job::require_as_on_first(std::string_view options) {
  const std::uint64_t own = checksum(std::as_bytes(std::span(options)));
  if (ranks_->of_first(own) != own) {
    throw UsageError("the analysis, its options or a file that they name is not the same as on rank 0");
  }
}

NodeFile Job::node_file(std::size_t width) {
  NodeFile file(context_, nodes(), width, ranks().count() > 1 ? &*partition_map_ : nullptr);
  file.set_ordinals([this] {
    return [lookup = std::make_shared<OrdinalLookup>(context_, store())](Node first, std::span<Ordinal> ordinals) {
      lookup->read(first, ordinals);
    };
  });
  return file;
}

std::shared_ptr<const Adjacency> Job::view(View view) {
  if (!ranks().is_first()) ranks().meet();
  std::shared_ptr<const Adjacency> arcs = store().view(context_, view);
  if (ranks().is_first()) ranks().meet();
  return arcs;
}

void Job::identify_by(std::string_view more) {
  require_as_on_first(more);
  if (!identity_.empty()) identity_.append(" ").append(more);
}

bool Job::resume_with(std::function<void(CheckpointWriter&)> save, const std::function<void(CheckpointReader&)>& load) {
  if (identity_.empty()) return false;
  if (checkpoints_) {
    throw UsageError(
        "an analysis calls run() or resume() once; for several stages, call resume() and then start() and "
        "run_rounds()");
  }
  save_ = std::move(save);
  checkpoints_.emplace(context_, *ranks_, info().fingerprint + " " + identity_);
  return checkpoints_->resume([&](CheckpointReader& in) {
    rounds_ = in.get<std::uint64_t>();
    detail::load_part(context_, in, changes_);
    load(in);
  });
}

void Job::run_first(std::string_view name, const std::function<void()>& analysis) {
  auto own = std::tuple(identity_, std::move(save_), std::exchange(checkpoints_, std::nullopt));
  identify_by(name);
  analysis();
  if (checkpoints_) checkpoints_->remove();
  std::tie(identity_, save_, checkpoints_) = std::move(own);
}

void Job::begin_round(std::string_view unit, std::uint64_t total) {
  round_start_ = std::chrono::steady_clock::now();
  context_.check();
  context_.phase("rounds", unit, total, rounds_ + 1);
}

void Job::end_round(RoundStats stats, const std::function<void()>& settle) {
  const auto now = std::chrono::steady_clock::now();
  stats.seconds = std::chrono::duration<double>(now - round_start_).count();
  round_start_ = now;
  ranks_->note_messages(stats.messages);
  context_.add_round(ranks().merge(stats, [](RoundStats total, const RoundStats& part) {
    total.active += part.active;
    total.messages += part.messages;
    total.spilled_bytes += part.spilled_bytes;
    return total;
  }));
  constexpr std::size_t kMostChanges = 10000;
  if (stats.change && changes_.size() < kMostChanges) changes_.push_back(*stats.change);
  ++rounds_;
  if (!checkpoints_ || !ranks().any(checkpoints_->due())) return;
  overdue_ = true;
  if (alone_with_ == nullptr) save_checkpoint(settle);
}

void Job::run_alone(NodeFile& states, Totals& totals, const std::function<bool()>& work) {
  if (states.partition_map() == nullptr) {
    work();
    return;
  }
  for (bool done = false; !done;) {
    states.change_on_first_rank([&] {
      alone_with_ = &states;
      done = work();
      alone_with_ = nullptr;
    });
    done = ranks_->of_first(done);
    totals = ranks_->of_first(totals);
    rounds_ = ranks_->of_first(rounds_);
    if (ranks_->of_first(overdue_)) save_checkpoint({});
  }
}

void Job::save_checkpoint(const std::function<void()>& settle) {
  context_.phase("checkpoint");
  if (settle) settle();
  overdue_ = false;
  checkpoints_->save(rounds_, [&](CheckpointWriter& out) {
    out.put(rounds_);
    detail::save_part(out, changes_);
    save_(out);
  });
}

Stats Job::finish() {
  ranks_->meet();  // so no rank gives up its checkpoint before the first has written the result
  if (checkpoints_) checkpoints_->remove();
  Stats stats = context_.finish();
  ranks_->add_figures(stats);
  stats.changes = changes_;
  return stats;
}

}  // namespace graphmill
