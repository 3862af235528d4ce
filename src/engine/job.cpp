#include "engine/job.hpp"

namespace graphmill {

Job::Job(const Graph& graph, const Settings& settings, std::string_view identity)
    : graph_(graph), context_(settings, graph.store().path(), graph.info().bytes), identity_(identity) {
  // A page or a frame is copied between rounds, when the engine holds all the rest.
  set_aside(512 * kKiB);
  context_.phase("prepare");
}

void Job::identify_by(std::string_view more) {
  if (!identity_.empty()) identity_.append(" ").append(more);
}

bool Job::resume_with(std::function<void(CheckpointWriter&)> save, const std::function<void(CheckpointReader&)>& load) {
  if (identity_.empty()) return false;
  save_ = std::move(save);
  checkpoints_.emplace(context_, info().fingerprint + " " + identity_);
  return checkpoints_->resume([&](CheckpointReader& in) {
    rounds_ = in.get<std::uint64_t>();
    load_part(in, changes_);
    load(in);
  });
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
  context_.add_round(stats);
  constexpr std::size_t kMostChanges = 10000;
  if (stats.change && changes_.size() < kMostChanges) changes_.push_back(*stats.change);
  ++rounds_;
  if (!checkpoints_ || !checkpoints_->due()) return;
  context_.phase("checkpoint");
  if (settle) settle();
  checkpoints_->save(rounds_, [&](CheckpointWriter& out) {
    out.put(rounds_);
    save_part(out, changes_);
    save_(out);
  });
}

Stats Job::finish() {
  if (checkpoints_) checkpoints_->remove();
  Stats stats = context_.finish();
  stats.changes = changes_;
  return stats;
}

}  // namespace graphmill
