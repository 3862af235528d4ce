#include "graphmill/analysis.hpp"

#include <fmt/format.h>

#include "engine/counters.hpp"
#include "engine/locality/long_search.hpp"
#include "engine/record_passes.hpp"
#include "graphmill/error.hpp"
#include "scaffold/node_name.hpp"
#include "scaffold/node_values.hpp"
#include "scaffold/outputs.hpp"
#include "scaffold/sources.hpp"

namespace graphmill {

Analysis::Analysis(const Graph& graph, const Settings& settings, std::string_view identity)
    : job_(std::make_unique<Job>(graph, settings, identity)), outputs_(std::make_unique<Outputs>()) {}
Analysis::~Analysis() = default;

const GraphInfo& Analysis::info() const { return job_->info(); }
unsigned Analysis::threads() const { return context().threads(); }
Context& Analysis::context() const { return job_->context(); }
const Store& Analysis::store() const { return job_->store(); }
detail::UntypedColumn Analysis::column(std::size_t width) const { return job_->column(width); }

std::size_t Analysis::memory(double share) const {
  const std::size_t passes = scan_bytes(context(), {.weights = info().weighted}) + threads() * 2 * kCursorBytes;
  return static_cast<std::size_t>(std::clamp(share, 0.0, 1.0) * static_cast<double>(spare_after(context(), passes)));
}

Routes Analysis::routes(Direction direction) { return graphmill::routes(*job_, direction); }
Routes Analysis::simple_routes() { return {job_->view(View::simple)}; }

// These change the run, which lies behind a pointer.
// NOLINTBEGIN(readability-make-member-function-const, readability-convert-member-functions-to-static)
bool Analysis::use_weights(const WeightUse& use) {
  if (const double least = store().weights().least; least < 0 && !use.if_negative.empty()) {
    throw InputError(
        fmt::format("the graph has a negative weight ({}), and this analysis needs weights of 0 or more; {}", least,
                    use.if_negative));
  }
  const bool has_weights = info().weighted;
  // Counts of repeats are weights that the input did not have.
  if (const Reading& reading = info().reading; !reading.weight_doubt.empty() && reading.weighted == has_weights) {
    context().warn(reading.weight_doubt);
  } else if (use.by_option && !has_weights) {
    context().warn(
        "--weighted changes nothing, since the graph has no weights; import takes them with --weight-column");
  }
  const Manifest& manifest = store().manifest();
  if ((use.adds || use.by_option) && manifest.out.weights_lost && manifest.reading.schema &&
      !manifest.reading.schema->duplicates_given) {
    context().warn(
        "the graph had repeated edges with different weights, and only the least of each was kept; import it with "
        "--duplicates sum to add them up, or with --duplicates min if that is meant");
  }
  return has_weights;
}

std::vector<Vertex> Analysis::find_nodes(const std::vector<std::string>& ids, std::string_view option) {
  return graphmill::find_nodes(*job_, ids, option);
}

void Analysis::activate(NodeFile& column, const std::vector<std::string>& ids, std::string_view option) {
  activate_nodes(column, find_nodes(ids, option));
}

NodeValues Analysis::read_values(const NodeValueSource& source, NodeColumn<double>& values) {
  return read_node_values(*job_, source, values);
}

std::string Analysis::name_of(Ordinal node) { return name_of_node(*job_, node); }

void Analysis::scan_records(const Routes& along, Wanted wanted,
                            const std::function<void(unsigned, const detail::Records&)>& take) {
  graphmill::scan_records(context(), along, wanted, take);
}

void Analysis::sweep_records(const Routes& along, Wanted wanted, NodeFile& states,
                             const std::function<void(unsigned, const detail::Page&, const detail::Records&)>& change) {
  graphmill::sweep_records(along, wanted, states, change);
}

bool Analysis::resume_with(std::function<void(CheckpointWriter&)> save,
                           const std::function<void(CheckpointReader&)>& load) {
  return job_->resume_with(std::move(save), load);
}

void Analysis::identify_by(std::string_view more) { job_->identify_by(more); }

Counters Analysis::start_pages(NodeFile& states, bool ordinals,
                               const std::function<void(const detail::ZippedPage&, Round&)>& start) {
  const Totals nothing;
  std::vector<Round> rounds(threads(), Round(states.nodes(), nothing, nothing.counters));
  const auto visit = [&](unsigned worker, const detail::ZippedPage& page) { start(page, rounds[worker]); };
  detail::sweep_pages(states, {.ordinals = ordinals, .visit = visit});
  return sum_of(rounds, states.ranks());
}

void Analysis::run_kernel(const detail::Kernel& kernel, const Routes& along, NodeFile& states, Totals& totals,
                          std::uint64_t max_rounds) {
  if (&states != outputs_->traced) return run_kernel_rounds(*job_, kernel, along, states, totals, max_rounds);
  // With a limit, rounds are dense.
  for (std::uint64_t round = totals.rounds; totals.rounds == round; ++round) {
    write_trace(round);
    run_kernel_rounds(*job_, kernel, along, states, totals, std::min(round + 1, max_rounds));
  }
}

void Analysis::search_kernel(const detail::Kernel& kernel, const Routes& along, NodeFile& states, Totals& totals,
                             DistanceBound* bound) {
  if (&states == outputs_->traced) return run_kernel(kernel, along, states, totals, kNoRoundLimit);
  run_kernel_search(*job_, kernel, along, states, totals, bound);
}

void Analysis::begin_round(std::string_view unit, std::uint64_t total) { job_->begin_round(unit, total); }
void Analysis::end_round(const RoundStats& stats) { job_->end_round(stats); }
std::uint64_t Analysis::rounds_done() const { return job_->rounds_done(); }

void Analysis::phase(std::string_view name, std::string_view unit, std::uint64_t total) {
  context().phase(name, unit, total);
}
void Analysis::advance(std::uint64_t units) { context().advance(units); }
void Analysis::expect_rounds(std::uint64_t last, double tolerance) { context().expect_rounds(last, tolerance); }
void Analysis::warn(std::string_view message) { context().warn(message); }
void Analysis::summarise(std::string name, SummaryValue value) {
  context().summarise(std::move(name), std::move(value));
}
void Analysis::note_not_converged() { context().note_not_converged(); }

// NOLINTEND(readability-make-member-function-const, readability-convert-member-functions-to-static)

Stats Analysis::finish() { return job_->finish(); }

}  // namespace graphmill
