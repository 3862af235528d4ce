// The scaffold of an analysis, your own or a built-in one. It gives the cap, checkpoints, progress, statistics and the
// user's ids; and with column.hpp, sorter.hpp and shuffle.hpp, all that an analysis needs to work past memory.
//
//   Analysis job("nearby", graph, options, settings);
//   NodeColumn<Ordinal> least(job);
//   job.run(LeastNearby{}, job.routes(Direction::out), least, options.hops);
//   job.write(least, {"least"}, rows);
//   return job.finish();
//
// Its functions are for one thread, and not for inside a pass, unless they say so.
#pragma once

#include <filesystem>
#include <limits>
#include <memory>

#include "graphmill/column.hpp"
#include "graphmill/detail/identity.hpp"
#include "graphmill/detail/program_kernel.hpp"
#include "graphmill/results.hpp"
#include "graphmill/shuffle.hpp"

namespace graphmill {

class DistanceBound;
class Job;

inline constexpr std::uint64_t kNoRoundLimit = std::numeric_limits<std::uint64_t>::max();

struct WeightUse {
  bool by_option = false;          // --weighted asked for them; otherwise the analysis always uses them
  std::string_view if_negative{};  // the advice that ends the refusal of a negative weight; empty allows those
  bool adds = false;               // parallel edges would add up; --weighted implies it
};

// Nodes that a user lists, each perhaps with a number. The file may list more than fit in memory.
struct NodeValueSource {
  std::filesystem::path file;          // may be empty
  std::span<const std::string> ids{};  // more nodes, without values
  std::string_view option{};           // that gave `ids`
  bool skips_unknown = false;          // or else a node that the graph lacks is a UsageError
};

struct NodeValues {
  std::uint64_t nodes = 0;  // that are now active
  double greatest = 0;
  bool given = false;  // whether the file has a column of values
};

class Analysis {
 public:
  // A checkpoint serves runs with the same name and options; an empty name turns checkpoints off. Options of your own
  // derive from RowOptions, and have a function that lists their fields:
  //   auto fields_of(const NearbyOptions& o) { return std::tie(o.hops); }
  template <class Options>
  Analysis(std::string_view name, const Graph& graph, const Options& options, const Settings& settings)
      : Analysis(graph, settings, detail::identity_of(name, options)) {
    if constexpr (std::is_base_of_v<RowOptions, Options>) plan_rows(options);
  }
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;
  ~Analysis();

  [[nodiscard]] const GraphInfo& info() const;
  [[nodiscard]] std::uint64_t nodes() const { return info().nodes; }
  [[nodiscard]] unsigned threads() const;
  // A share, up to 1, of the memory that is spare now, less what passes over columns and edges take. It is for a
  // sorter, a shuffle or a join. Rounds, routes() and write() use all that is spare, so let those go first where you
  // can.
  [[nodiscard]] std::size_t memory(double share) const;

  // Input.

  // The edges to follow. What the graph lacks is derived, and kept beside it.
  Routes routes(Direction direction);
  // Each neighbour once, whichever way its edges go, with the least of their weights. There are no self-loops.
  Routes simple_routes();
  // Call it before reading weights. Returns whether the graph has any.
  bool use_weights(const WeightUse& use);
  // In id order, without repeats. Throws UsageError, naming `option`, for an unknown id.
  std::vector<Vertex> find_nodes(const std::vector<std::string>& ids, std::string_view option);
  // The same, and makes them active, so that start() sees them as Vertex::source.
  void activate(NodeFile& column, const std::vector<std::string>& ids, std::string_view option);
  // `values` is new. Each listed node becomes active and holds its value: the sum of those listed for it, which are 0
  // or more, or 1 if there is none. They all join the checkpoint's identity, so this comes before resume().
  NodeValues read_values(const NodeValueSource& source, NodeColumn<double>& values);
  // A node as a message should name it.
  std::string name_of(Ordinal node);

  // Passes over the edges, by all threads. A hub's come in several parts, as in a vertex program's map().

