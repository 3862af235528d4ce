// The half of Analysis that writes: results, groups and traces.
#include "scaffold/outputs.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "engine/job.hpp"
#include "graphmill/error.hpp"
#include "io/file_system.hpp"
#include "io/memory_plan.hpp"
#include "io/paths.hpp"
#include "results/node_rows.hpp"
#include "results/row_translator.hpp"

namespace graphmill {
namespace {

std::filesystem::path trace_file(const std::filesystem::path& folder, std::uint64_t round) {
  return folder / fmt::format("round-{}.tsv", round);
}

void write_cells(Analysis& job, const RowLayout& layout, const RowPlan& plan, RowSink& rows,
                 const std::function<void(const AddRow& add)>& produce) {
  job.phase("write");
  RowTranslator out(job.context(), job.store(), spare_after(job.context(), 2 * kCursorBytes), layout, plan, rows);
  produce([&](std::span<const Cell> cells) {
    if (cells.size() != layout.columns.size())
      throw UsageError("a row has another number of cells than there are columns");
    out.add(cells);
  });
  out.finish();
}

}  // namespace

void Analysis::plan_rows(const RowOptions& options) {
  if (options.groups.sizes && options.groups.with_size)
    throw UsageError("--sizes and --with-size are different results");
  if (!options.trace.empty()) identify_by("traced in " + options.trace.string());
  outputs_->plan = RowPlan(options);
  if (!job_->ranks().is_first()) return;
  outputs_->plan.read_tables(context(), store());
  if (!options.groups.label_by.empty()) outputs_->scores = read_scores(*this, options.groups.label_by);
  phase("prepare");
}

void Analysis::write(const NodeFile& states, const NodeRows& layout, RowSink& rows) {
  states.read_on_first_rank([&] { write_node_rows(context(), store(), states, layout, outputs_->plan, rows); });
}

double Analysis::write(EdgeRows& edges, std::string_view value_column, RowSink& rows) {
  Columns columns{"source", "target"};
  if (!value_column.empty()) columns.push_back(value_column);
  edges.sort();
  double total = 0;
  write_table(columns, rows, [&](const AddRow& add) {
    phase("write", "rows", edges.size());
    for (std::uint64_t row = 1; !edges.empty(); ++row) {
      const auto [source, target, value] = edges.take();
      total += value;
      add(std::span<const Cell>(std::array<Cell, 3>{source, target, value}).first(columns.size()));
      if (row % kMaxBlockIds == 0) advance(kMaxBlockIds);
    }
  });
  return total;
}

void Analysis::write_table(const Columns& columns, RowSink& rows,
                           const std::function<void(const AddRow& add)>& produce) {
  write_cells(*this, {.columns = columns, .of_nodes = columns.at(0) == "node"}, outputs_->plan, rows, produce);
}

void Analysis::write_groups(const NodeFile& keys, const GroupKind& kind, RowSink& rows) {
  const GroupOptions& options = outputs_->plan.options.groups;
  keys.read_on_first_rank([&] {
    Sorter<Group> groups(*this, options.sizes ? memory(0.25) : 0);
    const auto take = [&](unsigned worker, const Group& group) {
      if (options.sizes && group.size >= options.min_size) groups.push(group, worker);
    };
    NodeColumn<Group> members(*this, nodes());
    const GroupCensus total = find_groups(*this, keys, kind.label, memory(1), take, options.sizes ? nullptr : &members);
    summarise(std::string(kind.many), total.groups);
    summarise(fmt::format("largest_{}", kind.one), total.largest);

    groups.sort();
    if (options.sizes) {
      return write_cells(*this, {{kind.one, "size"}, {}, true}, outputs_->plan, rows, [&](const AddRow& add) {
        for (; !groups.empty(); groups.pop())
          add(std::array<Cell, 2>{groups.front().label, std::uint64_t{groups.front().size}});
      });
    }
    const auto fill = [&](const std::byte* state, Cell* cells) {
      const Group& group = *reinterpret_cast<const Group*>(state);
      cells[0] = group.label;
      if (options.with_size) cells[1] = std::uint64_t{group.size};
      return group.size >= options.min_size;
    };
    write(members, {options.with_size ? Columns{kind.one, "size"} : Columns{kind.one}, 0, fill}, rows);
  });
}

void Analysis::trace(const NodeFile& states, NodeRows layout) {
  if (outputs_->plan.options.trace.empty()) return;
  outputs_->traced = &states;
  outputs_->traced_rows = std::move(layout);
}

void Analysis::write_trace(std::uint64_t round) {
  if (std::exchange(outputs_->traced_round, round) == round) return;
  const std::filesystem::path& folder = outputs_->plan.options.trace;
  outputs_->traced->read_on_first_rank([&] {
    make_folders(folder);
    const auto file =
        open_result(trace_file(folder, round), OutputFormat::tsv, Distances::real, context().settings().cancel);
    write_node_rows(context(), store(), *outputs_->traced, outputs_->traced_rows, RowPlan(), *file);
    // Those of an earlier run would pass for this one's.
    while (file_system().remove(AT_FDCWD, trace_file(folder, round + 1).c_str(), 0) == 0) ++round;
  });
}

}  // namespace graphmill
