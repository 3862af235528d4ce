#include "cluster/thread_ranks.hpp"

#include <thread>

namespace graphmill::test {

class ThreadRanks::Port final : public Network {
 public:
  Port(ThreadRanks& all, unsigned rank) : all_(&all), rank_(rank) {}

  [[nodiscard]] unsigned rank() const override { return rank_; }
  [[nodiscard]] unsigned ranks() const override { return static_cast<unsigned>(all_->settings.size()); }
  [[nodiscard]] std::string host() const override { return "host" + std::to_string(rank_); }
  [[nodiscard]] unsigned ranks_on_host() const override { return 1; }
  [[nodiscard]] std::uint64_t memory() const override { return 0; }

  void send(unsigned to, Packet packet) override {
    const std::lock_guard lock(all_->mutex_);
    ++all_->packets;
    if (all_->on_send) all_->on_send(rank_, packet);
    all_->arriving_[to].push_back({rank_, std::move(packet)});
  }

  std::optional<Arrival> receive() override {
    const std::lock_guard lock(all_->mutex_);
    std::deque<Arrival>& queue = all_->arriving_[rank_];
    if (queue.empty()) return std::nullopt;
    Arrival arrival = std::move(queue.front());
    queue.pop_front();
    return arrival;
  }

 private:
  ThreadRanks* all_;
  unsigned rank_;
};

ThreadRanks::ThreadRanks(unsigned count, const Settings& common) : settings(count, common), arriving_(count) {
  for (unsigned rank = 0; rank < count; ++rank) {
    settings[rank].threads = 1 + (rank + count) % 3;
    settings[rank].scratch = {common.scratch.front().string() + std::to_string(rank)};
    std::filesystem::create_directories(settings[rank].scratch.front());
  }
}

std::vector<RankResult> ThreadRanks::run(const std::function<Stats(unsigned rank, RowSink&, const Settings&)>& call) {
  std::vector<RankResult> results(settings.size());
  std::vector<std::thread> threads;
  threads.reserve(settings.size());
  for (unsigned rank = 0; rank < settings.size(); ++rank) {
    threads.emplace_back([&, rank] {
      RankResult& result = results[rank];
      Port port(*this, rank);
      try {
        Cluster(port).run(settings[rank],
                          [&](const Settings& joined) { result.stats = call(rank, result.table, joined); });
      } catch (...) {
        result.error = std::current_exception();
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  return results;
}

RankResult ThreadRanks::run_alike(const AnalysisCall& call) {
  std::vector<RankResult> results =
      run([&](unsigned /*rank*/, RowSink& rows, const Settings& joined) { return call(rows, joined); });
  if (results[0].error) std::rethrow_exception(results[0].error);
  return std::move(results[0]);
}

}  // namespace graphmill::test