  // Calls take(worker, edges) for every node, in no order.
  template <class Take>
  void for_each_node(const Routes& along, Wanted wanted, const Take& take) {
    scan_records(along, wanted, [&](unsigned worker, const detail::Records& records) {
      for (Node node = records.first_node; node - records.first_node < records.nodes; ++node)
        take(worker, records.edges(node));
    });
  }
  // Calls take(worker, state, edges) likewise.
  template <class State, class Take>
  void for_each_node(const Routes& along, Wanted wanted, const NodeColumn<State>& column, const Take& take) {
    std::vector<std::optional<NodeReader<State>>> readers(threads());
    for_each_node(along, wanted, [&](unsigned worker, const Edges& edges) {
      if (!readers[worker]) readers[worker].emplace(column);
      take(worker, (*readers[worker])[edges.source], edges);
    });
  }
  // Calls change(state, edges), or change(worker, state, edges). A node's parts come to one thread, in order.
  template <class State, class Change>
  void update_from_edges(const Routes& along, Wanted wanted, NodeColumn<State>& column, const Change& change) {
    sweep_records(along, wanted, column,
                  [&]([[maybe_unused]] unsigned worker, const detail::Page& page, const detail::Records& records) {
                    const Node end = std::min(records.first_node + records.nodes, page.first + page.size);
                    for (Node node = std::max(records.first_node, page.first); node < end; ++node) {
                      State& state = reinterpret_cast<State*>(page.states)[node - page.first];
                      if constexpr (std::invocable<const Change&, State&, const Edges&>) {
                        change(state, records.edges(node));
                      } else {
                        change(worker, state, records.edges(node));
                      }
                    }
                  });
  }
  // Calls take(worker, source's state, target's state, weight) for every arc of the routes, in no order: a join(),
  // which takes `memory`. An undirected edge comes twice. For other records than these, call for_each_node() in a
  // join().
  template <class State, class Take>
  void join_edges(const Routes& along, Wanted wanted, const NodeColumn<State>& column, std::size_t memory,
                  const Take& take) {
    struct Probe {
      State source;
      double weight;
    };
    const auto produce = [&](auto& probe) {
      for_each_node(along, wanted, column, [&](unsigned worker, const State& source, const Edges& out) {
        for (std::size_t i = 0; i < out.size(); ++i) probe(worker, out.targets[i], Probe{source, out.weight(i)});
      });
    };
    join<Probe>(column, memory, produce, [&](unsigned worker, const State& target, Node /*node*/, const Probe& probe) {
      take(worker, probe.source, target, probe.weight);
    });
  }

  // Rounds. A checkpoint may be saved at the end of any.

  // All the rounds of an analysis that is one vertex program: from the checkpoint, or else from start().
  template <class Program>
  Totals run(const Program& program, const Routes& along, NodeColumn<typename Program::State>& states,
             std::uint64_t max_rounds = kNoRoundLimit) {
    Totals totals;
    if (!resume(states, totals)) totals.counters = start(program, states);
    run_rounds(program, along, states, totals, max_rounds);
    return totals;
  }

  // An analysis of several stages calls this once, with all that it needs to go on from the end of any round, such as
  // its columns, its Totals and the number of its stage. Returns whether it loaded them from a checkpoint. They must
  // last until the last round. A part is trivially copyable, a column, a string or vector of parts, or has either
  // save() and load() or saved_parts(), which ties its own.
  template <class... Parts>
  bool resume(Parts&... parts) {
    return resume_with([&parts...](CheckpointWriter& out) { (detail::save_part(out, parts), ...); },
                       [&](CheckpointReader& in) { (detail::load_part(context(), in, parts), ...); });
  }
  // Adds to the checkpoint's identity what the options do not tell, such as the contents of a file. Before resume().
  void identify_by(std::string_view more);

