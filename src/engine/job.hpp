// One run of an analysis on a graph: its context, its count of rounds and its checkpoint.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

#include "external/cluster/joint_checkpoints.hpp"
#include "external/cluster/partition_map.hpp"
#include "external/node_file.hpp"
#include "graphmill/column.hpp"
#include "graphmill/graph.hpp"
#include "io/memory_plan.hpp"
#include "store/store.hpp"

namespace graphmill {

// Throws UsageError unless that analysis can be spread over this many ranks.
void require_distributable(std::string_view analysis, unsigned ranks);

// On several ranks each has a job, and all make the same calls on it.
class Job {
 public:
  // `identity` is the analysis's name and every option that changes what a checkpoint holds. Empty means no
  // checkpoints.
  Job(const Graph& graph, const Settings& settings, std::string_view identity);

  Context& context() { return context_; }
  [[nodiscard]] const Store& store() const { return graph_.store(); }
  [[nodiscard]] const GraphInfo& info() const { return graph_.info(); }
  [[nodiscard]] std::uint64_t nodes() const { return info().nodes; }
  // Over the whole analysis, and over the runs that this one resumes.
  [[nodiscard]] std::uint64_t rounds_done() const { return rounds_; }

  [[nodiscard]] Ranks& ranks() const { return alone_with_ != nullptr ? Ranks::only_one() : *ranks_; }
  // A state for each node of the graph, spread over the ranks.
  NodeFile node_file(std::size_t width);
  detail::UntypedColumn column(std::size_t width) { return detail::UntypedColumn(node_file(width)); }
  // As Store::view. Ranks that share the graph's folder derive it only once.
  std::shared_ptr<const Adjacency> view(View view);

  // Keeps some of the budget, until the job ends, for memory that is not in a Buffer.
  void set_aside(std::size_t bytes) { set_aside_.emplace_back(context_.budget(), bytes); }
  // Adds to the identity what could not be known without the context. Before resume().
  void identify_by(std::string_view more);

  // As Analysis::resume. A part may also be a NodeFile or a finished Spool.
  template <class... Parts>
  bool resume(Parts&... parts) {
    return resume_with([&parts...](CheckpointWriter& out) { (detail::save_part(out, parts), ...); },
                       [&](CheckpointReader& in) { (detail::load_part(context_, in, parts), ...); });
  }
  bool resume_with(std::function<void(CheckpointWriter&)> save, const std::function<void(CheckpointReader&)>& load);
  // After resume(): runs another analysis as a first stage. That may call resume() too, for checkpoints of its own.
  void run_first(std::string_view name, const std::function<void()>& analysis);

  // Starts the phase "rounds" afresh, with `total` units of work if that is known.
  void begin_round(std::string_view unit = {}, std::uint64_t total = 0);
  // Records the round, timed from begin_round(), and summed over the ranks. If a checkpoint is due, calls `settle` and
  // then saves the parts.
  void end_round(RoundStats stats, const std::function<void()>& settle = {});
  // Has the first rank run rounds by itself, on all the states, while the others wait. `work` returns whether it is
  // done. It should stop early once awaits_checkpoint(), and is then called again after that has been saved.
  void run_alone(NodeFile& states, Totals& totals, const std::function<bool()>& work);
  [[nodiscard]] bool awaits_checkpoint(const NodeFile& states) const { return &states == alone_with_ && overdue_; }
  // Call once the result is out. Removes the checkpoint.
  Stats finish();

 private:
  void require_as_on_first(std::string_view options);
  void save_checkpoint(const std::function<void()>& settle);

  Graph graph_;
  Context context_;
  std::string identity_;
  std::vector<Claim> set_aside_;
  Ranks* ranks_;
  std::optional<PartitionMap> partition_map_;  // on several ranks
  const NodeFile* alone_with_ = nullptr;       // on the first, during run_alone()
  bool overdue_ = false;                       // a checkpoint has fallen due meanwhile
  std::optional<JointCheckpoints> checkpoints_;
  std::function<void(CheckpointWriter&)> save_;
  std::uint64_t rounds_ = 0;
  std::vector<double> changes_;
  std::chrono::steady_clock::time_point round_start_ = std::chrono::steady_clock::now();
};

}  // namespace graphmill