  // Calls the program's start() for every node, and returns what it counted. Vertex::source tells whether the node was
  // active. A program with `static constexpr bool kIgnoresOrdinals = true` is spared the reading of Vertex::ordinal.
  template <class Program>
  Counters start(const Program& program, NodeColumn<typename Program::State>& states) {
    return start_pages(
        states, !requires { requires Program::kIgnoresOrdinals; },
        [&](const detail::ZippedPage& page, Round& round) {
          detail::start_page(page, sizeof(typename Program::State), round, [&](std::byte* state, const Vertex& vertex) {
            return detail::call_start(program, *reinterpret_cast<typename Program::State*>(state), vertex, round);
          });
        });
  }
  // From the active nodes, until none is active, the program is done, or totals.rounds reaches `max_rounds`. `states`
  // and `totals` are up to date at every checkpoint. A program with direction() takes routes(Direction::both).
  template <class Program>
  void run_rounds(const Program& program, const Routes& along, NodeColumn<typename Program::State>& states,
                  Totals& totals, std::uint64_t max_rounds = kNoRoundLimit) {
    run_kernel(detail::ProgramKernel<Program>(program), along, states, totals, max_rounds);
  }
  // The same for a program with a priority that sends only along edges, and makes nothing of nodes' numbers. If the
  // search proves long, and the ids have no locality, it goes on in an order that has. A checkpoint may hold the states
  // in that order: once one is loaded, call this before reading them.
  template <class Program>
  void run_search(const Program& program, const Routes& along, NodeColumn<typename Program::State>& states,
                  Totals& totals) {
    search_kernel(detail::ProgramKernel<Program>(program), along, states, totals);
  }
  // If RowOptions::trace is set, the rounds on `states` from here on are plain ones, and before and after each their
  // rows are written, as write() would.
  template <class State, class Row = std::identity>
  void trace(const NodeColumn<State>& states, const Columns& columns, const Row& row = {}) {
    trace(states, node_rows<State>(columns, row));
  }
  void trace(const NodeFile& states, NodeRows layout);
  // Round a step of any other kind. `total` units of work, if known, are reported with advance().
  void begin_round(std::string_view unit = {}, std::uint64_t total = 0);
  void end_round(const RoundStats& stats = {});
  // Over the whole analysis, and the runs that this one resumes.
  [[nodiscard]] std::uint64_t rounds_done() const;

  // Progress and statistics, from any thread.

  void phase(std::string_view name, std::string_view unit = {}, std::uint64_t total = 0);
  // Throws Cancelled if the call should stop.
  void advance(std::uint64_t units);
  // Lets progress tell the whole run's time: it ends with round `last`, or once a round's change is below `tolerance`.
  void expect_rounds(std::uint64_t last, double tolerance = 0);
  void warn(std::string_view message);
  void summarise(std::string name, SummaryValue value);
  void note_not_converged();

  // Results: one of these, and then finish(). Ordinals are written as the user's ids.

  // A row for each node: its id, then what row(state) gives, as node_rows() describes.
  template <class State, class Row = std::identity>
  void write(const NodeColumn<State>& states, const Columns& columns, RowSink& rows, const Row& row = {}) {
    write(states, node_rows<State>(columns, row), rows);
  }
  void write(const NodeFile& states, const NodeRows& layout, RowSink& rows);
  // A row for each edge: source, target, and its value if that has a column. Returns the sum of the values, in that
  // order.
  double write(EdgeRows& edges, std::string_view value_column, RowSink& rows);
  // Any rows, in the order in which produce(add) adds them. If the first column is "node", it must never fall.
  void write_table(const Columns& columns, RowSink& rows, const std::function<void(const AddRow& add)>& produce);
  // A row for each node with its group's label, or as GroupOptions say; and the count of groups and the size of the
  // largest in the summary. Each state begins with a key of 32 bits, below nodes(), that is the same within a group.
  void write_groups(const NodeFile& keys, const GroupKind& kind, RowSink& rows);
  // Removes the checkpoint.
  Stats finish();

  // For graphmill's own use.
  [[nodiscard]] Job& job() const { return *job_; }
  operator Job&() const { return *job_; }  // NOLINT(google-explicit-constructor)
  [[nodiscard]] Context& context() const;
  [[nodiscard]] const Store& store() const;
  [[nodiscard]] detail::UntypedColumn column(std::size_t width) const;
  Counters start_pages(NodeFile& states, bool ordinals,
                       const std::function<void(const detail::ZippedPage&, Round&)>& start);
  void run_kernel(const detail::Kernel& kernel, const Routes& along, NodeFile& states, Totals& totals,
                  std::uint64_t max_rounds);
  void search_kernel(const detail::Kernel& kernel, const Routes& along, NodeFile& states, Totals& totals,
                     DistanceBound* bound = nullptr);
  struct Outputs;
  [[nodiscard]] const Outputs& outputs() const { return *outputs_; }

 private:
  Analysis(const Graph& graph, const Settings& settings, std::string_view identity);
  bool resume_with(std::function<void(CheckpointWriter&)> save, const std::function<void(CheckpointReader&)>& load);
  void plan_rows(const RowOptions& options);
  void write_trace(std::uint64_t round);
  void scan_records(const Routes& along, Wanted wanted,
                    const std::function<void(unsigned, const detail::Records&)>& take);
  void sweep_records(const Routes& along, Wanted wanted, NodeFile& states,
                     const std::function<void(unsigned, const detail::Page&, const detail::Records&)>& change);

  std::unique_ptr<Job> job_;
  std::unique_ptr<Outputs> outputs_;
};

}  // namespace graphmill
